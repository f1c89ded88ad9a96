// Package portfolio is an algorithm portfolio (Gomes and Selman, 2001) with one
// scheduler. Each mode of the planner is a table of engines and their shares. They take
// turns on one compiled task, and one board takes their plans and proofs.
package portfolio

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/certify"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/whole"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sas"
)

// Status says how a search ended.
type Status int

// The ends of a search.
const (
	Stopped Status = iota
	Solved
	Unsolvable
	NoPlanWithinHorizon
)

// A Stage is a timed part of a run.
type Stage struct {
	Name string
	Time time.Duration
}

// Progress describes a search under way.
type Progress struct {
	// Open lists the horizons that have had effort and no answer, in order.
	Open      []int
	Conflicts int64
	// GoalsReached of Goals hold in the best state so far.
	GoalsReached, Goals int
}

// A Result is the best that is known.
type Result struct {
	// Status is Solved as soon as there is a plan, and Engine names who found that out.
	Status Status
	Engine string
	// Steps lists the operators of a plan that has been replayed. A step may be empty.
	Steps [][]int
	// Before holds the dependencies among the plan's operators; see [plans.Before].
	Before [][2]int
	// Value is the plan's cost, or the measure that is to be optimal. Lower is what every
	// plan is proved to have of that.
	Value, Lower int64
	// LowerHorizon is the shortest horizon that is not refuted.
	LowerHorizon int
	// Claim is what the certificate proves, or nil if none was written.
	Claim      *cert.Claim
	Invariants *analysis.Invariants
	// Ticks is what the engines have spent.
	Ticks    engine.Ticks
	Stages   []Stage
	Horizons []engine.Attempt
}

// Optimal reports whether there is a plan, and none is better.
func (r Result) Optimal() bool { return r.Status == Solved && r.Lower >= r.Value }

// Run searches a well-formed task until there is an answer or the context ends. With the
// context's error, or one about the certificate, the result is the best so far.
func Run(ctx context.Context, task *sas.Task, options Options) (result Result, err error) {
	if options.Prover == nil && options.Canonical() {
		if options.Prover = certify.NewUnlogged(); options.Certificate != "" {
			options.Prover = certify.NewLive()
		}
	}
	if options.Prover != nil {
		defer func() { _ = options.Prover.Close() }() // it holds only temporary files
	}
	working, cancel := options.leaveTime(ctx)
	defer cancel()
	started := time.Now()
	b, table, err := options.prepare(ctx, working, task)
	stages := []Stage{{"encode", time.Since(started)}}
	if err != nil {
		return Result{Stages: stages}, err
	}
	defer b.finish()
	lap := func(name string, less time.Duration) {
		stages, started = append(stages, Stage{name, time.Since(started) - less}), time.Now()
	}
	started = time.Now()
	s := &scheduler{problem: b.problem, board: b}
	s.run(table, func() {
		if !options.decides() {
			return
		}
		if lap("search", b.checking+b.telling); b.result.Status == Solved {
			stages = append(stages, Stage{"check", b.checking})
		}
	})
	err = b.conclude(ctx, working)
	if !options.decides() {
		lap("prove", 0)
	} else if options.Anytime && b.result.Status == Solved {
		lap("improve", 0)
	}
	b.result.Stages, b.result.Invariants, b.result.Ticks = stages, b.problem.Invariants, s.ticks.Load()
	for _, h := range slices.Sorted(maps.Keys(b.horizons)) {
		b.result.Horizons = append(b.result.Horizons, b.horizons[h])
	}
	return b.result, err
}

// leaveTime returns a context that ends in time for an unfinished proof of optimality to
// be certified.
func (o Options) leaveTime(ctx context.Context) (context.Context, context.CancelFunc) {
	// Writing and checking a set of states takes up to about 0.4 times as long as finding it.
	const working, parts = 7, 10
	if deadline, limited := ctx.Deadline(); limited && o.Certificate != "" && o.Optimal != "" {
		return context.WithTimeout(ctx, time.Until(deadline)/parts*working)
	}
	return ctx, func() {}
}

// prepare compiles the task, and returns the mode's table with a board for it.
func (o Options) prepare(ctx, working context.Context, task *sas.Task) (_ *board, table []entry, err error) {
	var keeper *certify.Keeper
	if o.Certificate != "" {
		if keeper, err = certify.NewKeeper(o.Certificate, task); err != nil {
			return nil, nil, err
		}
	}
	if o.Encoding == encode.Plain {
		if _, err := encode.NewReference(task); err != nil {
			return nil, nil, err
		}
	}
	compiled, facts, err := o.compile(ctx, task)
	if err != nil {
		return nil, nil, err
	}
	problem := engine.NewProblem(compiled, o.Encoding, measures[o.Optimal])
	if problem.Facts = facts; o.Problem != nil {
		problem = o.Problem.In(problem.Encoding)
		problem.Measure = measures[o.Optimal]
	}
	var prover whole.Solver
	// With axioms no horizon has a certificate, but that there is no plan at all may.
	if o.Optimal == cert.Steps || o.Optimal == "" && keeper != nil && (!certify.HasAxioms(task) || o.longest() != horizon.None) {
		semantics := cert.Forall // which the reference encoding's steps are too
		if o.Optimal == "" && o.Encoding == encode.Sequential {
			semantics = cert.Sequential
		}
		proving, err := certify.NewProver(problem, semantics, facts, o.Prover)
		if err != nil {
			return nil, nil, err
		}
		if prover = proving; o.Optimal == "" {
			proving.Keeper = keeper
		}
	}
	b := newBoard(working, o, problem)
	b.facts, b.keeper = facts, keeper
	// A solver refutes any one horizon of such a task at once.
	if invariants := (view{b, entry{name: "invariants"}}); o.longest() == horizon.None {
		if certify.ExcludesGoal(task, compiled.Invariants, facts) {
			b.facts.Omitted = nil
			invariants.Unsolvable(&engine.Evidence{Header: cert.Header{Claim: cert.Claim{Kind: cert.GoalExcluded}}})
		} else if compiled.GoalImpossible() {
			invariants.Unsolvable(nil)
		}
	}
	return b, o.table(prover), nil
}

// compile keeps the operators that a certificate does, if there may be one.
func (o Options) compile(ctx context.Context, task *sas.Task) (_ *boolean.Task, facts cert.Facts, err error) {
	if o.Problem != nil {
		return o.Problem.Task, facts, nil
	} else if !o.Canonical() {
		compiled, err := boolean.Compile(ctx, task)
		return compiled, facts, err
	}
	invariants, err := analysis.Analyze(ctx, task)
	if err == nil {
		facts, err = certify.FindFacts(ctx, task, invariants)
	}
	if err != nil {
		return nil, facts, err
	}
	compiled, err := boolean.Restrict(ctx, task, invariants, certify.Kept(task, facts))
	return compiled, facts, err
}

// conclude writes the certificate, and returns why the result is no full answer, if it is not.
func (b *board) conclude(ctx, working context.Context) error {
	r := &b.result
	if b.err != nil {
		r.Status = Stopped
		return b.err
	}
	if b.keeper != nil {
		if b.Optimal != "" {
			b.keepBound()
		}
		err := b.keeper.Finish(ctx)
		// Without its certificate, a "no" is not what was asked for.
		if r.Claim = b.keeper.Claim(); err != nil && r.Status != Solved {
			r.Status = Stopped
		}
		if err != nil {
			return err
		}
	}
	switch {
	case b.settled() || r.Status == Solved && b.Optimal == "" && !b.Anytime:
		return nil
	case r.Status == Solved:
		return ctx.Err()
	case b.spent && ctx.Err() == nil:
		return ErrBudget
	case working.Err() != nil:
		<-ctx.Done() // only the time for the certificate is left
	}
	return cmp.Or(ctx.Err(), errors.New("the search ended without a plan, and the proof does not fit in the memory budget"))
}
