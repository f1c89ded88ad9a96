package strata

import (
	"context"
	"fmt"
	"iter"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/certify"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/portfolio"
	"github.com/strata-planner/strata/sat"
)

// maxThreads keeps a slip from starting a solver for each of a million threads.
const maxThreads = 1024

// A Strategy is a way to search for a plan.
type Strategy string

const (
	// WholePlan asks for the whole plan at once.
	WholePlan Strategy = "whole"
	// GoalByGoal reaches one goal after another.
	GoalByGoal Strategy = "goals"
	// Mixed interleaves those two, so that the plan is a SAT solver's.
	Mixed Strategy = "mixed"
	// Greedy is greedy best-first search, without a solver.
	Greedy Strategy = "greedy"
	// Portfolio takes the plan of whichever engine finds one first.
	Portfolio Strategy = "portfolio"
)

// Options configure [Task.Plan]. The zero value is what is fastest on most tasks.
type Options struct {
	// Encoding says which actions may share a step.
	Encoding encoder.Encoding
	// Strategy is [Portfolio] unless set.
	Strategy Strategy
	// Schedule, if not nil, picks the horizons.
	Schedule horizon.Schedule
	// Horizon, if not nil, is the only horizon to try, and MaxHorizon the longest.
	Horizon, MaxHorizon *int
	// NewSolver, if not nil, makes solvers to use in place of the built-in one.
	NewSolver func() (sat.Solver, error)
	// Threads is 1 unless set. With one thread, the same Seed gives the same plan.
	Threads int
	Seed    uint64
	// MemoryBudget, if not 0, is how many bytes the formulas should take at most.
	// It holds back long horizons, and is not a hard limit.
	MemoryBudget int64
	// Certificate, if not "", is a file to hold the best bound that the search
	// proves, or a proof that the task is unsolvable. It is checked before it is
	// written. Such a search has one thread and asks for whole plans. Its default
	// Encoding is Forall, and Exists is refused; its default Schedule is linear.
	Certificate string
	// Prover, if not nil, takes the built-in solver's place in a certified search.
	// It decides one formula, and writes a refutation as DRAT to proofPath.
	Prover func(ctx context.Context, clauses iter.Seq[[]sat.Lit], proofPath string) (sat.Answer, error)
	// Anytime goes on after the first plan, until a plan is proved to be the
	// cheapest or the context ends. Either way the result is the best plan, with no
	// error. The options above that shape the search apply to the first plan.
	Anytime bool
	// Plans, if not nil, hears of the first plan of an Anytime or Optimal search, and
	// then of each better one, once it is checked. It is called like Events.
	Plans func(Result)
	// Optimal, if not "", asks for a plan that is proved to have the least "steps",
	// "actions" or "cost". The options that shape the search apply to a first plan.
	// If the context ends, the best plan so far is the result, without an error.
	Optimal cert.Measure
	// Events, if not nil, hears of progress. Calls do not overlap, and the search
	// waits for them, so they must not call the task's methods.
	Events func(Event)
}

// An Event describes a run under way.
type Event struct {
	// Stage is "ground", "encode", "search", "improve" or "prove". Later versions may add others.
	Stage string
	// Detail says in a few words how far a stage other than "search" has come.
	Detail string
	// Open lists the horizons that have had effort and no answer, shortest first.
	Open      []int
	Conflicts int64
	// GoalsReached of Goals hold in the best state of the goal-by-goal search.
	GoalsReached, Goals int
	// In a search for least cost, Cost is that of the best plan so far, if there is
	// one, and no plan costs less than LowerCost. They are as in [Result].
	Cost, LowerCost int64
}

// Check reports options that [Task.Plan] would refuse before any work. The error
// matches [ErrBadOptions].
func (o Options) Check() error {
	if _, err := o.forSearch(); err != nil {
		return &markedError{ErrBadOptions, err}
	}
	return nil
}

func (o Options) forSearch() (s portfolio.Options, err error) {
	s = portfolio.Options{
		Encoding: encode.Encoding(o.Encoding), Schedule: o.Schedule, NewSolver: o.NewSolver, Threads: o.Threads, Seed: o.Seed,
		MemoryBudget: o.MemoryBudget, Anytime: o.Anytime, Optimal: o.Optimal, Certificate: o.Certificate,
	}
	if o.Prover != nil {
		s.Prover = certify.NewOneShot(o.Prover)
	}
	if o.Threads < 0 || o.Threads > maxThreads {
		return s, fmt.Errorf("the number of threads must be from 1 to %d, not %d", maxThreads, o.Threads)
	}
	if _, err := encoder.ParseEncoding(o.Encoding.String()); err != nil && o.Encoding != encoder.Default {
		return s, err
	}
	if o.Strategy != "" {
		if s.Strategy, err = portfolio.ParseStrategy(string(o.Strategy)); err != nil {
			return s, err
		}
	}
	if s.Horizon, err = horizonOrNone(o.Horizon); err != nil {
		return s, err
	}
	if s.MaxHorizon, err = horizonOrNone(o.MaxHorizon); err != nil {
		return s, err
	}
	if o.Schedule != nil {
		// A search that tries nothing would pass for one that refuted everything.
		if _, ok := o.Schedule.Next(horizon.State{Max: s.MaxHorizon, Solved: horizon.None}); !ok {
			return s, fmt.Errorf("%w: the schedule has no horizon within the maximum", portfolio.ErrOptions)
		}
	}
	if !o.Anytime && o.Optimal == "" && o.Plans != nil {
		return s, fmt.Errorf("%w: only an anytime or optimal search has a stream of plans", portfolio.ErrOptions)
	}
	return s, s.Check()
}

func horizonOrNone(steps *int) (int, error) {
	if steps == nil {
		return horizon.None, nil
	}
	if *steps < 0 || *steps >= horizon.None {
		return 0, &encode.HorizonError{Horizon: *steps, Max: horizon.None - 1}
	}
	return *steps, nil
}

func (o Options) tell(event Event) {
	if o.Events != nil {
		o.Events(event)
	}
}
