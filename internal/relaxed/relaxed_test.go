package relaxed_test

import (
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

func compile(t *testing.T, source *sas.Task) *boolean.Task {
	t.Helper()
	task, err := boolean.Compile(t.Context(), source)
	if err != nil {
		t.Fatal(err)
	}
	return task
}

// additiveDistances repeats every action until nothing gets closer.
func additiveDistances(task *boolean.Task) map[sat.Lit]int32 {
	distances := map[sat.Lit]int32{}
	for _, value := range task.Initial {
		distances[value] = 0
	}
	for changed := true; changed; {
		changed = false
		for action := task.FirstAction; action < task.FirstTrigger; action++ {
			sum, applies := int32(1), true
			for _, condition := range task.Conditions(action) {
				distance, reached := distances[condition]
				sum, applies = sum+distance, applies && reached
			}
			for _, value := range task.Effects(action) {
				if known, reached := distances[value]; applies && (!reached || sum < known) {
					distances[value], changed = sum, true
				}
			}
		}
	}
	return distances
}

func TestDistancesAreAdditive(t *testing.T) {
	for seed := range uint64(1000) {
		task := compile(t, testkit.RandomTask(seed, testkit.Features{}))
		got := relaxed.NewGraph(task).InitialDistances()
		for value, want := range additiveDistances(task) {
			if got[value] != want {
				t.Fatalf("seed %d: %v is at distance %d, want %d", seed, value, got[value], want)
			}
		}
	}
}

// Goal-by-goal search drops a state without a relaxed plan.
func TestOnlyADeadEndHasNoRelaxedPlan(t *testing.T) {
	deadEnds := 0
	for seed := range uint64(2000) {
		source := testkit.RandomTask(seed, testkit.Features{ConditionalEffects: seed&1 != 0, Axioms: seed&2 != 0})
		task := compile(t, source)
		plan, solvable := testkit.ShortestPlan(source)
		explorer, state := relaxed.NewGraph(task).NewExplorer(), slices.Clone(task.Initial)
		for done := 0; done <= len(plan); done++ {
			explorer.Explore(state)
			switch length := explorer.PlanLength(task.Goal); {
			case length == relaxed.Unreachable && !solvable:
				deadEnds++
			case length == relaxed.Unreachable, solvable && (length == 0) != (done == len(plan)):
				t.Fatalf("seed %d: the relaxed plan has length %d after %d actions of %v", seed, length, done, plan)
			}
			if done < len(plan) {
				action, kept := task.Action(plan[done])
				if !kept {
					t.Fatalf("seed %d: operator %d of a shortest plan was pruned", seed, plan[done])
				}
				task.Apply(state, action)
			}
		}
	}
	if deadEnds < 100 {
		t.Errorf("only %d dead ends were recognised", deadEnds)
	}
}
