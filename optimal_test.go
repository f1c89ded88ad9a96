package strata_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/sat"
)

func TestAnUnfinishedProofLeavesItsPlanAndBound(t *testing.T) {
	task, err := strata.Load(t.Context(), "testdata/tasks/courier/p03.pddl")
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := task.Plan(ctx, strata.Options{Optimal: "cost", Events: func(event strata.Event) {
		if strings.Contains(event.Detail, "best") {
			if want := fmt.Sprintf("cost at least %d, best %d", event.LowerCost, event.Cost); event.Detail != want {
				t.Errorf("the event says %q, but its fields %q", event.Detail, want)
			}
			cancel()
		}
	}})
	if err != nil || result.Status != strata.Solved || result.Optimal != "" || result.LowerBound <= 0 || result.LowerBound >= result.Cost {
		t.Fatalf("got %v, status %q, optimal %q, bound %d, cost %d", err, result.Status, result.Optimal, result.LowerBound, result.Cost)
	}
	if cost, err := task.Validate(t.Context(), result.Plan); err != nil || cost != result.Cost {
		t.Errorf("the plan costs %d, %v; want %d", cost, err, result.Cost)
	}
}

func TestAnOptimalSearchTellsOfEachBetterPlan(t *testing.T) {
	task, err := strata.Load(t.Context(), "testdata/tasks/kitchen/p02.pddl")
	if err != nil {
		t.Fatal(err)
	}
	var costs []int64
	result, err := task.Plan(t.Context(), strata.Options{Optimal: "cost", Plans: func(plan strata.Result) {
		if cost, err := task.Validate(t.Context(), plan.Plan); err != nil || cost != plan.Cost || len(costs) > 0 && cost >= costs[len(costs)-1] {
			t.Errorf("after the costs %v, a plan said to cost %d costs %d, %v", costs, plan.Cost, cost, err)
		}
		if plan.LowerCost != plan.LowerBound || plan.LowerCost <= 0 {
			t.Errorf("the bound is %d, but the lower cost %d", plan.LowerBound, plan.LowerCost)
		}
		costs = append(costs, plan.Cost)
	}})
	if err != nil || len(costs) == 0 || costs[len(costs)-1] != result.Cost {
		t.Errorf("got cost %d, %v after the costs %v", result.Cost, err, costs)
	}
}

func TestAProofOfFewestStepsReportsItsHorizons(t *testing.T) {
	task, err := strata.Load(t.Context(), "testdata/tasks/sas/door.sas")
	if err != nil {
		t.Fatal(err)
	}
	result, err := task.Plan(t.Context(), strata.Options{Optimal: "steps"})
	if err != nil || len(result.Steps) != 5 || len(result.Horizons) < 5 {
		t.Fatalf("got %v, %d steps and the horizons %v", err, len(result.Steps), result.Horizons)
	}
	for steps, h := range result.Horizons {
		if h.Steps != steps || (h.Outcome == sat.Unsatisfiable) != (steps < 5) {
			t.Errorf("entry %d is %+v; want those below 5 refuted, in order", steps, h)
		}
	}
}

func TestAnOptimalPlanKeepsToTheSequentialEncoding(t *testing.T) {
	task, err := strata.Load(t.Context(), "testdata/tasks/kitchen/p01.pddl")
	if err != nil {
		t.Fatal(err)
	}
	for encoding, wantParallel := range map[encoder.Encoding]bool{encoder.Default: true, encoder.Sequential: false} {
		result, err := task.Plan(t.Context(), strata.Options{Optimal: "cost", Encoding: encoding})
		if err != nil || len(result.Steps) < len(result.Plan) != wantParallel {
			t.Errorf("%v: got the steps %v, %v", encoding, result.Steps, err)
		}
	}
}

func TestAnUnsolvableTaskHasNoBound(t *testing.T) {
	task, err := strata.Load(t.Context(), "testdata/certificates/three.pddl")
	if err != nil {
		t.Fatal(err)
	}
	result, err := task.Plan(t.Context(), strata.Options{Optimal: "cost"})
	if err != nil || result.Status != strata.Unsolvable || result.LowerBound != 0 || result.LowerCost != 0 {
		t.Errorf("got %v, status %q, and the bounds %d and %d", err, result.Status, result.LowerBound, result.LowerCost)
	}
}
