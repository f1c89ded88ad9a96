package states_test

import (
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

func TestSearchByRegistryMeetsTheReachableStates(t *testing.T) {
	tasks := []*sas.Task{testkit.Tour(3), testkit.Tower(5, 0), testkit.Seating(70, 1)}
	for seed := range uint64(1500) {
		tasks = append(tasks, testkit.AnyTask(seed))
	}
	for i, source := range tasks {
		task, executor := testkit.Compile(t, source), sas.NewExecutor(source)
		actions := task.Actions(task.Kept)
		registry, generator := states.NewPacker(task, func(sat.Lit) bool { return true }).NewRegistry(), states.NewGenerator(task, actions)
		registry.Add(task.Initial)
		state, seen := slices.Clone(task.Initial), map[string]bool{}
		for id := states.ID(0); int(id) < registry.Len(); id++ {
			want := executor.Initial()
			for _, action := range states.Path(id, registry.Origin) {
				want = executor.Apply(want, task.Operator(action))
			}
			if registry.Load(id, state); !slices.Equal(state, testkit.Compiled(task, want)) || seen[testkit.Key(want)] {
				t.Fatalf("task %d: state %d is %v, want %v, once", i, id, state, want)
			}
			if again, isNew := registry.Add(state); again != id || isNew {
				t.Fatalf("task %d: state %d is also %d", i, id, again)
			}
			seen[testkit.Key(want)] = true
			places, _ := generator.AppendApplicable(nil, state)
			for place, action := range actions {
				if applies := source.Operators[task.Operator(action)].Applicable(want); applies != slices.Contains(places, int32(place)) {
					t.Fatalf("task %d, state %d: the generator has %v, but action %d applies: %t", i, id, places, place, applies)
				} else if applies {
					registry.AddSuccessor(state, states.Edge{Parent: id, Action: action})
				}
			}
		}
	}
}

func TestValuesThatNothingReadsShareACode(t *testing.T) {
	source := testkit.Tour(3)
	source.Goal = source.Goal[:1]
	task := testkit.Compile(t, source)
	registry := states.NewPacker(task, task.Read).NewRegistry()
	for _, state := range testkit.Reachable(source) {
		registry.Add(testkit.Compiled(task, state))
	}
	// The walker is in any of nine cells, having entered the first or not.
	if registry.Len() != 18 {
		t.Errorf("%d states, want 18", registry.Len())
	}
}
