package goals

import (
	"context"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/landmarks"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/testkit"
)

func TestPlansFromExactlyTheStatesThatHaveOne(t *testing.T) {
	// The search never gives up, so it gets a budget, and a small one where it must fail.
	const enough, little = 1 << 26, 1 << 13
	for seed := range uint64(800) {
		source := testkit.AnyTask(seed)
		whole := engine.NewProblem(testkit.Compile(t, source), []encode.Encoding{encode.Exists, encode.Forall, encode.Sequential}[seed%3], engine.Cost)
		reachable := testkit.Reachable(source)
		for i := 0; i < len(reachable) && !whole.GoalImpossible(); i += 1 + len(reachable)/3 {
			here := testkit.From(source, reachable[i])
			_, solvable := testkit.ShortestPlan(here)
			ctx, cancel := context.WithCancel(t.Context())
			board, spent := engine.NewSlate(), engine.Ticks(0)
			err := Engine{Seed: seed, MemoryBudget: 1 << 26}.Run(ctx, whole.From(testkit.Compiled(whole.Task, reachable[i]), whole.Goal), board, func(ticks engine.Ticks) {
				if spent += ticks; spent > enough || !solvable && spent > little {
					cancel()
				}
			})
			cancel()
			if _, wrong := here.Replay(slices.Concat(board.Plan...)); board.Solved != solvable || solvable && (err != nil || wrong != nil) {
				t.Fatalf("seed %d, state %d: got %v, %v, %v; solvable: %t", seed, i, board.Plan, err, wrong, solvable)
			}
		}
	}
}

func TestTheTopOfATowerWaitsForTheBottom(t *testing.T) {
	task := testkit.Compile(t, testkit.Tower(6, 3))
	bottomFirst := slices.Clone(task.Goal)
	slices.Reverse(task.Goal)
	a := newAgenda(task, landmarks.New(task, relaxed.NewGraph(task)))
	if got := a.goals[len(a.passing):]; !slices.Equal(got, bottomFirst) {
		t.Errorf("the agenda is %v, want %v", got, bottomFirst)
	}
}
