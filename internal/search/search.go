// Package search finds a plan. It compiles the task once, lets its strategies
// share the threads, shortens the first plan found, and replays it on the task.
package search

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/strata-planner/strata/decoder"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/explain"
	"github.com/strata-planner/strata/internal/shorten"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// Options configure a search. Start from [Defaults].
type Options struct {
	Encoding encode.Encoding
	Strategy Strategy
	// Schedule is nil for the default.
	Schedule horizon.Schedule
	// Horizon is the only horizon to try, and MaxHorizon the longest. Each is
	// horizon.None if unset.
	Horizon, MaxHorizon int
	// NewSolver is nil for the built-in solver.
	NewSolver func() (sat.Solver, error)
	Threads   int
	Seed      uint64
	// MemoryBudget is how many bytes the solvers' layers may take, or 0 for a
	// default. Horizons that do not fit wait until all shorter ones are refuted.
	MemoryBudget int64
	// Companions, if not nil, replace the default proof that there is no plan.
	Companions []Companion
	// Progress, if set, is called a few times a second, one call at a time.
	Progress func(Progress)
}

// Defaults returns the options that are fastest on most tasks.
func Defaults() Options { return Options{Horizon: horizon.None, MaxHorizon: horizon.None, Threads: 1} }

// Status says how a search ended.
type Status int

// The ends of a search. With an error it is always Stopped.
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

// A Horizon is the effort that whole-plan search spent on one horizon.
type Horizon struct {
	Steps     int
	Outcome   sat.Status
	Conflicts int64
	Time      time.Duration
}

// Progress describes a search under way.
type Progress struct {
	// Lower is the shortest horizon that is not refuted.
	Lower int
	// Open lists the horizons that have had effort and no answer, in order.
	Open      []int
	Conflicts int64
	// GoalsReached of Goals hold in the best state of the goal-by-goal search.
	GoalsReached, Goals int
}

// A Result is what a search found, or how far it came.
type Result struct {
	Status Status
	// Reason explains the status Unsolvable, if that is simple.
	Reason string
	// Plan has been replayed on the task. Steps splits it into parallel steps,
	// some of which may be empty.
	Plan  sas.Plan
	Steps [][]int
	// Template is the task as it was compiled, for a search that goes on from here.
	Template *encode.Template
	// Lower is the shortest horizon that is not refuted.
	Lower    int
	Stages   []Stage
	Horizons []Horizon
}

// Run searches a well-formed task until there is an answer or the context ends.
// The result holds its statistics with an error too. That may be the context's,
// the back end's, an encoder's or a [*decoder.ReplayError].
func Run(ctx context.Context, task *sas.Task, options Options) (result Result, err error) {
	if err := options.Check(); err != nil {
		return result, err
	}
	started := time.Now()
	lap := func(name string) {
		result.Stages = append(result.Stages, Stage{name, time.Since(started)})
		started = time.Now()
	}
	template, err := encode.Compile(ctx, task, options.Encoding)
	lap("encode")
	if err != nil {
		return result, err
	}
	if pruned := template.Pruned(); pruned != nil && !options.bounded() && pruned.GoalImpossible() {
		result.Status, result.Reason = Unsolvable, explain.Unsolvable(task, pruned.Invariants)
		return result, nil
	}
	board := newBoard(options)
	found, err := race(ctx, options.accompany(options.lanes(template, board), task, template))
	lap("search")
	result.Lower, result.Horizons = board.summary()
	if err != nil {
		return result, err
	}
	if result.Status = found.status; found.status != Solved {
		return result, nil
	}
	defer lap("check")
	if pruned := template.Pruned(); pruned != nil {
		found.steps = shorten.Steps(pruned, found.steps)
	}
	result.Steps, result.Template = template.Operators(found.steps), template
	if result.Plan, err = decoder.Check(task, result.Steps); err != nil {
		result.Status = Stopped
	}
	return result, err
}

// ErrOptions marks options that contradict each other.
var ErrOptions = errors.New("these options do not go together")

// Check returns an [ErrOptions] if the options contradict each other.
func (o Options) Check() error {
	switch {
	case o.Horizon != horizon.None && o.Schedule != nil:
		return fmt.Errorf("%w: a single horizon needs no schedule", ErrOptions)
	case o.Horizon != horizon.None && o.Horizon > o.MaxHorizon:
		return fmt.Errorf("%w: the horizon is longer than the maximum", ErrOptions)
	case o.Strategy == GoalByGoal && o.needsWholePlan():
		return fmt.Errorf("%w: the strategy %q takes no horizon or schedule, no other solver and not the reference encoding", ErrOptions, o.Strategy)
	}
	return nil
}

func (o Options) bounded() bool { return min(o.Horizon, o.MaxHorizon) != horizon.None }

func (o Options) needsWholePlan() bool {
	return o.bounded() || o.Schedule != nil || o.NewSolver != nil || o.Encoding == encode.Plain
}
