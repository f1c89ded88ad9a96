package analysis_test

import (
	"math/rand/v2"
	"testing"

	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

func features(seed uint64) testkit.Features {
	return testkit.Features{ConditionalEffects: seed&1 != 0, Axioms: seed&2 != 0}
}

// addRandomHints adds mutex groups, most of them false.
func addRandomHints(task *sas.Task, random *rand.Rand) {
	for range 20 {
		var group []sas.Fact
		for range 2 + random.IntN(2) {
			v := random.IntN(len(task.Variables))
			group = append(group, sas.Fact{Var: sas.Var(v), Value: sas.Value(random.IntN(len(task.Variables[v].Values)))})
		}
		task.Mutexes = append(task.Mutexes, group)
	}
}

func TestInvariantsHoldInEveryReachableState(t *testing.T) {
	pairs, groups := 0, 0
	for seed := range uint64(3000) {
		task := testkit.RandomTask(seed, features(seed))
		addRandomHints(task, rand.New(rand.NewPCG(seed, 0)))
		inv, err := analysis.AnalyzeWithin(t.Context(), task, []int64{analysis.PairEffort, 0}[seed/4%2])
		if err != nil {
			t.Fatal(err)
		}
		groups += len(inv.Groups())
		for _, state := range testkit.Reachable(task) {
			for v, value := range state {
				if !inv.Reachable(sas.Fact{Var: sas.Var(v), Value: value}) {
					t.Fatalf("seed %d: variable %d does reach value %d", seed, v, value)
				}
			}
			for i := range task.Operators {
				if task.Operators[i].Applicable(state) && !inv.Applicable(i) {
					t.Fatalf("seed %d: operator %d is applicable", seed, i)
				}
			}
			for a, b := range inv.Pairs() {
				if pairs++; state.Holds([]sas.Fact{a, b}) || !inv.Mutex(a, b) {
					t.Fatalf("seed %d: %v and %v are no mutex", seed, a, b)
				}
			}
			for _, group := range inv.Groups() {
				held := 0
				for i := range group {
					if state.Holds(group[i : i+1]) {
						held++
					}
				}
				if held > 1 {
					t.Fatalf("seed %d: %d facts of %v hold", seed, held, group)
				}
			}
		}
	}
	if pairs < 1000 || groups < 1000 {
		t.Errorf("only %d pairs and %d groups were checked", pairs, groups)
	}
}

func TestRelevantOperatorsKeepTheShortestPlan(t *testing.T) {
	dropped := 0
	for seed := range uint64(2000) {
		task := testkit.RandomTask(seed, features(seed))
		inv, err := analysis.Analyze(t.Context(), task)
		if err != nil {
			t.Fatal(err)
		}
		pruned := *task
		pruned.Operators = nil
		for _, i := range inv.Relevant() {
			pruned.Operators = append(pruned.Operators, task.Operators[i])
		}
		dropped += len(task.Operators) - len(pruned.Operators)
		want, solvable := testkit.ShortestPlan(task)
		if got, ok := testkit.ShortestPlan(&pruned); ok != solvable || len(got) != len(want) {
			t.Fatalf("seed %d: got %v, want the length of %v", seed, got, want)
		}
	}
	if dropped == 0 {
		t.Error("no operator was dropped")
	}
}
