package strata

import (
	"errors"
	"strconv"
	"testing"

	"github.com/strata-planner/strata/internal/testkit"
)

func TestTheSolverLivesUntilThePreparationIsVoided(t *testing.T) {
	source, ctx := testkit.Tiles(4, 1), t.Context()
	for v := range source.Variables {
		for value := range source.Variables[v].Values {
			source.Variables[v].Values[value] = "Atom is(v" + strconv.Itoa(v) + ", " + strconv.Itoa(value) + ")"
		}
	}
	task, err := FromSAS(source)
	if err != nil {
		t.Fatal(err)
	}
	r := NewReplanner(task)
	lemmasAfter := func(changes ...error) (int, []string) {
		t.Helper()
		r.Keep(nil)
		result, err := r.Plan(ctx, Options{})
		if err := errors.Join(append(changes, err)...); err != nil || result.Status != Solved {
			t.Fatalf("got %q and %v", result.Status, err)
		}
		return r.session.Memory.Lemmas(), result.Plan
	}
	learned, plan := lemmasAfter()
	goal := source.Variables[source.Goal[0].Var].Values[source.Goal[0].Value]
	kept, _ := lemmasAfter(r.Execute(ctx, plan[:len(plan)-1]), r.SetGoal(ctx, goal), r.Forbid(ctx, plan[:1]))
	if learned == 0 || kept < learned {
		t.Errorf("%d of %d lemmas survive another state, goal and forbidden action", kept, learned)
	}
	// Two tiles on one cell break a mutex.
	twice := []string{source.Variables[1].Values[2], source.Variables[2].Values[2]}
	if left, _ := lemmasAfter(r.Set(ctx, twice, nil), r.SetGoal(ctx, twice[0])); left > 0 {
		t.Errorf("%d lemmas outlive their invariants", left)
	}
}
