package strata

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/cdcl"
)

// everyKindOfSearch writes its certificates into a folder.
func everyKindOfSearch(dir string) map[string]Options {
	return map[string]Options{
		"default":           {},
		"whole plan":        {Strategy: WholePlan},
		"goal by goal":      {Strategy: GoalByGoal},
		"other solver":      {NewSolver: func() (sat.Solver, error) { return cdcl.New(), nil }},
		"anytime":           {Anytime: true},
		"certified":         {Certificate: filepath.Join(dir, "bound")},
		"optimal steps":     {Optimal: cert.Steps},
		"optimal actions":   {Optimal: cert.Actions},
		"certified optimum": {Optimal: cert.Cost, Certificate: filepath.Join(dir, "optimum")},
	}
}

func TestConcurrentCallsFindTheSamePlan(t *testing.T) {
	task := load(t, "kitchen/p01.pddl")
	var plans [3]sync.Map
	var calls sync.WaitGroup
	for i := range plans {
		for name, options := range everyKindOfSearch(t.TempDir()) {
			calls.Go(func() {
				options.Seed = 3
				result, err := task.Plan(t.Context(), options)
				if err != nil || result.Status != Solved {
					t.Errorf("%s: got %q, %v", name, result.Status, err)
				}
				plans[i].Store(name, result.Plan)
			})
		}
	}
	calls.Wait()
	for i := range plans {
		for name, plan := range plans[i].Range {
			if first, _ := plans[0].Load(name); !slices.Equal(plan.([]string), first.([]string)) {
				t.Errorf("%s: one seed gave %v and %v", name, plan, first)
			}
		}
	}
}

func TestConcurrentCallsShareALargerTask(t *testing.T) {
	task := load(t, "courier/p03.pddl")
	var plans [4][]string
	var calls sync.WaitGroup
	for i := range plans {
		calls.Go(func() {
			result, err := task.Plan(t.Context(), Options{Seed: 3})
			if err != nil || result.Status != Solved {
				t.Errorf("got %q, %v", result.Status, err)
			}
			plans[i] = result.Plan
		})
	}
	calls.Wait()
	for _, plan := range plans {
		if !slices.Equal(plan, plans[0]) {
			t.Errorf("one seed gave %v and %v", plan, plans[0])
		}
	}
}

// awaitGoroutines allows for those that are past their last statement.
func awaitGoroutines(t *testing.T, name string, want int) {
	t.Helper()
	for waited := 0; runtime.NumGoroutine() > want; waited++ {
		if time.Sleep(time.Millisecond); waited > 10000 {
			t.Fatalf("%s: %d goroutines are left", name, runtime.NumGoroutine()-want)
		}
	}
}

func TestCancellingAStageLeavesNoGoroutine(t *testing.T) {
	for stage, path := range map[string]string{"ground": "courier/p04.pddl", "encode": "sas/counter.sas", "search": "sas/counter.sas"} {
		task, before := load(t, path), runtime.NumGoroutine()
		ctx, cancel := context.WithCancel(t.Context())
		result, err := task.Plan(ctx, Options{Threads: 2, Events: func(event Event) {
			if event.Stage == stage {
				cancel()
			}
		}})
		cancel()
		if !errors.Is(err, context.Canceled) || result.Status != Stopped || len(result.Stages) == 0 {
			t.Errorf("%s: got %+v, %v", stage, result, err)
		}
		awaitGoroutines(t, stage, before)
		if _, err := task.Ground(t.Context(), nil); err != nil {
			t.Errorf("%s: the task is spoiled: %v", stage, err)
		}
	}
}

func TestADeadlineEndsAScheduleThatOnlyOpensHorizons(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	options := Options{Schedule: horizon.A{Width: math.MaxInt}}
	if _, err := load(t, "sas/counter.sas").Plan(ctx, options); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestADeadlineLeavesNothingBehind(t *testing.T) {
	task, certificates, scratch := load(t, "sas/counter.sas"), t.TempDir(), t.TempDir()
	t.Setenv("TMPDIR", scratch)
	for name, options := range everyKindOfSearch(certificates) {
		for _, limit := range []time.Duration{0, time.Millisecond, 100 * time.Millisecond} {
			before := runtime.NumGoroutine()
			ctx, cancel := context.WithTimeout(t.Context(), limit)
			options.Threads = 3
			result, err := task.Plan(ctx, options)
			cancel()
			if !errors.Is(err, context.DeadlineExceeded) || result.Status != Stopped {
				t.Errorf("%s after %v: got %q, %v", name, limit, result.Status, err)
			}
			awaitGoroutines(t, name, before)
			if left, err := os.ReadDir(scratch); err != nil || len(left) > 0 {
				t.Fatalf("%s after %v: temporary files %v, %v", name, limit, left, err)
			}
		}
	}
	written, err := os.ReadDir(certificates)
	for _, file := range written {
		if file.Name() != "bound" && file.Name() != "optimum" {
			t.Errorf("%s is left beside the certificates", file.Name())
		}
	}
	if err != nil {
		t.Error(err)
	}
}
