package boolean_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

// walkTogether takes random actions in both forms of a task, and compares them.
func walkTogether(t *testing.T, seed uint64, source *sas.Task) {
	t.Helper()
	task, err := boolean.Compile(t.Context(), source)
	if err != nil {
		t.Fatal(err)
	}
	random, executor := rand.New(rand.NewPCG(seed, 0)), sas.NewExecutor(source)
	got, want := slices.Clone(task.Initial), executor.Initial()
	for range 20 {
		for v, value := range want {
			if !source.Variables[v].Derived() && !task.Holds(got, task.Lit(sas.Fact{Var: sas.Var(v), Value: value})) {
				t.Fatalf("seed %d: variable %d is not %d", seed, v, value)
			}
		}
		for _, goal := range source.Goal {
			if task.Holds(got, task.Lit(goal)) != want.Holds([]sas.Fact{goal}) {
				t.Fatalf("seed %d: the forms disagree on goal %v", seed, goal)
			}
		}
		chosen, applicable := task.End, 0
		for action := task.FirstAction; action < task.FirstTrigger; action++ {
			applies := task.HoldAll(got, task.Conditions(action))
			if applies != source.Operators[task.Operator(action)].Applicable(want) {
				t.Fatalf("seed %d: the forms disagree on operator %d", seed, task.Operator(action))
			}
			if applies {
				if applicable++; random.IntN(applicable) == 0 {
					chosen = action
				}
			}
		}
		if applicable == 0 {
			return
		}
		task.Apply(got, chosen)
		want = executor.Apply(want, task.Operator(chosen))
	}
}

func TestExecutesLikeTheSource(t *testing.T) {
	for seed := range uint64(4000) {
		walkTogether(t, seed, testkit.RandomTask(seed, testkit.Features{ConditionalEffects: seed&1 != 0, Axioms: seed&2 != 0}))
	}
}

// tangledTask has switches, and derived goals that read each other in cycles.
func tangledTask(random *rand.Rand, membersPerAxiom int) *sas.Task {
	const switches, derived = 6, 8
	task := &sas.Task{Init: make([]sas.Value, switches+derived)}
	for v := range sas.Var(switches + derived) {
		variable := sas.Variable{Name: fmt.Sprint(v), Values: []string{"off", "on"}}
		if v < switches {
			variable.AxiomLayer = sas.NotDerived
			for value := range sas.Value(2) {
				task.Operators = append(task.Operators, sas.Operator{Name: "set", Effects: []sas.Effect{{Var: v, Old: sas.Any, New: value}}})
			}
		} else {
			task.Goal = append(task.Goal, sas.Fact{Var: v, Value: 1})
		}
		task.Variables = append(task.Variables, variable)
	}
	for i := range 3 * derived {
		axiom := sas.Axiom{Head: task.Goal[i%derived]}
		axiom.Conditions = []sas.Fact{{Var: sas.Var(random.IntN(switches)), Value: sas.Value(random.IntN(2))}}
		for _, member := range random.Perm(derived)[:min(i/2, 1+random.IntN(membersPerAxiom))] {
			axiom.Conditions = append(axiom.Conditions, task.Goal[member])
		}
		task.Axioms = append(task.Axioms, axiom)
	}
	return task
}

func TestRecursionTakesTheLeastFixpoint(t *testing.T) {
	for seed := range uint64(400) {
		walkTogether(t, seed, tangledTask(rand.New(rand.NewPCG(seed, 1)), 1+int(seed%2)))
	}
}
