package planfile

import (
	"fmt"
	"math/big"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/sas"
)

// Actions names the plan's operators as plan files do: "(move a b)".
func Actions(task *sas.Task, plan sas.Plan) []string {
	actions := make([]string, len(plan))
	for i, operator := range plan {
		actions[i] = Name(task.Operators[operator].Name)
	}
	return actions
}

// Format returns a plan file: one of [Actions] a line, then the cost.
func Format(actions []string, cost *big.Rat, unitCost bool) []byte {
	var text []byte
	for _, action := range actions {
		text = append(append(text, action...), '\n')
	}
	kind := "general"
	if unitCost {
		kind = "unit"
	}
	return fmt.Appendf(text, "; cost = %s (%s cost)\n", exact.Text(cost), kind)
}

// UnitCost reports whether each of the task's operators costs 1.
func UnitCost(task *sas.Task) bool {
	for operator := range task.Operators {
		if task.Cost(operator) != max(1, task.CostScale) {
			return false
		}
	}
	return true
}
