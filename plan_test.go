package strata

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

func load(t *testing.T, path string) *Task {
	t.Helper()
	task, err := Load(t.Context(), filepath.Join("testdata", "tasks", path))
	if err != nil {
		t.Fatal(err)
	}
	return task
}

func TestPlanAgreesWithBreadthFirstSearch(t *testing.T) {
	const longest = 4
	for seed := range uint64(200) {
		ground := testkit.RandomTask(seed, testkit.Features{ConditionalEffects: true, Axioms: true, Costs: true})
		shortest, solvable := testkit.ShortestPlan(ground)
		task, err := FromSAS(ground)
		if err != nil {
			t.Fatal(err)
		}
		result, err := task.Plan(t.Context(), Options{Encoding: encoder.Sequential, MaxHorizon: new(longest)})
		if err != nil || (result.Status == Solved) != (solvable && len(shortest) <= longest) || result.Status == Unsolvable && solvable {
			t.Fatalf("seed %d: %q, %v; the shortest plan is %v", seed, result.Status, err, shortest)
		}
		if result.Status != Solved {
			continue
		}
		if cost, err := task.Validate(t.Context(), result.Plan); cost != result.Cost || err != nil {
			t.Fatalf("seed %d: the plan costs %d, %v; want %d", seed, cost, err, result.Cost)
		}
		if !slices.Equal(slices.Concat(result.Steps...), result.Plan) {
			t.Fatalf("seed %d: the steps %v are not the plan %v", seed, result.Steps, result.Plan)
		}
	}
}

func TestAFaultOfTheGrounderIsCaught(t *testing.T) {
	for want, spoil := range map[string]func(*sas.Task){
		"the goal":   func(ground *sas.Task) { ground.Goal = nil },
		"it costs 4": func(ground *sas.Task) { ground.Metric, ground.Operators = true, withCost(ground.Operators, 2) },
	} {
		task := load(t, "courier/p01.pddl")
		ground, err := task.Ground(t.Context(), nil)
		if err != nil {
			t.Fatal(err)
		}
		spoil(ground)
		result, err := task.Plan(t.Context(), Options{})
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, ErrInvalidPlan) || result.Plan != nil {
			t.Errorf("got %v, %v; want an internal error about %s", result.Plan, err, want)
		}
	}
}

func withCost(operators []sas.Operator, cost int64) []sas.Operator {
	for i := range operators {
		operators[i].Cost = cost
	}
	return operators
}

func TestBadTasksAndOptions(t *testing.T) {
	if _, err := FromSAS(&sas.Task{Goal: []sas.Fact{{Var: 1}}}); !errors.Is(err, ErrBadInput) {
		t.Errorf("an ill-formed task gives %v", err)
	}
	if _, err := Load(t.Context()); !errors.Is(err, ErrBadInput) {
		t.Errorf("no file gives %v", err)
	}
	task := load(t, "sas/door.sas")
	for _, options := range []Options{{Threads: -1}, {Strategy: "best"}, {Encoding: -1}, {Encoding: 99}, {Horizon: new(-1)}, {Horizon: new(2), MaxHorizon: new(1)}} {
		if _, err := task.Plan(t.Context(), options); !errors.Is(err, ErrBadOptions) || !errors.Is(options.Check(), ErrBadOptions) {
			t.Errorf("%+v gives %v", options, err)
		}
	}
}

// quitter refutes horizon 0 and gives up.
type quitter struct{}

func (quitter) Next(state horizon.State) (int, bool) { return 0, state.Lower == 0 }

// fickle picks its horizon until that has had any effort, and then ends.
type fickle int

func (f fickle) Next(state horizon.State) (int, bool) { return int(f), len(state.Effort) == 0 }

func TestAScheduleThatBreaksItsContractGivesNoAnswer(t *testing.T) {
	task := load(t, "courier/p01.pddl")
	for _, c := range []struct {
		options Options
		want    string
	}{
		{Options{Schedule: fickle(-1)}, "chose horizon -1"},
		{Options{Schedule: fickle(-1), Certificate: filepath.Join(t.TempDir(), "bound")}, "chose horizon -1"},
		{Options{Schedule: fickle(22)}, "ended before horizon 22 was decided"}, // it has a plan, but is only opened
	} {
		if result, err := task.Plan(t.Context(), c.options); result.Status != Stopped || !errors.Is(err, ErrBadOptions) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %q, %v; want %q", result.Status, err, c.want)
		}
	}
}

func TestAScheduleThatGivesUpRefutesNoMaximum(t *testing.T) {
	task := load(t, "courier/p01.pddl")
	for _, certificate := range []string{"", filepath.Join(t.TempDir(), "bound")} {
		options := Options{Schedule: quitter{}, MaxHorizon: new(10), Certificate: certificate}
		if result, err := task.Plan(t.Context(), options); result.Status != Stopped || !errors.Is(err, ErrBadOptions) {
			t.Errorf("certificate %q: got %q, %v on a task with a plan of four steps", certificate, result.Status, err)
		}
		options.MaxHorizon = new(0)
		if result, err := task.Plan(t.Context(), options); result.Status != NoPlanWithinHorizon || err != nil {
			t.Errorf("certificate %q: got %q, %v at the maximum", certificate, result.Status, err)
		}
	}
}
