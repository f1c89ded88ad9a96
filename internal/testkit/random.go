// Package testkit holds what the tests of several packages share: random
// tasks, brute-force answers for them, and access to benchmarks and peers.
package testkit

import (
	"fmt"
	"math/rand/v2"

	"github.com/strata-planner/strata/sas"
)

// Features says what a random task may hold beyond plain operators.
type Features struct {
	ConditionalEffects bool
	Axioms             bool
	// Costs gives the task a metric, and operators costs from 0 to 5.
	Costs bool
}

// RandomTask returns a well-formed task of 2 to 5 basic variables and at most
// 1,024 states. Equal arguments give equal tasks. Some are unsolvable, and in
// a few the goal holds at the start.
func RandomTask(seed uint64, features Features) *sas.Task {
	g := generator{rand.New(rand.NewPCG(seed, 0)), &sas.Task{Metric: features.Costs}, features}
	basic := 2 + g.IntN(4)
	for range basic {
		g.addVariable(sas.NotDerived, 2+g.IntN(3))
	}
	if features.Axioms {
		g.addAxioms()
	}
	for range 2*basic + g.IntN(3*basic) {
		g.addOperator(basic)
	}
	g.addGoal()
	return g.task
}

type generator struct {
	*rand.Rand
	task     *sas.Task
	features Features
}

func (g generator) addVariable(layer, size int) {
	index := len(g.task.Variables)
	variable := sas.Variable{Name: fmt.Sprintf("var%d", index), AxiomLayer: layer}
	for value := range size {
		variable.Values = append(variable.Values, fmt.Sprintf("Atom is(v%d, x%d)", index, value))
	}
	g.task.Variables = append(g.task.Variables, variable)
	g.task.Init = append(g.task.Init, sas.Value(g.IntN(size)))
}

func (g generator) fact(v int) sas.Fact {
	return sas.Fact{Var: sas.Var(v), Value: sas.Value(g.IntN(len(g.task.Variables[v].Values)))}
}

// facts returns at most count facts about different variables.
func (g generator) facts(count int) (facts []sas.Fact) {
	variables := g.Perm(len(g.task.Variables))
	for _, v := range variables[:min(count, len(variables))] {
		facts = append(facts, g.fact(v))
	}
	return facts
}

// addAxioms adds stratified rules, with cycles within a layer.
func (g generator) addAxioms() {
	t := g.task
	first := len(t.Variables)
	for range 1 + g.IntN(4) {
		g.addVariable(g.IntN(2), 2)
	}
	for v := first; v < len(t.Variables); v++ {
		layer := t.Variables[v].AxiomLayer
		for range 1 + g.IntN(3) {
			axiom := sas.Axiom{Head: sas.Fact{Var: sas.Var(v), Value: 1 - t.Init[v]}}
			for _, fact := range g.facts(1 + g.IntN(3)) {
				switch read := t.Variables[fact.Var].AxiomLayer; {
				case read > layer:
					continue
				case read == layer:
					fact.Value = 1 - t.Init[fact.Var]
				}
				axiom.Conditions = append(axiom.Conditions, fact)
			}
			t.Axioms = append(t.Axioms, axiom)
		}
	}
}

func (g generator) addOperator(basic int) {
	operator := sas.Operator{Name: fmt.Sprintf("op%d", len(g.task.Operators)), Cost: 1}
	if g.features.Costs {
		operator.Cost = g.Int64N(6)
	}
	changed := map[sas.Var]bool{}
	for _, v := range g.Perm(basic)[:1+g.IntN(2)] {
		effect := sas.Effect{Var: sas.Var(v), Old: sas.Any, New: g.fact(v).Value}
		if g.IntN(4) > 0 {
			size := len(g.task.Variables[v].Values)
			effect.Old = sas.Value((int(effect.New) + 1 + g.IntN(size-1)) % size)
		}
		if g.features.ConditionalEffects && g.IntN(3) == 0 {
			effect.Conditions = g.facts(1 + g.IntN(2))
		}
		operator.Effects = append(operator.Effects, effect)
		changed[effect.Var] = true
		if g.features.ConditionalEffects && g.IntN(4) == 0 {
			// A rival effect on the same variable, which may fire as well.
			effect.Conditions, effect.New = g.facts(1), g.fact(v).Value
			operator.Effects = append(operator.Effects, effect)
		}
	}
	for _, fact := range g.facts(g.IntN(3)) {
		if !changed[fact.Var] {
			operator.Prevail = append(operator.Prevail, fact)
		}
	}
	g.task.Operators = append(g.task.Operators, operator)
}

// addGoal mostly takes the goal from the state furthest from the start, since
// a goal picked blindly is seldom more than two steps away.
func (g generator) addGoal() {
	g.task.Goal = g.facts(2 + g.IntN(4))
	if g.IntN(3) == 0 {
		return
	}
	states := Reachable(g.task)
	for i, fact := range g.task.Goal {
		g.task.Goal[i].Value = states[len(states)-1][fact.Var]
	}
}
