package regroup_test

import (
	"testing"

	"github.com/strata-planner/strata/internal/task/regroup"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

// A coin buys tea or coffee, and either quenches thirst. Without the coin one may have both.
func TestAGroupThatRestsOnAnIgnoredVariableIsNotMade(t *testing.T) {
	const coin, tea, coffee, thirst = 0, 1, 2, 3
	source := &sas.Task{Init: sas.State{0, 1, 1, 0}, Goal: []sas.Fact{{Var: thirst, Value: 1}}, Mutexes: [][]sas.Fact{{{Var: tea}, {Var: coffee}}}}
	for _, name := range []string{"coin", "tea", "coffee", "thirst"} {
		source.Variables = append(source.Variables, sas.Variable{Name: name, AxiomLayer: sas.NotDerived, Values: []string{name, "no " + name}})
	}
	for _, drink := range []sas.Var{tea, coffee} {
		source.Operators = append(source.Operators,
			sas.Operator{Name: "buy", Effects: []sas.Effect{{Var: coin, New: 1}, {Var: drink, Old: sas.Any}}},
			sas.Operator{Name: "sip", Prevail: []sas.Fact{{Var: drink}}, Effects: []sas.Effect{{Var: thirst, Old: sas.Any, New: 1}}})
	}
	task := testkit.Compile(t, source)
	for _, ignored := range [][]sas.Var{nil, {coin}} {
		r := regroup.New(task, regroup.Options{Mutex: task.Invariants.Mutex, Cost: source.Cost, Ignored: ignored})
		grouped := false
		for _, meanings := range r.Meanings {
			grouped = grouped || len(meanings) == 3
		}
		if grouped != (ignored == nil) {
			t.Errorf("with %v ignored, the variables mean %v", ignored, r.Meanings)
		}
	}
}
