package whole_test

import (
	"slices"
	"testing"

	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/whole"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sat"
)

func TestOneTemplateServesOtherStartsAndGoals(t *testing.T) {
	const longest = 6
	for seed := range uint64(600) {
		source := testkit.AnyTask(seed)
		problem := engine.NewProblem(testkit.Compile(t, source), encode.Sequential, engine.Cost)
		reachable := testkit.Reachable(source)
		for i := 0; i < len(reachable); i += 1 + len(reachable)/3 {
			here := testkit.From(source, reachable[i])
			here.Goal = here.Goal[:1]
			board := engine.NewSlate()
			e := whole.Engine{Schedule: horizon.Linear{}, Horizon: horizon.None, MaxHorizon: longest, Measure: engine.Horizon, MemoryBudget: 1 << 26}
			p := problem.From(testkit.Compiled(problem.Task, reachable[i]), []sat.Lit{problem.Lit(here.Goal[0])})
			if err := e.Run(t.Context(), p, board, func(engine.Ticks) {}); err != nil {
				t.Fatal(err)
			}
			want, solvable := testkit.ShortestPlan(here)
			plan := slices.Concat(board.Plan...)
			if _, err := here.Replay(plan); board.Solved != (solvable && len(want) <= longest) || board.Solved && (err != nil || len(plan) != len(want)) {
				t.Fatalf("seed %d, state %d: got %v (%v), want %v", seed, i, plan, err, want)
			}
		}
	}
}
