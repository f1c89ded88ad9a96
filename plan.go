package strata

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/atomicfile"
	"github.com/strata-planner/strata/internal/planfile"
	"github.com/strata-planner/strata/internal/search"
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
		err = fmt.Errorf("%w: the schedule ended before horizon %d was decided", ErrBadOptions, *options.MaxHorizon)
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

// accept puts a plan into the result if it replays on the task as it was read.
func (t *Task) accept(ctx context.Context, result *Result, ground *sas.Task, steps [][]int) error {
	plan := slices.Concat(steps...)
	actions := planfile.Actions(ground, plan)
	cost, err := ground.Replay(plan)
	if err == nil && t.lifted != nil {
		began, groundCost := time.Now(), cost
		if cost, err = t.Validate(ctx, actions); err == nil && cost != groundCost {
			err = fmt.Errorf("it costs %d, but %d on the ground task", cost, groundCost)
		}
		result.Stages = append(result.Stages, Stage{"validate", time.Since(began)})
	}
	if err != nil {
		// Not wrapped: the fault is ours, and must not pass for ErrInvalidPlan.
		return cmp.Or(ctx.Err(), errors.New("the plan that was found is wrong: "+err.Error()))
	}
	result.Status, result.Plan, result.Cost, result.UnitCost = Solved, actions, cost, planfile.UnitCost(ground)
	result.Steps = nil
	for _, step := range steps {
		if size := len(step); size > 0 {
			result.Steps, actions = append(result.Steps, actions[:size:size]), actions[size:]
		}
	}
	return nil
}

// acceptDespite is accept for a proof that has found a plan and then ended with
// an error, or with none. The end of the context or a certificate that cannot be
// written takes nothing from the plan.
func (t *Task) acceptDespite(ctx context.Context, cause error, result *Result, ground *sas.Task, steps [][]int) error {
	if errors.Is(cause, ctx.Err()) {
		cause = nil
	} else if _, unwritable := errors.AsType[*atomicfile.Error](cause); cause != nil && !unwritable {
		return cause
	}
	return cmp.Or(t.accept(context.WithoutCancel(ctx), result, ground, steps), cause)
}
