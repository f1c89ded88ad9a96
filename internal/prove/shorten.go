package prove

import (
	"context"

	"github.com/strata-planner/strata/internal/boolean"
	"github.com/strata-planner/strata/internal/shorten"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// shortened drops the actions that a model holds for no reason. If the context
// ends first, the plan stays as it is.
func shortened(ctx context.Context, task *sas.Task, steps [][]int) [][]int {
	pruned, err := boolean.Compile(ctx, task)
	if err != nil {
		return steps
	}
	actionOf := map[int]sat.Var{}
	for action := pruned.FirstAction; action < pruned.FirstTrigger; action++ {
		actionOf[pruned.Operator(action)] = action
	}
	actions := make([][]sat.Var, len(steps))
	for time, step := range steps {
		for _, operator := range step {
			if action, useful := actionOf[operator]; useful {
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
	return shorter
}
