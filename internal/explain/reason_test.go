package explain_test

import (
	"testing"

	"github.com/strata-planner/strata/internal/explain"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/sas"
)

func TestReasons(t *testing.T) {
	const coin, tea, cake, key, door, feast = 0, 1, 2, 3, 4, 5
	has := func(v sas.Var) sas.Fact { return sas.Fact{Var: v, Value: 1} }
	gain := func(v sas.Var) sas.Effect { return sas.Effect{Var: v, Old: sas.Any, New: 1} }
	pay := sas.Effect{Var: coin, Old: 1}
	task := &sas.Task{Init: []sas.Value{1, 0, 0, 0, 0, 0}, Operators: []sas.Operator{
		{Name: "buy tea", Effects: []sas.Effect{pay, gain(tea)}},
		{Name: "buy cake", Effects: []sas.Effect{pay, gain(cake)}},
		{Name: "unlock", Prevail: []sas.Fact{has(key)}, Effects: []sas.Effect{gain(door)}},
		{Name: "dine", Prevail: []sas.Fact{has(tea), has(cake)}, Effects: []sas.Effect{gain(feast)}},
	}}
	for _, name := range []string{"(coin)", "(tea)", "Atom cake()", "(key)", "open", "(feast)"} {
		task.Variables = append(task.Variables, sas.Variable{Name: "door", AxiomLayer: sas.NotDerived, Values: []string{"no", name}})
	}
	invariants, err := analysis.Analyze(t.Context(), task)
	if err != nil {
		t.Fatal(err)
	}
	for want, goal := range map[string][]sas.Fact{
		"": {has(tea)},
		"the goal (key) can never hold; no action achieves it":                                                                        {has(tea), has(key)},
		"the goals (tea) and cake() exclude each other":                                                                               {has(tea), has(cake)},
		"the goal door = open can never hold; (unlock) would achieve it, but needs (key), which never holds; no action achieves that": {has(door)},
		"the goal (feast) can never hold; (dine) would achieve it, but needs (tea) and cake(), which exclude each other":              {has(feast)},
	} {
		task.Goal = goal
		if got := explain.Unsolvable(task, invariants); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestGoalsThatTheGrounderFoundToClash(t *testing.T) {
	task := &sas.Task{
		Variables: []sas.Variable{{AxiomLayer: sas.NotDerived, Values: []string{"Atom at(b) together with NegatedAtom at(c)", "no"}}},
		Init:      []sas.Value{1}, Goal: []sas.Fact{{}},
	}
	invariants, err := analysis.Analyze(t.Context(), task)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := explain.Unsolvable(task, invariants), "the goals at(b) and not at(c) exclude each other"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
