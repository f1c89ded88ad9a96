package strata

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/internal/pddl/datalog"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/internal/portfolio"
	"github.com/strata-planner/strata/internal/replan"
	"github.com/strata-planner/strata/pddl"
	"github.com/strata-planner/strata/sas"
)

// A Replanner holds a present state and a goal, and plans again after they change. It keeps
// what was ground, compiled and learned, and prepares again by itself where a change voids that.
//
// Atoms and actions are written as in PDDL, such as "(at van depot)". An atom of a SAS task
// is the name of a value. A call that fails changes nothing. A Replanner is not safe for
// concurrent use.
type Replanner struct {
	world     replan.World
	session   replan.Session
	forbidden []string
	// rest is the last plan, without what was executed of it.
	rest []string
}

// NewReplanner starts in the task's initial state, with its goal. The task does not change.
func NewReplanner(task *Task) *Replanner {
	if task.isNil() {
		return &Replanner{world: replan.Absent{Err: errNoTask}}
	} else if task.lifted != nil {
		return &Replanner{world: &replan.Lifted{Present: task.tree()}}
	}
	ground := <-task.ground
	task.ground <- ground
	return &Replanner{world: replan.NewFinite(ground)}
}

// Task returns the task from the present state to the goal. It knows of no forbidden actions.
func (r *Replanner) Task() *Task {
	switch w := r.world.(type) {
	case *replan.Lifted:
		return FromPDDL((*pddl.Task)(w.Present.Handle()))
	case *replan.Finite:
		return newTask(nil, w.Present)
	}
	return &Task{}
}

// Execute applies actions to the present state, even forbidden ones. If one does not apply,
// the error is a [*StepError].
func (r *Replanner) Execute(ctx context.Context, actions []string) error {
	if step, err := r.world.Execute(ctx, actions); step >= 0 {
		return &StepError{step, err}
	} else if err != nil {
		return badInput(ctx, err)
	}
	for _, action := range actions {
		if len(r.rest) > 0 && planfile.Normalize(r.rest[0]) == planfile.Normalize(action) {
			r.rest = r.rest[1:]
		}
	}
	return nil
}

// Set makes atoms of the present state true and false, static ones too.
func (r *Replanner) Set(ctx context.Context, truths, falsehoods []string) error {
	return badInput(ctx, r.world.Set(ctx, truths, falsehoods))
}

// SetGoal takes any PDDL condition, or for a SAS task "(and ATOM ...)".
func (r *Replanner) SetGoal(ctx context.Context, goal string) error {
	return badInput(ctx, r.world.SetGoal(ctx, goal))
}

// Forbid replaces the list of ground actions that plans may not use.
func (r *Replanner) Forbid(ctx context.Context, actions []string) error {
	names, err := r.world.Names(ctx, actions)
	if err == nil {
		r.forbidden = names
	}
	return badInput(ctx, err)
}

// Keep puts some actions in the place of the last plan, for [Replanner.Plan] to repair. They
// need not be a plan, nor even exist. With none, the next plan is found afresh.
func (r *Replanner) Keep(actions []string) {
	r.rest = nil
	for _, action := range actions {
		r.rest = append(r.rest, planfile.Name(planfile.Bare(action)))
	}
}

// Atoms lists what is true in the present state, without derived atoms.
func (r *Replanner) Atoms() []string { return r.world.Atoms() }

func badInput(ctx context.Context, err error) error {
	if err == nil || errors.Is(err, ctx.Err()) || errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return &markedError{ErrBadInput, err}
}

// Plan is [Task.Plan] from the present state. It first tries to repair the rest of the last
// plan, unless the options name a strategy, a schedule, a solver or a horizon, or speak of a
// certificate's steps. A certificate does not go with forbidden actions.
func (r *Replanner) Plan(ctx context.Context, options Options) (Result, error) {
	search, err := options.forSearch()
	if err != nil {
		return Result{}, &markedError{ErrBadOptions, err}
	}
	result, _, err := r.search(ctx, options, search, r.forbidden, r.rest)
	if result.Status == Solved {
		r.rest = slices.Clone(result.Plan)
	}
	if result.Status == Unsolvable && len(r.forbidden) == 0 {
		result.Reason = r.Task().reason(ctx, portfolio.Result{}, true)
	}
	return result, err
}

func (r *Replanner) search(ctx context.Context, options Options, search portfolio.Options, forbidden, old []string) (Result, portfolio.Result, error) {
	if options.Certificate != "" && len(forbidden) > 0 {
		return Result{}, portfolio.Result{}, &markedError{ErrBadOptions, errors.New("a certificate cannot speak of forbidden actions")}
	}
	task, started := r.Task(), time.Now()
	if task.isNumeric() && !search.Canonical() { // nothing is kept, since any number may change the ranges
		result, err := task.newNumericRun(options, search).plan(ctx, forbidden, old)
		return result, portfolio.Result{}, err
	}
	var ground *sas.Task
	var err error
	if search.Canonical() {
		ground, err = task.groundFor(ctx, options, search)
	} else {
		ground, err = r.prepare(ctx, options, &search, forbidden, old)
	}
	if err == nil && search.Problem == nil {
		ground = planfile.Without(ground, forbidden)
	}
	result := Result{Stages: []Stage{{"ground", time.Since(started)}}}
	if err != nil {
		return result, portfolio.Result{}, err
	}
	result, found, err := task.search(ctx, result, ground, options, search)
	if search.Problem != nil && result.Status == Solved {
		r.session.Remember(slices.Concat(found.Steps...))
	}
	return result, found, err
}

// prepare gives the search the session's problem, if it can use one.
func (r *Replanner) prepare(ctx context.Context, options Options, search *portfolio.Options, forbidden, old []string) (*sas.Task, error) {
	base, present, err := r.world.Ground(ctx, options.groundProgress())
	if errors.Is(err, replan.ErrHugeGoal) || errors.Is(err, datalog.ErrTooLarge) {
		return nil, &markedError{errors.ErrUnsupported, err}
	} else if err != nil || !search.TakesProblem() {
		return present, err
	}
	problem, kept, err := r.session.Problem(ctx, base, present, forbidden)
	if search.Problem = problem; err == nil && search.Repairs() {
		search.Repair, search.Live = r.session.Recall(old), kept
	}
	return present, err
}

// tree returns the syntax tree of a PDDL task.
func (t *Task) tree() *syntax.Task { return (*syntax.Handle)(t.lifted).Task() }
