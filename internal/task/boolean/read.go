package boolean

// This file says which values tell states apart. It reads the source as package
// cert does, so that a set of states found here is one to the checker too.

import (
	"slices"

	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// Read reports whether the goal, a kept operator or an axiom asks for a value.
// States that agree on all such values have the same plans.
func (t *Task) Read(value sat.Lit) bool { return t.read[value] }

func (t *Task) markRead() {
	t.read = make([]bool, t.FirstAction.Pos())
	t.VisitRead(func(fact sas.Fact) { t.read[t.Lit(fact)] = true })
	for gate := t.FirstGate; gate < t.FirstAction; gate++ {
		for _, input := range t.Inputs(gate) {
			t.read[input], t.read[input.Not()] = true, true
		}
	}
}

// VisitRead visits the facts that the goal or a kept operator asks for, with repeats.
func (t *Task) VisitRead(visit func(sas.Fact)) {
	for _, fact := range t.Source.Goal {
		visit(fact)
	}
	var facts []sas.Fact
	for _, index := range t.Kept {
		operator := &t.Source.Operators[index]
		facts = operator.AppendPrecondition(facts[:0])
		for i := range operator.Effects {
			facts = append(facts, t.EffectConditions(operator, i)...)
		}
		for _, fact := range facts {
			visit(fact)
		}
	}
}

// EffectConditions reads "p if not p" as "p", which does the same if the variable
// has two values and no other effect.
func (t *Task) EffectConditions(operator *sas.Operator, effect int) []sas.Fact {
	e := &operator.Effects[effect]
	idle := func(fact sas.Fact) bool { return fact.Var == e.Var && fact.Value != e.New }
	if !slices.ContainsFunc(e.Conditions, idle) || len(t.Source.Variables[e.Var].Values) != 2 {
		return e.Conditions
	}
	for i := range operator.Effects {
		if i != effect && operator.Effects[i].Var == e.Var {
			return e.Conditions
		}
	}
	return slices.DeleteFunc(slices.Clone(e.Conditions), idle)
}
