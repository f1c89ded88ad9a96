package explicit_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/certify"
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

// The checker reads the source, with effects and values that compiling leaves out.
func TestTheCheckerAcceptsAllEvidence(t *testing.T) {
	checked := 0
	for seed := range uint64(3000) {
		source := testkit.RandomTask(seed, testkit.Features{ConditionalEffects: seed%4 > 0, Costs: true})
		var facts cert.Facts
		if seed%3 > 0 {
			facts = certtest.Facts(t, source)
		}
		task, err := boolean.Restrict(t.Context(), source, testkit.Compile(t, source).Invariants, certify.Kept(source, facts))
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range []engine.Engine{explicit.AStar{Proving: true, MemoryBudget: memory}, explicit.Exhaustive{Proving: true, MemoryBudget: memory}} {
			why := run(t, e, task, engine.NoPlan).Why
			if why == nil {
				continue
			}
			var file bytes.Buffer
			if why.Header.Task, err = cert.Digest(source); err == nil {
				why.Header.Facts = facts
				err = certify.Write(t.Context(), &file, *why)
			}
			if err == nil {
				_, err = cert.Verify(source, &file)
			}
			if checked++; err != nil {
				t.Fatalf("seed %d, %T: %v", seed, e, err)
			}
		}
	}
	if checked < 2000 {
		t.Errorf("only %d certificates were checked", checked)
	}
}
