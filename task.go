package strata

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/pddl"
	"github.com/strata-planner/strata/sas"
)

// A Task is a planning task as it was read. It comes from [Load], [FromPDDL] or
// [FromSAS], and is safe for concurrent use.
type Task struct {
	lifted   *pddl.Task // nil for SAS
	warnings []error
	// ground holds the ground task, or nil until there is one. Taking it out is
	// a lock that a context can give up on.
	ground chan *sas.Task
}

func newTask(lifted *pddl.Task, ground *sas.Task) *Task {
	t := &Task{lifted: lifted, ground: make(chan *sas.Task, 1)}
	t.ground <- ground
	return t
}

// FromPDDL wraps a task that [pddl.Parse] returned.
func FromPDDL(task *pddl.Task) *Task {
	if task == nil {
		return &Task{}
	}
	return newTask(task, nil)
}

// errNoTask is what the methods of a nil or zero Task return.
var errNoTask = &markedError{ErrBadInput, errors.New("the task is nil")}

func (t *Task) isNil() bool { return t == nil || t.ground == nil }

// FromSAS wraps a finite-domain task, which must not change afterwards, if it
// is well formed.
func FromSAS(task *sas.Task) (*Task, error) {
	if err := task.Validate(); err != nil {
		return nil, &markedError{ErrBadInput, err}
	}
	if task.CostScale != 0 { // on its own, a task has the costs that it states
		plain := *task
		plain.CostScale, task = 0, &plain
	}
	return newTask(nil, task), nil
}

// Warnings point at likely slips in the files that [Load] read.
func (t *Task) Warnings() []error {
	if t.isNil() {
		return nil
	}
	return slices.Clone(t.warnings)
}

// Ground returns the task over finite-domain variables, which the caller must
// not change. A PDDL task is grounded on the first call; events, which may be
// nil, hears how that goes. Fluents that may take too many values give
// [errors.ErrUnsupported], and fractional costs are scaled; see [sas.Task.CostScale].
func (t *Task) Ground(ctx context.Context, events func(Event)) (ground *sas.Task, err error) {
	if t.isNil() {
		return nil, errNoTask
	}
	select {
	case ground = <-t.ground:
		defer func() { t.ground <- ground }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if ground != nil {
		return ground, nil
	}
	var progress func(pddl.Progress)
	if events != nil {
		events(Event{Stage: "ground"})
		progress = func(p pddl.Progress) {
			events(Event{Stage: "ground", Detail: fmt.Sprintf("%s, %d operators", p.Stage, p.Operators)})
		}
	}
	if ground, err = t.lifted.Ground(ctx, progress); err != nil {
		return nil, markPDDL(err)
	}
	return ground, nil
}

// Validate replays actions such as "(move a b)" on the task as it was read, and
// returns their cost. A PDDL task is not grounded for it. If the actions are
// not a plan, the error is a [*StepError]. A plan whose cost is not a whole number
// gives [errors.ErrUnsupported]; see [Task.ValidateExact].
func (t *Task) Validate(ctx context.Context, actions []string) (cost int64, err error) {
	if t.isNil() || t.lifted == nil {
		return t.validateGround(ctx, actions)
	}
	cost, err = t.lifted.Replay(ctx, actions)
	return cost, asStepError(err)
}

// ValidateExact is [Task.Validate] for any cost.
func (t *Task) ValidateExact(ctx context.Context, actions []string) (*big.Rat, error) {
	if !t.isNil() && t.lifted != nil {
		cost, err := t.lifted.ReplayExact(ctx, actions)
		return cost, asStepError(err)
	}
	cost, err := t.validateGround(ctx, actions)
	if err != nil {
		return nil, err
	}
	return big.NewRat(cost, 1), nil
}

func asStepError(err error) error {
	if fault, ok := errors.AsType[*pddl.PlanError](err); ok {
		return &StepError{fault.Step, err}
	}
	return err
}

func (t *Task) validateGround(ctx context.Context, actions []string) (cost int64, err error) {
	ground, err := t.Ground(ctx, nil)
	if err != nil {
		return 0, err
	}
	plan, err := planfile.Match(ctx, ground, actions)
	if unknown, ok := errors.AsType[*planfile.UnknownError](err); ok {
		return 0, &StepError{unknown.Step, err}
	} else if err != nil {
		return 0, err
	}
	cost, err = ground.Replay(plan)
	if fault, ok := errors.AsType[*sas.PlanError](err); ok {
		return 0, &StepError{fault.Step, err}
	}
	return cost, err
}

// Canonical returns the task that certificates speak of, for [cert.Verify]. It
// is the same in every release: a SAS task as it was read, or the canonical
// grounding of a PDDL task.
func (t *Task) Canonical(ctx context.Context) (*sas.Task, error) {
	if t.isNil() || t.lifted == nil {
		return t.Ground(ctx, nil)
	}
	task, err := t.lifted.Canonical(ctx)
	if err != nil {
		return nil, markPDDL(err)
	}
	return task, nil
}
