package strata_test

import (
	"context"
	"strings"
	"testing"

	"github.com/strata-planner/strata"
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
