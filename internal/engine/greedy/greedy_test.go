package greedy_test

import (
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/greedy"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

func run(t *testing.T, task *sas.Task, e greedy.Engine) *engine.Slate {
	t.Helper()
	board := engine.NewSlate()
	if err := e.Run(t.Context(), engine.NewProblem(testkit.Compile(t, task), encode.Default, engine.Cost), board, func(engine.Ticks) {}); err != nil {
		t.Fatal(err)
	}
	return board
}

func TestAgreesWithBreadthFirstSearch(t *testing.T) {
	for seed := range uint64(6000) {
		task := testkit.AnyTask(seed)
		_, solvable := testkit.ShortestPlan(task)
		board := run(t, task, greedy.Engine{Seed: seed, MemoryBudget: 1 << 30, Lookahead: seed/16%2 == 0})
		if _, err := task.Replay(slices.Concat(board.Plan...)); board.Solved != solvable || board.Refuted == solvable || solvable && err != nil {
			t.Fatalf("seed %d: got %+v (%v); solvable: %t", seed, board, err, solvable)
		}
	}
}

// Swapping two tiles puts the goal in the other half of the states.
func TestExhaustsAPuzzleOnlyIfMemoryAllows(t *testing.T) {
	task := testkit.Tiles(3, 0)
	task.Init[1], task.Init[2] = task.Init[2], task.Init[1]
	if board := run(t, task, greedy.Engine{MemoryBudget: 1 << 30}); !board.Refuted {
		t.Errorf("got %+v, want a refutation", board)
	}
	if board := run(t, task, greedy.Engine{MemoryBudget: 1 << 16}); board.Refuted || board.Solved {
		t.Errorf("without memory: got %+v, want no claim", board)
	}
}
