package strata

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/engine/whole"
	"github.com/strata-planner/strata/internal/explain"
	"github.com/strata-planner/strata/internal/pddl/ground"
	"github.com/strata-planner/strata/internal/portfolio"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/internal/task/regroup"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// A Status says how a search ended.
type Status string

// The ends of a search.
const (
	// Stopped goes with an error that left no answer, such as that of a context that ended.
	Stopped Status = ""
	Solved  Status = "solved"
	// Unsolvable means that there is no plan of any length.
	Unsolvable Status = "unsolvable"
	// NoPlanWithinHorizon means that the horizons asked for have no plan.
	NoPlanWithinHorizon Status = "no-plan-within-horizon"
)

// A Result is what a search found, or how far it came.
type Result struct {
	Status Status
	// Engine names the one that gave the answer, such as "whole" or "astar", or is ""
	// without one. Later versions may add others.
	Engine string
	// Plan lists actions such as "(move a b)" in an order that executes.
	Plan []string
	// Steps splits Plan into its parallel steps, none of them empty.
	Steps [][]string
	// Before holds pairs of indices into Plan. Every order of the actions that keeps each
	// first before its second is a plan of the same cost.
	Before [][2]int
	// Cost is never rounded: it is -1 if it is not a whole number, which takes a task with
	// fractional costs. FractionalCost then holds it, and is otherwise nil.
	Cost           int64
	FractionalCost *big.Rat
	// UnitCost says whether every action of the task costs 1.
	UnitCost bool
	// LowerHorizon is the shortest horizon that the search has not refuted.
	LowerHorizon int
	// LowerCost is a cost that every plan is proved to have at least. If more is proved,
	// which is not a whole number, FractionalLowerCost holds that, and is otherwise nil.
	LowerCost           int64
	FractionalLowerCost *big.Rat
	// Optimal names what Plan is proved to minimise, such as [cert.Cost], or is "".
	Optimal cert.Measure
	// LowerBound is what every plan is proved to have at least of [Options.Optimal].
	LowerBound int64
	// Reason says in the task's own names why it is unsolvable, if that is simple. It may have a few lines.
	Reason string
	// Claim is what the file at [Options.Certificate] proves, or nil if none was written.
	Claim *cert.Claim
	// ClaimScale, unless 0, is the factor in the costs of the claim; see [sas.Task.CostScale].
	ClaimScale int64
	Stages     []Stage
	Horizons   []Horizon
}

// A Stage is a timed part of a run.
type Stage struct {
	Name string
	Time time.Duration
}

// A Horizon is the effort that went into plans of at most Steps steps.
type Horizon struct {
	Steps     int
	Outcome   sat.Status
	Conflicts int64
	Time      time.Duration
}

// Plan searches until it has an answer or the context ends. It may never end by
// itself on a task without a plan. With an error, the result still holds the
// statistics so far, and the plan if only its certificate could not be written.
func (t *Task) Plan(ctx context.Context, options Options) (result Result, err error) {
	if t.isNil() {
		return result, errNoTask
	}
	searchOptions, err := options.forSearch()
	if err != nil {
		return result, &markedError{ErrBadOptions, err}
	}
	if t.isNumeric() && !searchOptions.Canonical() {
		if result, err = t.newNumericRun(options, searchOptions).plan(ctx, nil, nil); result.Status == Unsolvable {
			result.Reason = t.numericReason(ctx)
		}
		return result, err
	}
	started := time.Now()
	var outcome ground.Outcome
	if t.lifted != nil && options.wantsAnyPlan() {
		outcome, err = t.groundOrPlan(ctx, options)
	} else {
		outcome.Ground, err = t.groundFor(ctx, options, searchOptions)
	}
	result.Stages = []Stage{{"ground", time.Since(started)}}
	if err != nil {
		return result, err
	} else if outcome.Ground == nil {
		err = t.acceptLifted(ctx, &result, outcome)
		return result, err
	}
	result, found, err := t.search(ctx, result, outcome.Ground, options, searchOptions)
	if found.Status == portfolio.Unsolvable {
		result.Reason = t.reason(ctx, found, searchOptions.Canonical() && t.lifted != nil)
	}
	return result, err
}

// search goes on from a result that has the stage of grounding.
func (t *Task) search(ctx context.Context, result Result, task *sas.Task, options Options, search portfolio.Options) (Result, portfolio.Result, error) {
	options.tell(Event{Stage: "encode"})
	r := reporter{Options: options, task: t, ground: task, result: result}
	search.OnPlan = func(found portfolio.Result) error { return r.takePlan(ctx, found) }
	search.OnBound, search.OnProgress = r.takeBound, r.takeProgress
	found, err := portfolio.Run(ctx, task, search)
	switch {
	case found.Status == portfolio.Solved && errors.Is(err, ctx.Err()):
		err = nil
	case errors.Is(err, whole.ErrSchedule):
		err = &markedError{ErrBadOptions, err}
	}
	return r.final(found), found, err
}

func (t *Task) groundFor(ctx context.Context, options Options, search portfolio.Options) (*sas.Task, error) {
	if !search.Canonical() {
		return t.Ground(ctx, options.Events)
	}
	options.tell(Event{Stage: "ground"})
	task, err := t.Canonical(ctx)
	if err == nil && options.Optimal == cert.Steps && len(task.Axioms) > 0 {
		name := task.Variables[task.Axioms[0].Head.Var].Values[0]
		return nil, fmt.Errorf("%w: parallel steps are not defined with axioms, and %s is derived", errors.ErrUnsupported, name)
	}
	if err == nil && t.lifted != nil && options.Optimal != cert.Steps {
		ground, err := t.Ground(ctx, nil)
		if err != nil {
			return nil, err
		}
		task = regroup.WithHints(task, ground)
	}
	return task, err
}

// reason returns the simple reason why the task has no plan, if there is one. The search's
// invariants do not serve if it had another grounding.
func (t *Task) reason(ctx context.Context, found portfolio.Result, otherGrounding bool) string {
	if t.isNumeric() {
		return t.numericReason(ctx)
	}
	task, err := t.Ground(ctx, nil)
	if err == nil && otherGrounding {
		found.Invariants, err = analysis.Analyze(ctx, task)
	}
	if err != nil {
		return ""
	} else if t.lifted == nil {
		return explain.Unsolvable(task, found.Invariants)
	}
	return explain.Reason(ctx, t.tree(), explain.Unsolvable(task, found.Invariants))
}
