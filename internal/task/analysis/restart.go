package analysis

// This file keeps invariants in use when the start state or the goal changes.

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/sas"
)

// Loosened is [Analyze] for a task in which some basic variables may take any value at any time.
func Loosened(ctx context.Context, task *sas.Task, loose []sas.Var) (*Invariants, error) {
	wider := *task
	wider.Operators = slices.Clip(task.Operators)
	for _, v := range loose {
		for value := range sas.Value(len(task.Variables[v].Values)) {
			wider.Operators = append(wider.Operators, sas.Operator{Effects: []sas.Effect{{Var: v, Old: sas.Any, New: value}}})
		}
	}
	inv, err := Analyze(ctx, &wider)
	if err != nil {
		return nil, err
	}
	return inv.For(task), nil
}

// For returns the invariants of a task with another goal, and a start that has no [Invariants.Breaches].
// It may have more or fewer operators and derived variables at the end, but no new operators.
func (inv *Invariants) For(task *sas.Task) *Invariants {
	other := *inv
	other.task = task
	other.number()
	other.reachable = append(slices.Clip(inv.reachable), make(bitSet, max(wordsFor(other.factCount())-len(inv.reachable), 0))...)
	return &other
}

// Breaches returns the variables whose values keep the invariants from holding in a state.
func (inv *Invariants) Breaches(state []sas.Value) (variables []sas.Var) {
	holding, broken := make(bitSet, len(inv.reachable)), make([]bool, len(inv.task.Variables))
	for v := range sas.Var(len(broken)) {
		if id := inv.id(sas.Fact{Var: v, Value: state[v]}); !inv.derived(v) {
			if broken[v] = !inv.reachable.has(id); !broken[v] {
				holding.add(id)
			}
		}
	}
	for v := range sas.Var(len(broken)) {
		if id := inv.id(sas.Fact{Var: v, Value: state[v]}); inv.pairs != nil && holding.has(id) {
			for word, together := range inv.pairs.row(id) {
				broken[v] = broken[v] || holding[word]&^together != 0
			}
		}
	}
	for _, group := range inv.groups {
		members := slices.DeleteFunc(slices.Clone(group), func(fact sas.Fact) bool { return state[fact.Var] != fact.Value })
		for i := 0; i < len(members) && len(members) > 1; i++ {
			broken[members[i].Var] = true
		}
	}
	for v, is := range broken {
		if is {
			variables = append(variables, sas.Var(v))
		}
	}
	return variables
}
