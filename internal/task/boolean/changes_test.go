package boolean_test

import (
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sat"
)

func TestChangesAreTheDifferenceThatAnActionMakes(t *testing.T) {
	for seed := range uint64(1000) {
		source := testkit.AnyTask(seed)
		task := testkit.Compile(t, source)
		for _, reached := range testkit.Reachable(source) {
			state := testkit.Compiled(task, reached)
			for action := task.FirstAction; action < task.FirstTrigger; action++ {
				after := slices.Clone(state)
				task.Apply(after, action)
				want := slices.DeleteFunc(after[:task.Domains.Len()], func(value sat.Lit) bool { return task.Holds(state, value) })
				if got := task.AppendChanges(nil, state, action); !slices.Equal(slices.Sorted(slices.Values(got)), want) {
					t.Fatalf("seed %d, state %v, action %d: got %v, want %v", seed, state, action, got, want)
				}
			}
		}
	}
}
