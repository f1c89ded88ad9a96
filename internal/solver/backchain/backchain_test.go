package backchain_test

import (
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/solver/backchain"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// solve lets only the chainer decide, and returns the plan and the conflicts.
func solve(t *testing.T, source *sas.Task, encoding encode.Encoding, horizon int) (_ sat.Status, plan []int, conflicts int64) {
	t.Helper()
	task := testkit.Compile(t, source)
	template := encode.NewTemplate(task, encoding)
	stencil, err := cdcl.NewStencil(t.Context(), template.Layer())
	if err != nil {
		t.Fatal(err)
	}
	solver := cdcl.NewLayered(stencil)
	solver.Focus(horizon)
	for _, lit := range append(template.Start(), template.Layer().At(template.Goal(), horizon)) {
		solver.Add(lit)
	}
	chainer := backchain.New(task, solver, template.Layer().Variables, 0)
	chainer.Distance = relaxed.NewGraph(task).Distances(task.Initial)
	chainer.Aim(task.Goal, horizon)
	solver.Steer(chainer, false)
	status, err := solver.Solve(t.Context(), nil, sat.Unlimited)
	if err != nil {
		t.Fatal(err)
	} else if status == sat.Satisfiable {
		for _, step := range chainer.Steps() {
			template.Sort(step)
			plan = append(plan, task.Operators(step)...)
		}
	}
	return status, plan, solver.Conflicts()
}

// The chainer stops with most variables open, so the solver does not vouch for its plan.
func TestSupportedGoalsMeanAPlan(t *testing.T) {
	for seed := range uint64(2000) {
		task := testkit.AnyTask(seed)
		shortest, solvable := testkit.ShortestPlan(task)
		for horizon := max(len(shortest)-1, 0); horizon <= len(shortest)+3; horizon++ {
			status, plan, _ := solve(t, task, encode.Sequential, horizon)
			_, err := task.Replay(plan)
			if want := solvable && horizon >= len(shortest); (status == sat.Satisfiable) != want || want && err != nil {
				t.Fatalf("seed %d, horizon %d: %v with %v (%v); a shortest plan is %v", seed, horizon, status, plan, err, shortest)
			}
		}
	}
}

func TestPicksActionsOnlyForWhatLacksSupport(t *testing.T) {
	task := testkit.Seating(20, 30)
	task.Goal = slices.Delete(task.Goal, 12, 20)
	if status, plan, conflicts := solve(t, task, encode.Exists, 50); status != sat.Satisfiable || len(plan) != 12 || conflicts > 0 {
		t.Errorf("%v with %d actions after %d conflicts, want 12 actions and no conflict", status, len(plan), conflicts)
	}
}
