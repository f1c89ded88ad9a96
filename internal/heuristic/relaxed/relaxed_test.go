package relaxed_test

import (
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// fixpoint repeats some operators of a task without axioms until no fact gets cheaper.
func fixpoint(task *sas.Task, operators []int, state sas.State, cost func(int) int64, combine func(a, b int64) int64) map[sas.Fact]int64 {
	costs := map[sas.Fact]int64{}
	for v, value := range state {
		costs[sas.Fact{Var: sas.Var(v), Value: value}] = 0
	}
	for changed := true; changed; {
		changed = false
		for _, i := range operators {
			for _, effect := range task.Operators[i].Effects {
				sum, applies := int64(0), true
				needs := task.Operators[i].AppendPrecondition(slices.Clone(effect.Conditions))
				for k, need := range needs {
					if known, reached := costs[need]; !slices.Contains(needs[:k], need) {
						sum, applies = combine(sum, known), applies && reached
					}
				}
				result := sas.Fact{Var: effect.Var, Value: effect.New}
				if known, reached := costs[result]; applies && (!reached || sum+cost(i) < known) {
					costs[result], changed = sum+cost(i), true
				}
			}
		}
	}
	return costs
}

func unit(int) int64           { return 1 }
func sum(a, b int64) int64     { return a + b }
func dearest(a, b int64) int64 { return max(a, b) }

// eachState visits a few reachable states of many random tasks.
func eachState(t *testing.T, random func(seed uint64) *sas.Task, visit func(seed uint64, task *boolean.Task, state sas.State)) {
	for seed := range uint64(1200) {
		source := random(seed)
		task, reachable := testkit.Compile(t, source), testkit.Reachable(source)
		for i := 0; i < len(reachable); i += 1 + len(reachable)/4 {
			visit(seed, task, reachable[i])
		}
	}
}

func plainTask(seed uint64) *sas.Task { return testkit.RandomTask(seed, testkit.Features{Costs: true}) }

func TestHAddIsTheAdditiveFixpoint(t *testing.T) {
	eachState(t, plainTask, func(seed uint64, task *boolean.Task, state sas.State) {
		// Lengths of 50 take some distances beyond the buckets.
		for _, length := range []int32{1, 50} {
			h := relaxed.NewGraph(task).NewAdditive(slices.Repeat([]int32{length}, len(task.Kept)))
			h.Explore(testkit.Compiled(task, state), nil)
			costs := fixpoint(task.Source, task.Kept, state, unit, sum)
			task.VisitRead(func(fact sas.Fact) {
				want := int32(relaxed.Unreachable)
				if cost, reached := costs[fact]; reached {
					want = int32(cost) * length
				}
				if got := h.Distance[task.Lit(fact)]; got != want {
					t.Fatalf("seed %d: %v is at distance %d, want %d", seed, fact, got, want)
				}
			})
		}
	})
}

func TestHFFCountsARelaxedPlanNoLongerThanHAdd(t *testing.T) {
	eachState(t, plainTask, func(seed uint64, task *boolean.Task, state sas.State) {
		h := relaxed.NewGraph(task).NewAdditive(nil)
		h.Explore(testkit.Compiled(task, state), task.Goal)
		owners, solvable := h.RelaxedPlan(task.Goal)
		var operators []int
		for _, owner := range owners {
			operators = append(operators, h.Operators[owner])
		}
		byAll, byPlan := fixpoint(task.Source, task.Kept, state, unit, sum), fixpoint(task.Source, operators, state, unit, sum)
		hAdd, reachable, planned := int64(0), true, true
		for _, goal := range task.Source.Goal {
			cost, reached := byAll[goal]
			_, byItself := byPlan[goal]
			hAdd, reachable, planned = hAdd+cost, reachable && reached, planned && byItself
		}
		if solvable != reachable || solvable && (!planned || int64(len(owners)) > hAdd) {
			t.Fatalf("seed %d: got the relaxed plan %v (%t); h^add is %d (%t)", seed, operators, solvable, hAdd, reachable)
		}
	})
}

// The searches drop a state without a relaxed plan.
func TestOnlyADeadEndHasNoRelaxedPlan(t *testing.T) {
	deadEnds := 0
	eachState(t, testkit.AnyTask, func(seed uint64, task *boolean.Task, state sas.State) {
		h := relaxed.NewGraph(task).NewAdditive(nil)
		h.Explore(testkit.Compiled(task, state), task.Goal)
		owners, found := h.RelaxedPlan(task.Goal)
		plan, solvable := testkit.ShortestPlan(testkit.From(task.Source, state))
		if !found {
			deadEnds++
		}
		if solvable && (!found || (len(owners) == 0) != (len(plan) == 0)) {
			t.Fatalf("seed %d: the relaxed plan is %v (%t), and a shortest plan %v", seed, owners, found, plan)
		}
	})
	if deadEnds < 100 {
		t.Errorf("only %d dead ends were recognised", deadEnds)
	}
}

func lmCut(task *boolean.Task, state sas.State) (h *relaxed.LMCut, shares []relaxed.Share) {
	var costs []int64
	for _, operator := range task.Kept {
		costs = append(costs, task.Source.Cost(operator))
	}
	h = relaxed.NewGraph(task).NewLMCut(task.Goal, true)
	return h, h.Complete(testkit.Compiled(task, state), costs, nil)
}

func TestLMCutIsAtLeastHMax(t *testing.T) {
	above := 0
	eachState(t, plainTask, func(seed uint64, task *boolean.Task, state sas.State) {
		costs, hMax := fixpoint(task.Source, task.Kept, state, task.Source.Cost, dearest), int64(0)
		for _, goal := range task.Source.Goal {
			cost, reached := costs[goal]
			if hMax = max(hMax, cost); !reached {
				hMax = relaxed.Infinite
			}
		}
		if _, shares := lmCut(task, state); relaxed.Total(shares) < hMax {
			t.Fatalf("seed %d: LM-cut is %d, and h^max %d", seed, relaxed.Total(shares), hMax)
		} else if relaxed.Total(shares) > hMax {
			above++
		}
	})
	if above < 50 {
		t.Errorf("LM-cut beat h^max only %d times", above)
	}
}

func TestLMCutIsAdmissibleAndFindsLandmarks(t *testing.T) {
	eachState(t, testkit.AnyTask, func(seed uint64, task *boolean.Task, state sas.State) {
		h, shares := lmCut(task, state)
		here := testkit.From(task.Source, state)
		if _, least, solvable := testkit.CheapestPlan(here); solvable && relaxed.Total(shares) > least {
			t.Fatalf("seed %d: LM-cut is %d, but a plan costs %d", seed, relaxed.Total(shares), least)
		}
		for _, share := range shares {
			without := *here
			without.Operators = nil
			for i, operator := range here.Operators {
				if !slices.ContainsFunc(h.Owners(share.Landmark), func(owner int32) bool { return h.Operators[owner] == i }) {
					without.Operators = append(without.Operators, operator)
				}
			}
			holds := func(lit sat.Lit) bool { return task.Holds(testkit.Compiled(task, state), lit) }
			if plan, solvable := testkit.ShortestPlan(&without); solvable || slices.ContainsFunc(h.Zone(share.Landmark), holds) {
				t.Fatalf("seed %d: %v avoids a landmark, or the state is in its zone", seed, plan)
			}
		}
	})
}
