package portfolio_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/portfolio"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

func anytime(onPlan func(portfolio.Result) error) portfolio.Options {
	options := portfolio.Defaults()
	options.Anytime, options.OnPlan = true, onPlan
	return options
}

// costlyTask covers every feature. In a quarter of them, some costs are near the highest.
func costlyTask(seed uint64) *sas.Task {
	random := rand.New(rand.NewPCG(seed, 0))
	task := testkit.RandomTask(seed, testkit.Features{ConditionalEffects: seed&1 > 0, Axioms: seed&2 > 0, Costs: seed%5 > 0})
	for i := range task.Operators {
		if seed&12 == 0 && random.IntN(2) == 0 {
			task.Operators[i].Cost = sas.MaxCost - random.Int64N(3)
		}
	}
	return task
}

func TestAnytimeSearchEndsAtDijkstrasCost(t *testing.T) {
	improved := 0
	for seed := range uint64(3000) {
		task := costlyTask(seed)
		_, least, solvable := testkit.CheapestPlan(task)
		if !solvable {
			continue
		}
		var costs []int64
		lower := int64(0)
		options := anytime(func(r portfolio.Result) error {
			cost, err := task.Replay(planOf(r))
			if len(costs) > 0 {
				err = errors.Join(err, testkit.CheckEveryOrder(task, r.Steps))
			}
			if err != nil || cost != r.Value || len(costs) > 0 && cost >= slices.Min(costs) {
				t.Errorf("seed %d: after %d comes a plan said to cost %d, which costs %d, %v", seed, costs, r.Value, cost, err)
			}
			costs = append(costs, cost)
			return nil
		})
		options.Threads, options.Seed = 1+int(seed%3), seed
		options.OnBound = func(r portfolio.Result) {
			if r.Lower <= lower {
				t.Errorf("seed %d: the bound went from %d to %d", seed, lower, r.Lower)
			}
			lower = r.Lower
		}
		if result := run(t, task, options); !result.Optimal() || result.Value != least || lower != least {
			t.Fatalf("seed %d: cost %d, bound %d; want %d", seed, result.Value, lower, least)
		}
		improved += min(len(costs)-1, 1)
	}
	if improved < 100 {
		t.Errorf("only %d first plans were improved", improved)
	}
}

func TestOneThreadRepeatsItsPlans(t *testing.T) {
	var runs [2][][][]int
	for i := range runs {
		run(t, testkit.Tower(9, 2), anytime(func(r portfolio.Result) error { runs[i] = append(runs[i], r.Steps); return nil }))
	}
	if len(runs[0]) < 2 || !reflect.DeepEqual(runs[0], runs[1]) {
		t.Fatalf("%v, then %v", runs[0], runs[1])
	}
}

func TestErrorsEndTheRun(t *testing.T) {
	refused := errors.New("refused")
	if _, err := portfolio.Run(t.Context(), testkit.Tour(5), anytime(func(portfolio.Result) error { return refused })); !errors.Is(err, refused) {
		t.Errorf("got %v, want the listener's error", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := portfolio.Run(ctx, testkit.Tour(9), anytime(func(portfolio.Result) error { cancel(); return nil }))
	if !errors.Is(err, context.Canceled) || result.Status != portfolio.Solved {
		t.Errorf("got status %v and %v, want the plan and the context's error", result.Status, err)
	}
}
