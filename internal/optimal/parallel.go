package optimal

import "github.com/strata-planner/strata/sas"

// parallel splits a plan into forall-steps, and never returns nil. Each operator
// takes the first step after those that set what it reads or sets, or read what
// it sets. With axioms, each has a step of its own.
func parallel(task *sas.Task, plan sas.Plan) [][]int {
	steps := [][]int{}
	// For each variable, the step after the last that reads it, or that sets it.
	afterRead, afterSet := make([]int, len(task.Variables)), make([]int, len(task.Variables))
	for _, index := range plan {
		operator, step := &task.Operators[index], 0
		reads := operator.AppendPrecondition(nil)
		for _, effect := range operator.Effects {
			reads = append(reads, effect.Conditions...)
			step = max(step, afterRead[effect.Var], afterSet[effect.Var])
		}
		for _, fact := range reads {
			step = max(step, afterSet[fact.Var])
		}
		if step == len(steps) || len(task.Axioms) > 0 {
			step, steps = len(steps), append(steps, nil)
		}
		steps[step] = append(steps[step], index)
		for _, fact := range reads {
			afterRead[fact.Var] = max(afterRead[fact.Var], step+1)
		}
		for _, effect := range operator.Effects {
			afterSet[effect.Var] = step + 1
		}
	}
	return steps
}
