package testkit

import (
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sas"
)

// Compile fails the test on an error.
func Compile(t testing.TB, source *sas.Task) *boolean.Task {
	t.Helper()
	task, err := boolean.Compile(t.Context(), source)
	if err != nil {
		t.Fatal(err)
	}
	return task
}

// Compiled translates a reachable state of a task's source.
func Compiled(task *boolean.Task, state sas.State) boolean.State {
	compiled := slices.Clone(task.Initial)
	for v, value := range state {
		if lit := task.Lit(sas.Fact{Var: sas.Var(v), Value: value}); lit.Var() < task.FirstGate && !task.Source.Variables[v].Derived() {
			compiled[task.Slot(lit)] = lit
		}
	}
	task.Derive(compiled)
	return compiled
}

// From returns a task with another initial state, which may hold derived values.
func From(task *sas.Task, state sas.State) *sas.Task {
	other := *task
	other.Init = slices.Clone(state)
	for v := range task.Variables {
		if task.Variables[v].Derived() {
			other.Init[v] = task.Init[v]
		}
	}
	return &other
}

// AnyTask is a random task with the features that the seed's low bits choose.
func AnyTask(seed uint64) *sas.Task {
	return RandomTask(seed, Features{ConditionalEffects: seed&1 != 0, Axioms: seed&2 != 0, Costs: seed&4 != 0})
}
