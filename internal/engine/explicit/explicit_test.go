package explicit_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/explicit"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/internal/testkit/certtest"
)

const memory = 1 << 30

func run(t *testing.T, e engine.Engine, task *boolean.Task, known int64) *engine.Slate {
	t.Helper()
	board := engine.NewSlate()
	board.Value = known
	if err := e.Run(t.Context(), engine.NewProblem(task, encode.Default, engine.Cost), board, func(engine.Ticks) {}); err != nil {
		t.Fatal(err)
	}
	return board
}

func TestAStarAgreesWithDijkstra(t *testing.T) {
	for seed := range uint64(4000) {
		task := testkit.AnyTask(seed)
		_, want, solvable := testkit.CheapestPlan(task)
		board := run(t, explicit.AStar{MemoryBudget: memory}, testkit.Compile(t, task), engine.NoPlan)
		cost, err := task.Replay(slices.Concat(board.Plan...))
		if board.Refuted == solvable || solvable && (!board.Solved || err != nil || cost != want || board.Lower[engine.Cost] != want) {
			t.Fatalf("seed %d: got %+v, cost %d (%v); want %d, solvable: %t", seed, board, cost, err, want, solvable)
		}
		if !solvable {
			continue
		}
		if board = run(t, explicit.AStar{MemoryBudget: memory}, testkit.Compile(t, task), want); board.Solved || board.Lower[engine.Cost] != want {
			t.Fatalf("seed %d: told of a cheapest plan, got %+v; want only the bound %d", seed, board, want)
		}
	}
}

func TestExhaustiveSearchAgreesWithBreadthFirstSearch(t *testing.T) {
	for seed := range uint64(4000) {
		task := testkit.AnyTask(seed)
		want, solvable := testkit.ShortestPlan(task)
		board := run(t, explicit.Exhaustive{MemoryBudget: memory}, testkit.Compile(t, task), engine.NoPlan)
		plan := slices.Concat(board.Plan...)
		if _, err := task.Replay(plan); board.Refuted == solvable || solvable && (!board.Solved || err != nil || len(plan) != len(want)) {
			t.Fatalf("seed %d: got %+v (%v); want %v, solvable: %t", seed, board, err, want, solvable)
		}
	}
}

func TestEachMethodAgreesWithDijkstra(t *testing.T) {
	explicit.MixFinely(t)
	for seed := range uint64(600) {
		task := variedTask(seed)
		if seed%20 == 0 {
			task = couriers(rand.New(rand.NewPCG(seed, 0)))
		}
		_, want, solvable := testkit.CheapestPlan(task)
		for i, method := range explicit.Methods {
			board := run(t, explicit.Alone{Method: method}, testkit.Compile(t, task), engine.NoPlan)
			cost, err := task.Replay(slices.Concat(board.Plan...))
			if optimal := i < 2; board.Refuted && solvable || board.Solved && err != nil ||
				optimal && (board.Refuted == solvable || solvable && (cost != want || board.Lower[engine.Cost] != want)) {
				t.Fatalf("seed %d, %s: got %+v, cost %d (%v); want %d, solvable: %t", seed, method, board, cost, err, want, solvable)
			}
		}
	}
}

// The state equation alone knows of no ride that is needed.
func TestAStockOfTicketsRunsShortExactlyWhenThereIsNoPlan(t *testing.T) {
	refuted := 0
	for seed := range uint64(40) {
		task := tour(7, 3+int(seed%5), rand.New(rand.NewPCG(seed, 0)))
		_, solvable := testkit.ShortestPlan(task)
		facts := certtest.Facts(t, task)
		if prove(t, explicit.Alone{Method: "counting", Proving: true}, task, facts) != nil {
			t.Fatalf("seed %d: counting settles the task", seed)
		}
		p := prove(t, explicit.Alone{Method: "stock", Proving: true}, task, facts)
		if (p == nil) != solvable {
			t.Fatalf("seed %d: refuted: %t, solvable: %t", seed, p != nil, solvable)
		} else if p == nil {
			continue
		} else if err := p.check(t, task); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		refuted++
	}
	if refuted < 10 || refuted > 30 {
		t.Errorf("%d of 40 tasks have no plan", refuted)
	}
}

func TestParityOfPairsTellsTheHalvesOfASlidingPuzzleApart(t *testing.T) {
	task := testkit.Tiles(3, 1)
	method := explicit.Alone{Method: "parity", Proving: true}
	if p := prove(t, method, task, certtest.Facts(t, task)); p != nil {
		t.Fatal("a puzzle that has a plan was refuted")
	}
	task.Init[1], task.Init[2] = task.Init[2], task.Init[1]
	if p := prove(t, method, task, certtest.Facts(t, task)); p == nil {
		t.Error("with two tiles exchanged, no parity was found")
	} else if err := p.check(t, task); err != nil {
		t.Error(err)
	}
}
