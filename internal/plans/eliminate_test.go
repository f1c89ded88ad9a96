package plans_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/plans"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

func eliminate(task *boolean.Task, steps [][]sat.Var) [][]sat.Var {
	steps, _ = plans.Eliminate(task, steps, 0, 1<<22)
	return steps
}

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
		for _, action := range slices.Concat(eliminate(task, steps)...) {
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

// march is like wander, with as many actions in a step as the checker lets share it.
func march(task *boolean.Task, random *rand.Rand) (steps [][]sat.Var, arrived bool) {
	aimless := *task.Source
	aimless.Goal = nil
	state, actions := slices.Clone(task.Initial), int(task.FirstTrigger-task.FirstAction)
	for len(steps) < 12 && (len(steps) < 3 || !task.HoldAll(state, task.Goal)) {
		steps = append(steps, nil)
		step := &steps[len(steps)-1]
		for _, i := range random.Perm(actions)[:min(actions, 6)] {
			*step = append(*step, task.FirstAction+sat.Var(i))
			if cert.CheckSteps(&aimless, operators(task, steps)) == nil {
				task.Apply(state, task.FirstAction+sat.Var(i))
			} else {
				*step = (*step)[:len(*step)-1]
			}
		}
	}
	return steps, task.HoldAll(state, task.Goal)
}

func operators(task *boolean.Task, steps [][]sat.Var) [][]int {
	indices := make([][]int, len(steps))
	for i, step := range steps {
		for _, action := range step {
			indices[i] = append(indices[i], task.Operator(action))
		}
	}
	return indices
}

func TestParallelStepsStayParallel(t *testing.T) {
	dropped := 0
	for seed := range uint64(8000) {
		source := testkit.RandomTask(seed, testkit.Features{ConditionalEffects: seed&1 != 0})
		task, err := boolean.Compile(t.Context(), source)
		if err != nil {
			t.Fatal(err)
		}
		steps, arrived := march(task, rand.New(rand.NewPCG(seed, 0)))
		if !arrived {
			continue
		}
		shorter := eliminate(task, steps)
		if err := testkit.CheckEveryOrder(source, operators(task, shorter)); err != nil {
			t.Errorf("seed %d: %v became %v: %v", seed, steps, shorter, err)
		}
		dropped += len(slices.Concat(steps...)) - len(slices.Concat(shorter...))
	}
	if dropped < 4000 {
		t.Errorf("only %d actions were dropped", dropped)
	}
}

func TestDeorderedStepsExecuteInAnyOrder(t *testing.T) {
	shared := 0
	for seed := range uint64(4000) {
		source := testkit.RandomTask(seed, testkit.Features{ConditionalEffects: seed&1 != 0, Axioms: seed&2 != 0})
		task := testkit.Compile(t, source)
		walk, arrived := wander(task, rand.New(rand.NewPCG(seed, 0)))
		if !arrived {
			continue
		}
		steps := operators(task, plans.Steps(task, slices.Concat(walk...)))
		if slices.ContainsFunc(steps, func(step []int) bool { return len(step) > 5 }) {
			continue // too many orders
		}
		err := testkit.CheckEveryOrder(source, steps)
		if err == nil && len(source.Axioms) == 0 {
			err = cert.CheckSteps(source, steps)
		}
		if err != nil {
			t.Fatalf("seed %d: %v became %v: %v", seed, walk, steps, err)
		}
		shared += len(walk) - len(steps)
	}
	if shared < 1000 {
		t.Errorf("only %d actions share a step", shared)
	}
}
