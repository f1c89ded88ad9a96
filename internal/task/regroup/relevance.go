package regroup

// This file drops more operators than the analysis does: an effect that only sets what its
// operator requires is no reason to keep it. A certificate needs version 2 for that.

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sas"
)

// relevant returns those of the kept operators that the goal needs, in ascending order.
func relevant(task *boolean.Task) []int {
	source, atom := task.Source, task.Invariants.Atom
	var facts []sas.Fact
	setters := lists.Group(task.Invariants.Atoms(), func(emit func(int, int32)) {
		for _, index := range task.Kept {
			facts = source.Operators[index].AppendPrecondition(facts[:0])
			for _, e := range source.Operators[index].Effects {
				if set := (sas.Fact{Var: e.Var, Value: e.New}); !slices.Contains(facts, set) {
					emit(atom(set), int32(index))
				}
			}
		}
	})
	needed, kept := make([]bool, setters.Len()), make([]bool, len(source.Operators))
	var open, operators []int
	need := func(facts ...sas.Fact) {
		for _, fact := range facts {
			if !needed[atom(fact)] {
				needed[atom(fact)], open = true, append(open, atom(fact))
			}
		}
	}
	needVariables := func(conditions []sas.Fact) {
		for _, condition := range conditions {
			for value := range source.Variables[condition.Var].Values {
				need(sas.Fact{Var: condition.Var, Value: sas.Value(value)})
			}
		}
	}
	need(Goal(task)...)
	for _, axiom := range source.Axioms {
		needVariables(axiom.Conditions)
	}
	for i := 0; i < len(open); i++ {
		for _, index := range setters.At(open[i]) {
			if o := &source.Operators[index]; !kept[index] {
				kept[index], operators, facts = true, append(operators, int(index)), o.AppendPrecondition(facts[:0])
				need(facts...)
				for _, e := range o.Effects {
					needVariables(e.Conditions)
				}
			}
		}
	}
	slices.Sort(operators)
	return operators
}
