package search_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/search"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

func randomTask(seed uint64) *sas.Task {
	return testkit.RandomTask(seed, testkit.Features{ConditionalEffects: seed&1 != 0, Axioms: seed&2 != 0})
}

// run fails the test if the search does not end by itself.
func run(t *testing.T, task *sas.Task, options search.Options) search.Result {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	result, err := search.Run(ctx, task, options)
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
		for _, strategy := range []search.Strategy{search.Mixed, search.WholePlan, search.GoalByGoal} {
			options := search.Defaults()
			options.Strategy, options.Seed, options.Threads = strategy, seed, 1+int(seed%3)
			options.Encoding = []encode.Encoding{encode.Exists, encode.Forall, encode.Sequential}[seed/4%3]
			result := run(t, task, options)
			if _, err := task.Replay(result.Plan); err != nil || result.Status != search.Solved || len(result.Plan) < len(shortest) {
				t.Fatalf("seed %d, %v: status %v, plan %v: %v", seed, strategy, result.Status, result.Plan, err)
			}
		}
	}
}

func TestALinearScheduleFindsTheFewestActions(t *testing.T) {
	const longest = 6
	for seed := range uint64(600) {
		task := randomTask(seed)
		options := search.Defaults()
		options.Encoding, options.Schedule, options.MaxHorizon = encode.Sequential, horizon.Linear{Step: 1}, longest
		result := run(t, task, options)
		shortest, solvable := testkit.ShortestPlan(task)
		status, lower := search.Solved, len(shortest)
		if !solvable || len(shortest) > longest {
			status, lower, shortest = search.NoPlanWithinHorizon, longest+1, nil
		}
		if result.Status != status || result.Lower != lower || len(result.Plan) != len(shortest) {
			t.Fatalf("seed %d: got %+v, want status %v and bound %d", seed, result, status, lower)
		}
	}
}

// tour must visit every cell of a square, which takes a long plan.
func tour(side int) *sas.Task {
	cells := side * side
	task := &sas.Task{Init: make([]sas.Value, 1+cells)}
	task.Variables = []sas.Variable{{Name: "at", AxiomLayer: sas.NotDerived}}
	for cell := range cells {
		task.Variables[0].Values = append(task.Variables[0].Values, fmt.Sprint(cell))
		task.Variables = append(task.Variables, sas.Variable{Name: fmt.Sprint("seen", cell), AxiomLayer: sas.NotDerived, Values: []string{"no", "yes"}})
		task.Goal = append(task.Goal, sas.Fact{Var: sas.Var(1 + cell), Value: 1})
		for _, from := range []int{cell - side, cell - 1, cell + 1, cell + side} {
			if from >= 0 && from < cells && (from/side == cell/side || from%side == cell%side) {
				task.Operators = append(task.Operators, sas.Operator{Name: fmt.Sprint("go ", from, " ", cell), Effects: []sas.Effect{
					{Var: 0, Old: sas.Value(from), New: sas.Value(cell)}, {Var: sas.Var(1 + cell), Old: sas.Any, New: 1},
				}})
			}
		}
	}
	return task
}

func TestOneThreadAndOneSeedGiveOnePlan(t *testing.T) {
	task, options := tour(12), search.Defaults()
	first := run(t, task, options).Plan
	if again := run(t, task, options).Plan; !slices.Equal(first, again) {
		t.Errorf("two runs differ:\n%v\n%v", first, again)
	}
	options.Seed++
	if other := run(t, task, options).Plan; slices.Equal(first, other) {
		t.Error("the seed changes nothing")
	}
}

func TestASmallMemoryBudgetStillFindsPlans(t *testing.T) {
	for _, strategy := range []search.Strategy{search.Mixed, search.WholePlan} {
		options := search.Defaults()
		options.Strategy, options.MemoryBudget = strategy, 1
		if result := run(t, tour(3), options); result.Status != search.Solved {
			t.Errorf("%v: status %v", strategy, result.Status)
		}
	}
}

func TestCancellationEndsEveryThread(t *testing.T) {
	// No cell may be entered twice, and a square of odd side has no closed tour.
	task := tour(9)
	for i := range task.Operators {
		task.Operators[i].Effects[1].Old = 0
	}
	for threads := 1; threads <= 3; threads++ {
		ctx, cancel := context.WithCancel(t.Context())
		options := search.Defaults()
		options.Threads, options.Progress = threads, func(search.Progress) { cancel() }
		options.Companions = []search.Companion{} // counting would prove that in no time
		if result, err := search.Run(ctx, task, options); !errors.Is(err, context.Canceled) || result.Status != search.Stopped {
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
	options := search.Defaults()
	options.NewSolver = func() (sat.Solver, error) { return agreeable{}, nil }
	result, err := search.Run(t.Context(), tour(2), options)
	var planError *sas.PlanError
	if !errors.As(err, &planError) || result.Status != search.Stopped || result.Plan != nil {
		t.Errorf("got %+v and error %v", result, err)
	}
}
