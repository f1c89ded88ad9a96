package prove

// This file turns a model into a plan.

import (
	"context"
	"fmt"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/shorten"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// stepsOf reads the operators of each step off a model.
func stepsOf(task *sas.Task, formula *cert.Formula, horizon int, v verdict) [][]int {
	steps := make([][]int, horizon)
	for time := range steps {
		for i := range task.Operators {
			if lit, kept := formula.Operator(i, time); kept && v.value(solverLit(lit)) {
				steps[time] = append(steps[time], i)
			}
		}
	}
	return steps
}

func noPlan(reason error) error {
	return rejected(fmt.Errorf("the solver's model is no plan: %w", reason))
}

// shortened drops the actions that a model holds for no reason. If the context
// ends first, the plan stays as it is. So it does if the checker, which also counts
// effects that never take place, would find the steps no longer parallel.
func shortened(ctx context.Context, task *sas.Task, steps [][]int) [][]int {
	pruned, err := boolean.Compile(ctx, task)
	if err != nil {
		return steps
	}
	actions := make([][]sat.Var, len(steps))
	for time, step := range steps {
		for _, operator := range step {
			if action, useful := pruned.Action(operator); useful {
				actions[time] = append(actions[time], action)
			}
		}
	}
	shorter := make([][]int, len(steps))
	for time, step := range shorten.Steps(pruned, actions) {
		for _, action := range step {
			shorter[time] = append(shorter[time], pruned.Operator(action))
		}
	}
	if cert.CheckSteps(task, shorter) != nil {
		return steps
	}
	return shorter
}
