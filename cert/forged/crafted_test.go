package forged_test

import (
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

// These forgeries each break one rule, in a way that a guess seldom hits on.
func TestCraftedForgeriesAreRejected(t *testing.T) {
	x0, x1, y0, y1, derived := sas.Fact{}, sas.Fact{Value: 1}, sas.Fact{Var: 1}, sas.Fact{Var: 1, Value: 1}, sas.Fact{Var: 2, Value: 1}
	set := func(fact sas.Fact, conditions ...sas.Fact) sas.Effect {
		return sas.Effect{Conditions: conditions, Var: fact.Var, Old: sas.Any, New: fact.Value}
	}
	operator := func(cost int64, prevail []sas.Fact, effects ...sas.Effect) []sas.Operator {
		return []sas.Operator{{Name: "o", Cost: cost, Prevail: prevail, Effects: effects}}
	}
	for name, test := range map[string]struct {
		goal      []sas.Fact
		operators []sas.Operator
		facts     cert.Facts
		tables    []int
	}{
		"one cost for two tables": {
			goal: []sas.Fact{x1, y1}, operators: operator(1, nil, set(x1), set(y1)),
			tables: []int{0, 2, 1, 1, 1, 3, 1, 2, 1, 0, 1, 0, 1, 2, 1, 1, 1, 0, 1, 2},
		},
		"an effect taken to fire": {
			goal: []sas.Fact{x0, y1}, operators: operator(0, []sas.Fact{x0}, set(x1, y1), set(y1)),
			tables: []int{0, 2, 1, 0, 1, 3, 1, 1, 2, 0, 1, 1, 0, 1, 0, 0, 0},
		},
		"a feature of atoms that hold together": {
			goal: []sas.Fact{x1, y0}, operators: operator(0, []sas.Fact{x0}, set(x1)),
			tables: []int{0, 1, 2, 0, 2, 1, 1, 1, 0, 1, 0, 0, 1, 0},
		},
		"the dearer of two twins": {
			goal: []sas.Fact{x1}, operators: append(operator(1, nil, set(x1)), operator(0, []sas.Fact{y0}, set(x1))...),
			tables: []int{1, 1, 0, 0, 0},
		},
		"a derived atom that never holds": {
			goal: []sas.Fact{y1}, operators: operator(0, []sas.Fact{derived}, set(y1)),
			facts: cert.Facts{Never: []cert.Atom{5}, Omitted: []int{0}}, tables: []int{0, 0, 0, 0},
		},
	} {
		task := &sas.Task{Metric: true, Init: make([]sas.Value, 3), Goal: test.goal, Operators: test.operators}
		for _, layer := range []int{sas.NotDerived, sas.NotDerived, 0} {
			task.Variables = append(task.Variables, sas.Variable{Name: "v", AxiomLayer: layer, Values: []string{"0", "1"}})
		}
		task.Axioms = []sas.Axiom{{Head: derived}}
		digest, err := cert.Digest(task)
		_, cost, solvable := testkit.CheapestPlan(task)
		if err != nil || !solvable {
			t.Fatalf("%s: solvable: %t, %v", name, solvable, err)
		}
		var g guesser
		g.put(append(test.tables, 0, int(cost)+1, 0)...)
		claim := cert.Claim{Kind: cert.NoPlanBelow, Measure: cert.Cost, Bound: cost + 1}
		if verify(t, task, cert.Header{Task: digest, Claim: claim, Facts: test.facts}, g.body) == nil {
			t.Errorf("accepted a forgery: %s", name)
		}
	}
}
