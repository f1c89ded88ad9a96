package planfile

import "github.com/strata-planner/strata/sas"

// HasCheaperNamesake reports whether an operator of the plan shares its name with
// a cheaper one, so that [Match] may find a cheaper reading of the plan's names.
func HasCheaperNamesake(task *sas.Task, plan sas.Plan) bool {
	costs, dearest := map[string]int64{}, int64(0)
	for _, operator := range plan {
		name, cost := tidy(task.Operators[operator].Name), task.Cost(operator)
		costs[name], dearest = max(costs[name], cost), max(dearest, cost)
	}
	for operator := range task.Operators {
		if cost := task.Cost(operator); cost < dearest && cost < costs[tidy(task.Operators[operator].Name)] {
			return true
		}
	}
	return false
}
