package portfolio_test

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/portfolio"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

func randomTask(seed uint64) *sas.Task {
	return testkit.RandomTask(seed, testkit.Features{ConditionalEffects: seed&1 != 0, Axioms: seed&2 != 0})
}

func planOf(result portfolio.Result) []int { return slices.Concat(result.Steps...) }

// run fails the test if the search does not end by itself.
func run(t *testing.T, task *sas.Task, options portfolio.Options) portfolio.Result {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	result, err := portfolio.Run(ctx, task, options)
	if err != nil {
		t.Fatalf("%+v: %v", options, err)
	}
	return result
}

func TestEveryStrategySolvesWhatIsSolvable(t *testing.T) {
	for seed := range uint64(1200) {
		task := randomTask(seed)
		shortest, solvable := testkit.ShortestPlan(task)
		if !solvable {
			continue
		}
		for _, strategy := range []portfolio.Strategy{portfolio.Portfolio, portfolio.Mixed, portfolio.WholePlan, portfolio.GoalByGoal} {
			options := portfolio.Defaults()
			options.Strategy, options.Seed, options.Threads = strategy, seed, 1+int(seed%3)
			options.Encoding = []encode.Encoding{encode.Exists, encode.Forall, encode.Sequential}[seed/4%3]
			result := run(t, task, options)
			if _, err := task.Replay(planOf(result)); err != nil || result.Status != portfolio.Solved || len(planOf(result)) < len(shortest) {
				t.Fatalf("seed %d, %v: status %v, plan %v: %v", seed, strategy, result.Status, planOf(result), err)
			}
		}
	}
}

func TestALinearScheduleFindsTheFewestActions(t *testing.T) {
	const longest = 6
	for seed := range uint64(600) {
		task := randomTask(seed)
		options := portfolio.Defaults()
		options.Encoding, options.Schedule, options.MaxHorizon = encode.Sequential, horizon.Linear{Step: 1}, longest
		result := run(t, task, options)
		shortest, solvable := testkit.ShortestPlan(task)
		status, lower := portfolio.Solved, len(shortest)
		if !solvable || len(shortest) > longest {
			status, lower, shortest = portfolio.NoPlanWithinHorizon, longest+1, nil
		}
		if result.Status != status || result.LowerHorizon != lower || len(planOf(result)) != len(shortest) {
			t.Fatalf("seed %d: got %+v, want status %v and bound %d", seed, result, status, lower)
		}
	}
}

func TestOneThreadAndOneSeedGiveOnePlan(t *testing.T) {
	task, options := testkit.Tour(12), portfolio.Defaults()
	first := planOf(run(t, task, options))
	if again := planOf(run(t, task, options)); !slices.Equal(first, again) {
		t.Errorf("two runs differ:\n%v\n%v", first, again)
	}
	options.Seed++
	if other := planOf(run(t, task, options)); slices.Equal(first, other) {
		t.Error("the seed changes nothing")
	}
}

func TestASmallMemoryBudgetStillFindsPlans(t *testing.T) {
	for _, strategy := range []portfolio.Strategy{portfolio.Mixed, portfolio.WholePlan} {
		options := portfolio.Defaults()
		options.Strategy, options.MemoryBudget = strategy, 1
		if result := run(t, testkit.Tour(3), options); result.Status != portfolio.Solved {
			t.Errorf("%v: status %v", strategy, result.Status)
		}
	}
}

func TestCancellationEndsEveryThread(t *testing.T) {
	task := testkit.Counter(60)
	for threads := 1; threads <= 3; threads++ {
		ctx, cancel := context.WithCancel(t.Context())
		options := portfolio.Defaults()
		options.Threads, options.OnProgress = threads, func(portfolio.Progress) { cancel() }
		if result, err := portfolio.Run(ctx, task, options); !errors.Is(err, context.Canceled) || result.Status != portfolio.Stopped {
			t.Errorf("%d threads: status %v, error %v", threads, result.Status, err)
		}
	}
}

// agreeable calls every formula satisfiable with every variable false.
type agreeable struct{ sat.Solver }

func (agreeable) Add(...sat.Lit)         {}
func (agreeable) Value(lit sat.Lit) bool { return lit.Negative() }
func (agreeable) Conflicts() int64       { return 0 }
func (agreeable) Close() error           { return nil }
func (agreeable) Solve(context.Context, []sat.Lit, sat.Budget) (sat.Status, error) {
	return sat.Satisfiable, nil
}

func TestAWrongModelIsNeverAPlan(t *testing.T) {
	options := portfolio.Defaults()
	options.NewSolver = func() (sat.Solver, error) { return agreeable{}, nil }
	result, err := portfolio.Run(t.Context(), testkit.Tour(2), options)
	var planError *sas.PlanError
	if !errors.As(err, &planError) || result.Status != portfolio.Stopped || result.Steps != nil {
		t.Errorf("got %+v and error %v", result, err)
	}
}

// impossibleTour has far too many states to list. No cell may be entered twice, a tour
// alternates between the colours of a chessboard, and this board has more of one.
func impossibleTour() *sas.Task {
	task := testkit.Tour(9)
	for i := range task.Operators {
		task.Operators[i].Effects[1].Old = 0
	}
	return task
}

func TestAProofOfUnsolvabilityAnswersEveryQuestion(t *testing.T) {
	for threads := 1; threads <= 2; threads++ {
		options := portfolio.Defaults()
		options.Threads = threads
		if result := run(t, impossibleTour(), options); result.Status != portfolio.Unsolvable || result.Engine != "exhaustive" {
			t.Errorf("%d threads: got %+v", threads, result)
		}
		options.MaxHorizon = 300
		if result := run(t, impossibleTour(), options); result.Status != portfolio.NoPlanWithinHorizon || result.LowerHorizon != 301 {
			t.Errorf("%d threads, bounded: got %+v", threads, result)
		}
	}
}

func TestPlansComeFromWhatTheUserNames(t *testing.T) {
	for _, test := range []struct {
		engines []string
		change  func(*portfolio.Options)
	}{
		{[]string{"whole"}, func(o *portfolio.Options) { o.Strategy = portfolio.WholePlan }},
		{[]string{"whole"}, func(o *portfolio.Options) { o.Schedule = horizon.Linear{} }},
		{[]string{"goals"}, func(o *portfolio.Options) { o.Strategy = portfolio.GoalByGoal }},
		{[]string{"whole", "goals"}, func(o *portfolio.Options) { o.Strategy = portfolio.Mixed }},
	} {
		options := portfolio.Defaults()
		test.change(&options)
		if result := run(t, testkit.Counter(8), options); !slices.Contains(test.engines, result.Engine) {
			t.Errorf("the plan is by %q, want one of %q", result.Engine, test.engines)
		}
	}
}

func TestAnotherEnginesPlanCountsOnlyWithinTheHorizon(t *testing.T) {
	options := portfolio.Defaults()
	options.MaxHorizon = 1<<11 - 1
	if result := run(t, testkit.Counter(11), options); result.Status != portfolio.Solved || result.Engine == "whole" {
		t.Errorf("with room for the plan: got status %v by %q", result.Status, result.Engine)
	}
	options.MaxHorizon = 1<<8 - 2
	if result := run(t, testkit.Counter(8), options); result.Status != portfolio.NoPlanWithinHorizon {
		t.Errorf("one step short: got status %v by %q", result.Status, result.Engine)
	}
}

func TestOnlyUnsolvableTasksAreCertifiedSo(t *testing.T) {
	kinds, options := map[cert.Kind]int{}, portfolio.Defaults()
	options.Certificate = filepath.Join(t.TempDir(), "certificate")
	for seed := range uint64(300) {
		task := testkit.RandomTask(seed, testkit.Features{ConditionalEffects: seed%2 == 1})
		result := run(t, task, options)
		if _, solvable := testkit.ShortestPlan(task); solvable != (result.Status == portfolio.Solved) {
			t.Fatalf("seed %d: got %+v, but solvable is %t", seed, result, solvable)
		} else if !solvable {
			kinds[verify(t, task, options.Certificate).Kind]++
		}
	}
	if kinds[cert.GoalExcluded] < 20 || kinds[cert.NoPlanWithin] > 0 {
		t.Errorf("the certificates of unsolvable tasks claim %v", kinds)
	}
}

// The guard of the default's strength that needs no outside files. Each budget is about
// three times what the task takes.
func TestTheDefaultSolvesGeneratedTasksWithinACountedEffort(t *testing.T) {
	for _, test := range []struct {
		name   string
		task   *sas.Task
		budget engine.Ticks
	}{
		{"tour", testkit.Tour(20), 2e7},
		{"counter", testkit.Counter(12), 6e6},
		{"seating", testkit.Seating(40, 40), 4e6},
		{"tower", testkit.Tower(14, 1), 9e6},
		{"tiles", testkit.Tiles(3, 1), 6e6},
	} {
		if result := run(t, test.task, portfolio.Defaults()); result.Status != portfolio.Solved || result.Ticks > test.budget {
			t.Errorf("%s: status %v after %d ticks, want a plan within %d", test.name, result.Status, result.Ticks, test.budget)
		}
	}
}
