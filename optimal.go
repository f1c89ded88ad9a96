package strata

// This file holds the searches whose answers speak of plans of any length.

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/explain"
	"github.com/strata-planner/strata/internal/optimal"
	"github.com/strata-planner/strata/internal/prove"
	"github.com/strata-planner/strata/internal/search"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/sas"
)

func (o Options) checkOptimal(s search.Options) error {
	switch {
	case !slices.Contains([]cert.Measure{cert.Steps, cert.Actions, cert.Cost}, o.Optimal):
		return fmt.Errorf("unknown measure %q; choose from steps, actions, cost", o.Optimal)
	case o.Anytime && o.Optimal != cert.Cost:
		return fmt.Errorf("%w: an anytime search lowers the cost, not the %s", search.ErrOptions, o.Optimal)
	case s.Horizon != horizon.None || s.MaxHorizon != horizon.None && o.Optimal != cert.Steps:
		return fmt.Errorf("%w: a plan with optimal %s may lie at any horizon", search.ErrOptions, o.Optimal)
	}
	return nil
}

// optimize is [Task.Plan] for a plan that must be proved best.
func (t *Task) optimize(ctx context.Context, options Options, first search.Options) (result Result, err error) {
	started := time.Now()
	task, err := t.groundForOptimal(ctx, options)
	result.Stages = []Stage{{"ground", time.Since(started)}}
	if err != nil {
		return result, err
	}
	first.Progress = nil // the bounds say more
	run := optimal.Options{Measure: options.Optimal, Search: first, Certificate: options.Certificate, Solver: prove.NewLive()}
	if options.Prover != nil {
		run.Solver = prove.NewOneShot(options.Prover)
	}
	defer func() { _ = run.Solver.Close() }() // it holds only temporary files
	run.Progress = t.proofProgress(ctx, options, task)
	options.tell(Event{Stage: "encode"})
	started = time.Now()
	found, err := optimal.Run(ctx, task, run)
	result.Stages = append(result.Stages, Stage{"prove", time.Since(started)})
	result.Claim = found.Claim
	result.setBound(options.Optimal, found.Lower)
	for _, h := range found.Horizons {
		result.Horizons = append(result.Horizons, Horizon(h))
	}
	switch {
	case found.Status == search.Solved:
		err = t.acceptDespite(ctx, err, &result, task, options.stepsFor(found.Steps))
		if result.Status == Solved && found.Optimal() {
			result.Optimal = options.Optimal
		}
	case err != nil:
	case found.Status == search.Unsolvable:
		result.Status, result.Reason = Unsolvable, t.reason(ctx)
		result.setBound(options.Optimal, 0)
	case found.Status == search.NoPlanWithinHorizon:
		result.Status = NoPlanWithinHorizon
	default:
		err = errors.New("the search ended without a plan, and the proof does not fit in the memory budget")
	}
	return result, err
}

// proofProgress passes the plans and bounds of a proof on to the caller.
func (t *Task) proofProgress(ctx context.Context, options Options, task *sas.Task) func(optimal.Result) {
	published := int64(math.MaxInt64)
	return func(r optimal.Result) {
		if options.Plans != nil && r.Status == search.Solved && r.Value < published {
			published = r.Value
			var interim Result
			// A wrong plan is reported when the search ends.
			if interim.setBound(options.Optimal, r.Lower); t.accept(ctx, &interim, task, options.stepsFor(r.Steps)) == nil {
				if options.Optimal == cert.Cost {
					published = interim.Cost // it may have a cheaper reading
				}
				options.Plans(interim)
			}
		}
		event := Event{Stage: "prove", Detail: fmt.Sprintf("%s at least %d", options.Optimal, r.Lower)}
		if r.Status == search.Solved {
			event.Detail += fmt.Sprintf(", best %d", r.Value)
		}
		if options.Optimal == cert.Cost {
			event.Cost, event.LowerCost = r.Value, r.Lower
		}
		options.tell(event)
	}
}

// setBound puts a lower bound into each field that speaks of its measure.
func (r *Result) setBound(measure cert.Measure, lower int64) {
	if r.LowerBound = lower; measure == cert.Steps {
		r.LowerHorizon = int(lower)
	} else if measure == cert.Cost {
		r.LowerCost = lower
	}
}

// groundForOptimal picks the task to work on. Steps depend on the grounding, so
// they are always those of the canonical one, with or without a certificate.
func (t *Task) groundForOptimal(ctx context.Context, options Options) (*sas.Task, error) {
	if options.Certificate == "" && options.Optimal != cert.Steps {
		return t.Ground(ctx, options.Events)
	}
	options.tell(Event{Stage: "ground"})
	task, err := t.Canonical(ctx)
	if err == nil && options.Optimal == cert.Steps && len(task.Axioms) > 0 {
		name := task.Variables[task.Axioms[0].Head.Var].Values[0]
		return nil, fmt.Errorf("%w: parallel steps are not defined with axioms, and %s is derived", errors.ErrUnsupported, name)
	}
	return task, err
}

// reason returns the simple reason why the task has no plan, if there is one.
func (t *Task) reason(ctx context.Context) string {
	ground, err := t.Ground(ctx, nil)
	if err != nil {
		return ""
	}
	invariants, err := analysis.Analyze(ctx, ground)
	if err != nil {
		return ""
	}
	return explain.Unsolvable(ground, invariants)
}
