package shorten_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/boolean"
	"github.com/strata-planner/strata/internal/shorten"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// wander takes random actions, one a step, until it stumbles on the goal.
func wander(task *boolean.Task, random *rand.Rand) (steps [][]sat.Var, arrived bool) {
	state := slices.Clone(task.Initial)
	for range 200 {
		if task.FirstAction == task.FirstTrigger || len(steps) > 5 && task.HoldAll(state, task.Goal) {
			break
		}
		action := task.FirstAction + sat.Var(random.IntN(int(task.FirstTrigger-task.FirstAction)))
		if task.HoldAll(state, task.Conditions(action)) {
			task.Apply(state, action)
			steps = append(steps, []sat.Var{action})
		}
	}
	return steps, task.HoldAll(state, task.Goal)
}

func TestLeavesAPlanWithNoActionToSpare(t *testing.T) {
	dropped := 0
	for seed := range uint64(1000) {
		source := testkit.RandomTask(seed, testkit.Features{ConditionalEffects: seed&1 != 0, Axioms: seed&2 != 0})
		task, err := boolean.Compile(t.Context(), source)
		if err != nil {
			t.Fatal(err)
		}
		steps, arrived := wander(task, rand.New(rand.NewPCG(seed, 0)))
		var plan sas.Plan
		for _, action := range slices.Concat(shorten.Steps(task, steps)...) {
			plan = append(plan, task.Operator(action))
		}
		if _, err := source.Replay(plan); (err == nil) != arrived {
			t.Fatalf("seed %d: the walk arrived: %v; the result: %v", seed, arrived, err)
		}
		for i := 0; arrived && i < len(plan); i++ {
			if _, err := source.Replay(slices.Delete(slices.Clone(plan), i, i+1)); err == nil {
				t.Fatalf("seed %d: action %d of %v is redundant", seed, i, plan)
			}
		}
		dropped += len(steps) - len(plan)
	}
	if dropped < 1000 {
		t.Errorf("only %d actions were dropped", dropped)
	}
}
