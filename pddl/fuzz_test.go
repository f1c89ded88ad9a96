package pddl

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/strata-planner/strata/sas"
)

// FuzzParse wants a typed error, or else well-formed groundings whose first few
// steps the lifted task accepts.
func FuzzParse(f *testing.F) {
	for _, folder := range caseFolders(f) {
		files := readFiles(f, filepath.Join(folder, "domain.pddl"), filepath.Join(folder, "problem.pddl"))
		f.Add(slices.Concat(files[0].Text, []byte("\n"), files[1].Text))
	}
	for seed := range uint64(10) {
		random, _ := newRandomTask(seed)
		f.Add([]byte(random.String()))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		task, _, err := Parse(t.Context(), File{"f", text})
		if err != nil {
			if errors.Is(err, ErrInvalid) == errors.Is(err, ErrUnsupported) || err.Error() == "" {
				t.Fatalf("an error of no clear kind: %v", err)
			}
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		if ground, err := task.Ground(ctx, nil); err == nil {
			checkWalk(t, task, ground, 5)
		}
		if ground, err := task.Canonical(ctx); err == nil {
			checkWalk(t, task, ground, 5)
		}
	})
}

// checkWalk takes arbitrary steps in the ground task, and replays them on the lifted one.
func checkWalk(t *testing.T, task *Task, ground *sas.Task, steps int) {
	t.Helper()
	if err := ground.Validate(); err != nil {
		t.Fatal(err)
	}
	executor := sas.NewExecutor(ground)
	state := executor.Initial()
	var plan sas.Plan
	for step := range steps {
		for i := range ground.Operators {
			if o := (i + step*7919) % len(ground.Operators); ground.Operators[o].Applicable(state) {
				state, plan = executor.Apply(state, o), append(plan, o)
				break
			}
		}
	}
	_, err := task.ReplayExact(t.Context(), names(ground, plan))
	var rejection *PlanError
	if (err == nil) != state.Holds(ground.Goal) || errors.As(err, &rejection) && rejection.Step < len(plan) {
		t.Fatalf("%q: the lifted task disagrees: %v", names(ground, plan), err)
	}
}
