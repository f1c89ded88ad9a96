package incremental_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/strata-planner/strata/decoder"
	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/incremental"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/cdcl"
)

func TestHorizonsInAnyOrderAgreeWithBreadthFirstSearch(t *testing.T) {
	for seed := range uint64(200) {
		task := testkit.RandomTask(seed, testkit.Features{ConditionalEffects: true, Axioms: true})
		shortest, solvable := testkit.ShortestPlan(task)
		options := incremental.Options{Encoding: encoder.Sequential}
		if seed%2 == 0 {
			options.Backend = cdcl.New()
		}
		solver, err := incremental.New(t.Context(), task, options)
		if err != nil {
			t.Fatal(err)
		}
		for _, horizon := range []int{3, 0, 6, 1, 4, 2} {
			status, err := solver.Solve(t.Context(), horizon, sat.Unlimited)
			want := solvable && len(shortest) <= horizon
			if err != nil || (status == sat.Satisfiable) != want || (solver.Steps() != nil) != want {
				t.Fatalf("seed %d, horizon %d: %v, %v with steps %v; the shortest plan is %v", seed, horizon, status, err, solver.Steps(), shortest)
			}
			if _, err := decoder.Check(task, solver.Steps()); want && err != nil {
				t.Fatalf("seed %d, horizon %d: %v", seed, horizon, err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	task := testkit.RandomTask(1, testkit.Features{Axioms: true})
	illFormed := *task
	illFormed.Init = slices.Repeat([]sas.Value{99}, len(task.Init))
	if _, err := incremental.New(t.Context(), &illFormed, incremental.Options{}); err == nil {
		t.Error("an ill-formed task is accepted")
	}
	if _, err := incremental.New(t.Context(), task, incremental.Options{Encoding: 99}); err == nil {
		t.Error("an unknown encoding is accepted")
	}
	if _, err := incremental.New(t.Context(), task, incremental.Options{Encoding: encoder.Reference}); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("axioms in the reference encoding give %v", err)
	}
	solver, err := incremental.New(t.Context(), task, incremental.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, horizon := range []int{-1, sat.MaxVars, math.MaxInt} {
		if _, err := solver.Solve(t.Context(), horizon, sat.Unlimited); !errors.Is(err, encoder.ErrHorizon) {
			t.Errorf("horizon %d gives %v", horizon, err)
		}
	}
}
