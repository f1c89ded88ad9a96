package strata

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/prove"
	"github.com/strata-planner/strata/internal/search"
	"github.com/strata-planner/strata/sas"
)

// Canonical returns the task that certificates speak of, for [cert.Verify]. It
// is the same in every release: a SAS task as it was read, or the canonical
// grounding of a PDDL task.
func (t *Task) Canonical(ctx context.Context) (*sas.Task, error) {
	if t.lifted == nil {
		return t.Ground(ctx, nil)
	}
	task, err := t.lifted.Canonical(ctx)
	if err != nil {
		return nil, markPDDL(err)
	}
	return task, nil
}

func (o Options) checkCertifiable(s search.Options) error {
	switch {
	case o.Certificate == "" && o.Prover != nil:
		return fmt.Errorf("%w: a prover needs a certificate to write", search.ErrOptions)
	case o.Optimal != "":
		return o.checkOptimal(s)
	case o.Certificate == "":
		return nil
	case o.Encoding == encoder.Exists:
		return fmt.Errorf("%w: the exists encoding cannot be certified; choose forall, sequential or reference", errors.ErrUnsupported)
	case o.NewSolver != nil:
		return fmt.Errorf("%w: a certificate needs the built-in solver or a prover", search.ErrOptions)
	case s.Strategy == search.GoalByGoal:
		return fmt.Errorf("%w: the strategy %q proves no bound to certify", search.ErrOptions, s.Strategy)
	}
	return nil
}

// certify is [Task.Plan] for a search that must prove what it refutes.
func (t *Task) certify(ctx context.Context, options Options, limits search.Options) (result Result, err error) {
	started := time.Now()
	lap := func(name string) {
		result.Stages = append(result.Stages, Stage{name, time.Since(started)})
		started = time.Now()
	}
	options.tell(Event{Stage: "ground"})
	task, err := t.Canonical(ctx)
	if lap("ground"); err != nil {
		return result, err
	}
	if options.Encoding == encoder.Reference {
		// Its steps are forall-steps, wherever it is defined.
		if _, err := encode.NewReference(task); err != nil {
			return result, err
		}
	}
	options.tell(Event{Stage: "encode"})
	run := options.forProof(limits)
	defer func() { _ = run.Solver.Close() }() // it holds only temporary files
	run.Facts, err = prove.FindFacts(ctx, task)
	if lap("encode"); err != nil {
		return result, err
	}
	found, err := prove.Search(ctx, task, run)
	lap("search")
	result.Claim = found.Claim
	for _, h := range found.Horizons {
		result.Horizons = append(result.Horizons, Horizon(h))
	}
	if found.Claim != nil && found.Claim.Kind == cert.NoPlanWithin {
		result.LowerHorizon = found.Claim.Horizon + 1
	}
	switch {
	case found.Solved:
		err = t.acceptDespite(ctx, err, &result, task, found.Steps)
	case err != nil:
	case found.Claim.Kind == cert.GoalExcluded:
		result.Status, result.Reason = Unsolvable, t.reason(ctx)
	case found.Claim.Kind != cert.NoPlanWithin:
		result.Status = Unsolvable
	default:
		result.Status = NoPlanWithinHorizon
	}
	return result, err
}

func (o Options) forProof(limits search.Options) prove.Options {
	run := prove.Options{Path: o.Certificate, Semantics: cert.Forall, Schedule: o.Schedule, MaxHorizon: limits.MaxHorizon, MemoryBudget: o.MemoryBudget}
	if o.Encoding == encoder.Sequential {
		run.Semantics = cert.Sequential
	}
	if limits.Horizon != horizon.None {
		run.Schedule, run.MaxHorizon = horizon.List{limits.Horizon}, limits.Horizon
	} else if run.Schedule == nil {
		run.Schedule = horizon.Linear{}
	}
	if run.Solver = prove.NewLive(); o.Prover != nil {
		run.Solver = prove.NewOneShot(o.Prover)
	}
	run.Progress = func(horizon int, conflicts int64) {
		o.tell(Event{Stage: "search", Open: []int{horizon}, Conflicts: conflicts})
	}
	return run
}
