package strata

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/schedulecheck"
	"github.com/strata-planner/strata/internal/search"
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
	// Plan lists actions such as "(move a b)" in an order that executes.
	Plan []string
	// Steps splits Plan into its parallel steps, none of them empty.
	Steps [][]string
	Cost  int64
	// UnitCost says whether every action of the task costs 1.
	UnitCost bool
	// LowerHorizon is the shortest horizon that the search has not refuted.
	LowerHorizon int
	// LowerCost is a cost that every plan is proved to have at least.
	LowerCost int64
	// Optimal names what Plan is proved to minimise, such as [cert.Cost], or is "".
	Optimal cert.Measure
	// LowerBound is what every plan is proved to have at least of [Options.Optimal].
	LowerBound int64
	// Reason says in the task's own names why it is unsolvable, if that is simple.
	Reason string
	// Claim is what the file at [Options.Certificate] proves, or nil if none was written.
	Claim    *cert.Claim
	Stages   []Stage
	Horizons []Horizon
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
	searchOptions, err := options.forSearch()
	if err != nil {
		return result, &markedError{ErrBadOptions, err}
	}
	switch {
	case options.Optimal != "" && !options.Anytime:
		result, err = t.optimize(ctx, options, searchOptions)
	case options.Certificate != "":
		result, err = t.certify(ctx, options, searchOptions)
	default:
		result, err = t.satisfy(ctx, options, searchOptions)
	}
	if result.Status == NoPlanWithinHorizon && options.Horizon == nil && options.MaxHorizon != nil && result.LowerHorizon <= *options.MaxHorizon {
		result.Status = Stopped
		err = fmt.Errorf("%w ended before horizon %d was decided", schedulecheck.Err, *options.MaxHorizon)
	}
	if errors.Is(err, schedulecheck.Err) {
		err = &markedError{ErrBadOptions, err}
	}
	return result, err
}

// satisfy is [Task.Plan] for a search that writes no proof.
func (t *Task) satisfy(ctx context.Context, options Options, searchOptions search.Options) (result Result, err error) {
	started := time.Now()
	ground, err := t.Ground(ctx, options.Events)
	result.Stages = []Stage{{"ground", time.Since(started)}}
	if err != nil {
		return result, err
	}
	options.tell(Event{Stage: "encode"})
	found, err := search.Run(ctx, ground, searchOptions)
	result.addStatistics(found)
	if err != nil {
		return result, err
	}
	switch found.Status {
	case search.Solved:
		err = t.accept(ctx, &result, ground, found.Steps)
		if err == nil && options.Anytime {
			err = t.improve(ctx, &result, ground, found, options)
		}
	case search.Unsolvable:
		result.Status, result.Reason = Unsolvable, found.Reason
	case search.NoPlanWithinHorizon:
		result.Status = NoPlanWithinHorizon
	}
	return result, err
}

func (r *Result) addStatistics(found search.Result) {
	r.LowerHorizon = found.Lower
	for _, stage := range found.Stages {
		r.Stages = append(r.Stages, Stage(stage))
	}
	for _, h := range found.Horizons {
		r.Horizons = append(r.Horizons, Horizon(h))
	}
}
