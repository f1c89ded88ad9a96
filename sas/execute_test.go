package sas_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

func TestReplayAddsUpCosts(t *testing.T) {
	const press, connect = 0, 1
	if cost, err := mustRead(t, lamp).Replay(sas.Plan{connect, press}); cost != 7 || err != nil {
		t.Errorf("got the cost %d and the error %v", cost, err)
	}
}

func TestReplayNamesStepAndCondition(t *testing.T) {
	task := mustRead(t, lamp)
	bright, dark := sas.Fact{Var: 2, Value: 0}, sas.Fact{Var: 2, Value: 1}
	for _, test := range []struct {
		plan      sas.Plan
		step      int
		condition sas.Fact
	}{
		{nil, 0, bright},
		{sas.Plan{0, 1}, 2, bright}, // the conditional effect does not fire
		{sas.Plan{1, 0, 1}, 2, dark},
	} {
		_, err := task.Replay(test.plan)
		if fault, ok := errors.AsType[*sas.PlanError](err); !ok || fault.Step != test.step || fault.Condition != test.condition {
			t.Errorf("plan %v: %v", test.plan, err)
		}
	}
	if _, err := task.Replay(sas.Plan{2}); err == nil {
		t.Error("an operator that does not exist was applied")
	}
	task.Metric = false
	if cost, err := task.Replay(sas.Plan{1, 1, 0}); cost != 3 || err != nil {
		t.Errorf("without a metric: %d, %v", cost, err)
	}
}

func TestEffectsReadTheOldStateAndTheLastWins(t *testing.T) {
	task := mustRead(t, lamp)
	task.Operators[0].Effects = []sas.Effect{
		{Var: 0, Old: sas.Any, New: 1},
		{Var: 1, Old: sas.Any, New: 1},
		{Conditions: []sas.Fact{{Var: 0, Value: 0}}, Var: 1, Old: sas.Any, New: 0},
	}
	executor := sas.NewExecutor(task)
	if got := executor.Apply(executor.Initial(), 0); !slices.Equal(got, sas.State{1, 0, 0}) {
		t.Errorf("got %v", got)
	}
}

func TestDeriveAgreesWithNaiveIteration(t *testing.T) {
	for seed := range uint64(500) {
		task := testkit.RandomTask(seed, everything)
		for _, state := range testkit.Reachable(task) {
			want := slices.Clone(state)
			for v := range task.Variables {
				if task.Variables[v].Derived() {
					want[v] = task.Init[v]
				}
			}
			for layer := range 2 {
				for range task.Axioms {
					for _, axiom := range task.Axioms {
						if task.Variables[axiom.Head.Var].AxiomLayer == layer && want.Holds(axiom.Conditions) {
							want[axiom.Head.Var] = axiom.Head.Value
						}
					}
				}
			}
			if !slices.Equal(state, want) {
				t.Fatalf("seed %d: got %v, want %v", seed, state, want)
			}
		}
	}
}

// Fast Downward's A* gave the optima, so this checks the meaning of real tasks.
func TestBlindSearchFindsTheKnownOptima(t *testing.T) {
	checked := 0
	for _, row := range testkit.Table(t, "small.tsv") {
		task := testkit.ReadSAS(t, row["sas"])
		states := 1.0
		for _, variable := range task.Variables {
			if !variable.Derived() {
				states *= float64(len(variable.Values))
			}
		}
		want, known := row.Int("cost")
		if !known || states > 1e5 {
			continue
		}
		checked++
		plan, _, _ := testkit.CheapestPlan(task)
		if cost, err := task.Replay(plan); cost != int64(want) || err != nil {
			t.Errorf("%s: cost %d, %v; want %d", row.Name(), cost, err, want)
		}
	}
	if checked < 5 {
		t.Errorf("only %d tasks were small enough", checked)
	}
}
