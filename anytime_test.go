package strata

import (
	"context"
	"slices"
	"testing"

	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/internal/testkit"
)

func TestAnytimeAgreesWithDijkstra(t *testing.T) {
	improved := 0
	for seed := range uint64(300) {
		ground := testkit.RandomTask(seed, testkit.Features{ConditionalEffects: true, Axioms: seed%2 == 0, Costs: true})
		_, least, solvable := testkit.CheapestPlan(ground)
		task, err := FromSAS(ground)
		if err != nil {
			t.Fatal(err)
		} else if !solvable {
			continue
		}
		options := Options{Seed: seed, Encoding: []encoder.Encoding{encoder.Exists, encoder.Forall, encoder.Sequential}[seed%3]}
		plain, err := task.Plan(t.Context(), options)
		if err != nil {
			t.Fatal(err)
		}
		var stream []Result
		options.Anytime, options.Plans = true, func(r Result) { stream = append(stream, r) }
		result, err := task.Plan(t.Context(), options)
		if err != nil || result.Cost != least || result.LowerCost != least || result.Optimal != "cost" {
			t.Fatalf("seed %d: %+v, %v; want the cost %d", seed, result, err, least)
		}
		if !slices.Equal(stream[0].Plan, plain.Plan) || !slices.Equal(stream[len(stream)-1].Plan, result.Plan) {
			t.Fatalf("seed %d: the stream %v does not lead from %v to %v", seed, stream, plain.Plan, result.Plan)
		}
		for i, r := range stream {
			if i > 0 && r.Cost >= stream[i-1].Cost || r.LowerCost > least || !slices.Equal(slices.Concat(r.Steps...), r.Plan) ||
				options.Encoding == encoder.Sequential && len(r.Steps) != len(r.Plan) {
				t.Fatalf("seed %d: plan %d of %+v is wrong", seed, i+1, stream)
			}
		}
		improved += min(len(stream)-1, 1)
	}
	if improved < 10 {
		t.Errorf("only %d first plans could be improved", improved)
	}
}

func TestAnytimeReturnsTheBestPlanWhenItsContextEnds(t *testing.T) {
	task := load(t, "courier/p03.pddl")
	for _, plans := range []int{1, 3} {
		ctx, cancel := context.WithCancel(t.Context())
		var costs []int64
		result, err := task.Plan(ctx, Options{Anytime: true, Plans: func(r Result) {
			clear(r.Plan) // the listener owns what it gets
			if costs = append(costs, r.Cost); len(costs) == plans {
				cancel()
			}
		}})
		cancel()
		if err != nil || result.Status != Solved || result.Optimal != "" || len(costs) != plans || result.Cost != costs[plans-1] {
			t.Fatalf("after the costs %v: %+v, %v", costs, result, err)
		}
		if cost, err := task.Validate(t.Context(), result.Plan); cost != result.Cost || err != nil {
			t.Errorf("the plan costs %d, %v; want %d", cost, err, result.Cost)
		}
	}
}
