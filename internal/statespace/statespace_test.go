package statespace_test

import (
	"context"
	"testing"

	"github.com/strata-planner/strata/internal/statespace"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

func randomTask(t *testing.T, seed uint64) (*sas.Task, statespace.Options) {
	t.Helper()
	task := testkit.RandomTask(seed, testkit.Features{Costs: true, ConditionalEffects: seed%2 == 0, Axioms: seed%3 == 0})
	invariants, err := analysis.Analyze(t.Context(), task)
	if err != nil {
		t.Fatal(err)
	}
	return task, statespace.Options{Operators: invariants.Relevant()}
}

func finish(t *testing.T, work func(context.Context, int64) (statespace.Outcome, int64)) statespace.Outcome {
	for {
		if outcome, _ := work(t.Context(), 50); outcome != statespace.Open {
			return outcome
		}
	}
}

func TestBoundsAgreeWithDijkstra(t *testing.T) {
	for seed := range uint64(3000) {
		task, options := randomTask(t, seed)
		_, want, solvable := testkit.CheapestPlan(task)
		var plan sas.Plan
		options.OnPlan = func(found sas.Plan, _ int64) { plan = found }
		options.OnBound = func(lower int64) {
			if solvable && lower > want {
				t.Fatalf("seed %d: bound %d, but a plan costs %d", seed, lower, want)
			}
		}
		bounder := statespace.NewBounder(task, options)
		outcome := finish(t, bounder.Work)
		if !solvable {
			if outcome != statespace.Unsolvable {
				t.Fatalf("seed %d: outcome %d on an unsolvable task", seed, outcome)
			}
			continue
		}
		if cost, err := task.Replay(plan); outcome != statespace.Solved || err != nil || cost != want || bounder.Lower() != want {
			t.Fatalf("seed %d: outcome %d, cost %d (%v), bound %d; want %d", seed, outcome, cost, err, bounder.Lower(), want)
		}
	}
}

func TestKnownPlanEndsTheWork(t *testing.T) {
	for seed := range uint64(500) {
		task, options := randomTask(t, seed)
		_, want, solvable := testkit.CheapestPlan(task)
		if !solvable {
			continue
		}
		options.OnPlan = func(sas.Plan, int64) { t.Fatalf("seed %d: a plan that is no better", seed) }
		bounder := statespace.NewBounder(task, options)
		bounder.Tighten(want)
		if outcome := finish(t, bounder.Work); outcome != statespace.Solved || bounder.Lower() != want {
			t.Fatalf("seed %d: outcome %d, bound %d; want %d", seed, outcome, bounder.Lower(), want)
		}
	}
}

func TestClosureAgreesWithBreadthFirstSearch(t *testing.T) {
	for seed := range uint64(3000) {
		task, options := randomTask(t, seed)
		want, solvable := testkit.ShortestPlan(task)
		closure := statespace.NewClosure(task, options)
		outcome := finish(t, closure.Work)
		_, err := task.Replay(closure.Plan())
		if solvable && (outcome != statespace.Solved || err != nil || len(closure.Plan()) != len(want)) || !solvable && outcome != statespace.Unsolvable {
			t.Fatalf("seed %d: outcome %d, plan %v (%v); want %v, solvable: %t", seed, outcome, closure.Plan(), err, want, solvable)
		}
	}
}

func TestAnEndedContextPutsOffTheIndexing(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	task, options := randomTask(t, 1)
	if _, _, solvable := testkit.CheapestPlan(task); !solvable || len(options.Operators) == 0 {
		t.Fatal("the task needs a plan and operators")
	}
	for _, work := range []func(context.Context, int64) (statespace.Outcome, int64){
		statespace.NewBounder(task, options).Work, statespace.NewClosure(task, options).Work,
	} {
		if outcome, ticks := work(ended, 50); outcome != statespace.Open || ticks != 0 {
			t.Errorf("got outcome %d after %d ticks", outcome, ticks)
		}
		if outcome := finish(t, work); outcome != statespace.Solved {
			t.Errorf("afterwards: outcome %d", outcome)
		}
	}
}
