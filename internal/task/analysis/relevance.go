package analysis

import (
	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/sas"
)

// Relevant returns, in order, the applicable operators that set a fact which the
// goal needs, directly or not. Dropping the others from a plan leaves a plan.
// A variable that an effect condition or an axiom reads is needed with every
// value, since it may matter that the condition fails.
func (inv *Invariants) Relevant() []int {
	task := inv.task
	setters := lists.Group(inv.factCount(), func(emit func(int, int32)) {
		for i := range task.Operators {
			for k := range task.Operators[i].Effects {
				if effect := &task.Operators[i].Effects[k]; inv.applicable[i] {
					emit(int(inv.id(sas.Fact{Var: effect.Var, Value: effect.New})), int32(i))
				}
			}
		}
	})
	needed, wholeVariable := make(bitSet, wordsFor(inv.factCount())), make([]bool, len(task.Variables))
	var queue, precondition []factID
	need := func(ids ...factID) {
		for _, id := range ids {
			if !needed.has(id) {
				needed.add(id)
				queue = append(queue, id)
			}
		}
	}
	needVariables := func(facts []sas.Fact) {
		for _, fact := range facts {
			for id := inv.first[fact.Var]; !wholeVariable[fact.Var] && id < inv.first[fact.Var+1]; id++ {
				need(id)
			}
			wholeVariable[fact.Var] = true
		}
	}
	need(inv.appendBasic(nil, task.Goal)...)
	for i := range task.Axioms {
		needVariables(task.Axioms[i].Conditions)
	}
	relevant := make([]bool, len(task.Operators))
	for next := 0; next < len(queue); next++ {
		for _, i := range setters.At(int(queue[next])) {
			if relevant[i] {
				continue
			}
			relevant[i] = true
			precondition = inv.appendPrecondition(precondition[:0], &task.Operators[i])
			need(precondition...)
			for k := range task.Operators[i].Effects {
				needVariables(task.Operators[i].Effects[k].Conditions)
			}
		}
	}
	operators := make([]int, 0, len(task.Operators))
	for i, keep := range relevant {
		if keep {
			operators = append(operators, i)
		}
	}
	return operators
}
