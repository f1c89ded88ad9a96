package pddl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/replay"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// A PlanError says where and why a sequence of actions is not a plan.
type PlanError struct {
	// Step is the index in the plan of the first action that is not applicable,
	// or the length of the plan if the goal is not reached.
	Step int
	// Condition is the false part of that precondition or goal, in PDDL. It is
	// empty if the step has another fault, such as an unknown name.
	Condition string
	cost      int64 // of the actions before Step; tests compare it with the ground task's
	message   string
}

// Error counts steps from 1, as people do.
func (e *PlanError) Error() string { return e.message }

// Replay executes a plan on the task as written, without grounding it, and
// returns its cost. Each step is a name with its arguments, such as "move a b" or
// "(move a b)", in any letter case. If several actions have that name, the cheapest reading
// that makes a plan counts, and too many readings give [ErrUnsupported]. Any
// other error is a [*PlanError] or the context's.
//
// A plan whose cost is not a whole number gives [ErrUnsupported] too; see [Task.ReplayExact].
func (t *Task) Replay(ctx context.Context, plan []string) (cost int64, err error) {
	exactCost, err := t.ReplayExact(ctx, plan)
	if err != nil {
		return 0, err
	} else if !exactCost.IsInt() {
		return 0, unsupported(fmt.Errorf("the plan is valid, but its cost %s is not a whole number; ask for the exact cost", exact.Text(exactCost)))
	}
	return exactCost.Num().Int64(), nil
}

// ReplayExact is [Task.Replay] for any cost.
func (t *Task) ReplayExact(ctx context.Context, plan []string) (cost *big.Rat, err error) {
	if t == nil {
		return nil, errNoTask
	}
	machine := replay.New(ctx, t.tree())
	reject := func(step int, subject string, why error) error {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		message := source.Printable(subject + " " + why.Error())
		if errors.As(why, new(syntax.Refusal)) {
			return unsupported(why)
		} else if errors.Is(why, replay.ErrTooManyStates) || errors.Is(why, replay.ErrTooLong) || errors.Is(why, replay.ErrTooCostly) {
			return unsupported(errors.New(message))
		}
		var condition replay.FalseCondition
		errors.As(why, &condition)
		return &PlanError{step, string(condition), machine.Cost().Num().Int64(), message}
	}
	for i, step := range plan {
		step = planfile.Normalize(step)
		if err := cmp.Or(machine.Apply(step), ctx.Err()); err != nil {
			return nil, reject(i, fmt.Sprintf("step %d: (%s)", i+1, step), err)
		}
	}
	cost, err = machine.Goal()
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, reject(len(plan), "after the last step, the goal", err)
	}
	return cost, nil
}
