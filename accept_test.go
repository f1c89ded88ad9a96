package strata

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/pddl"
	"github.com/strata-planner/strata/sas"
)

func TestAPlanCostsWhatItsCheapestReadingDoes(t *testing.T) {
	for seed := range uint64(400) {
		ground := testkit.RandomTask(seed, testkit.Features{Costs: true})
		_, least, solvable := testkit.CheapestPlan(ground)
		if !solvable {
			continue
		}
		for i := range ground.Operators {
			ground.Operators[i].Name = fmt.Sprintf([]string{"act %d", "ACT  %d"}[i/2%2], i%2)
		}
		task, err := FromSAS(ground)
		if err != nil {
			t.Fatal(err)
		}
		checkCosts(t, fmt.Sprint("seed ", seed), task, least)
	}
}

func TestActionsOfOneNameMayDifferInCost(t *testing.T) {
	lifted, _, err := pddl.Parse(t.Context(), pddl.File{Name: "twins", Text: []byte(`
		(define (domain d) (:predicates (a) (b) (c)) (:functions (total-cost))
			(:action go :effect (and (a) (b) (increase (total-cost) 5)))
			(:action go :effect (and (a) (increase (total-cost) 1)))
			(:action finish :precondition (a) :effect (and (b) (c) (increase (total-cost) 1))))
		(define (problem p) (:domain d) (:goal (and (a) (b) (c))) (:metric minimize (total-cost)))`)})
	if err != nil {
		t.Fatal(err)
	}
	checkCosts(t, "twins", FromPDDL(lifted), 2)
}

// checkCosts holds each plan of each kind of search to what Validate says of it.
func checkCosts(t *testing.T, name string, task *Task, least int64) {
	t.Helper()
	for _, options := range []Options{{}, {Anytime: true}, {Optimal: "cost"}} {
		var plans []Result
		streams := options.Anytime || options.Optimal != ""
		if streams {
			options.Plans = func(plan Result) { plans = append(plans, plan) }
		}
		result, err := task.Plan(t.Context(), options)
		if err != nil || streams && result.Cost != least {
			t.Fatalf("%s: got cost %d, %v; the least is %d", name, result.Cost, err, least)
		}
		for i, plan := range append(plans, result) {
			if cost, err := task.Validate(t.Context(), plan.Plan); err != nil || cost != plan.Cost {
				t.Fatalf("%s: a plan said to cost %d costs %d, %v", name, plan.Cost, cost, err)
			}
			if 0 < i && i < len(plans) && plan.Cost >= plans[i-1].Cost {
				t.Fatalf("%s: cost %d follows %d", name, plan.Cost, plans[i-1].Cost)
			}
		}
	}
}

func TestForallStepsExecuteInEveryOrder(t *testing.T) {
	certificate := filepath.Join(t.TempDir(), "bound")
	for seed := range uint64(300) {
		ground := testkit.RandomTask(seed, testkit.Features{ConditionalEffects: seed&1 != 0})
		if _, solvable := testkit.ShortestPlan(ground); !solvable {
			continue
		}
		task, err := FromSAS(ground)
		if err != nil {
			t.Fatal(err)
		}
		for i, options := range []Options{{}, {Anytime: true}, {Optimal: "actions"}, {Optimal: "steps"}, {Certificate: certificate}} {
			options.Encoding = encoder.Forall
			result, err := task.Plan(t.Context(), options)
			if err == nil {
				err = testkit.CheckEveryOrder(ground, operatorsOf(ground, result.Steps))
			}
			if err != nil {
				t.Errorf("seed %d, options %d: %v: %v", seed, i, result.Steps, err)
			}
		}
	}
}

func operatorsOf(task *sas.Task, steps [][]string) [][]int {
	index := map[string]int{}
	for i := range task.Operators {
		index[task.Operators[i].Name] = i
	}
	operators := make([][]int, len(steps))
	for time, step := range steps {
		for _, action := range step {
			operators[time] = append(operators[time], index[strings.Trim(action, "()")])
		}
	}
	return operators
}
