package engine_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/complete"
	"github.com/strata-planner/strata/internal/engine/goals"
	"github.com/strata-planner/strata/internal/engine/greedy"
	"github.com/strata-planner/strata/internal/engine/part"
	"github.com/strata-planner/strata/internal/engine/pattern"
	"github.com/strata-planner/strata/internal/engine/steps"
	"github.com/strata-planner/strata/internal/engine/whole"
	"github.com/strata-planner/strata/internal/engine/width"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

const memory = 1 << 30

// run gives an engine so many ticks, and replays its plan and its lead.
func run(t *testing.T, task *sas.Task, e engine.Engine, board *engine.Slate, budget engine.Ticks) (spent engine.Ticks) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	problem := engine.NewProblem(testkit.Compile(t, task), encode.Default, engine.Cost)
	err := e.Run(ctx, problem, board, func(ticks engine.Ticks) {
		if spent += ticks; spent > budget {
			cancel()
		}
	})
	if err != nil && ctx.Err() == nil {
		t.Fatal(err)
	}
	if _, err := task.Replay(slices.Concat(board.Plan...)); board.Solved && err != nil {
		t.Fatalf("the plan %v is wrong: %v", board.Plan, err)
	}
	if board.Lead != nil {
		anywhere := *task
		anywhere.Goal = nil
		if _, err := anywhere.Replay(board.Lead.Operators); err != nil {
			t.Fatalf("the lead %v does not execute: %v", board.Lead, err)
		}
	}
	return spent
}

// These engines may miss a plan, so each has a least share of the solvable tasks.
func TestEnginesThatProveNothingAgreeWithBreadthFirstSearch(t *testing.T) {
	for name, test := range map[string]struct {
		engine.Engine
		percent int
	}{
		"width":   {width.Engine{MemoryBudget: memory}, 99},
		"pattern": {pattern.Engine{MemoryBudget: memory}, 60},
		"part":    {part.Engine{Inner: goals.Engine{MemoryBudget: memory}, Shrinking: 1}, 85},
	} {
		solvables, solved := 0, 0
		for seed := range uint64(1500) {
			task, board := testkit.AnyTask(seed), engine.NewSlate()
			if run(t, task, test.Engine, board, 1<<17); board.Refuted || board.Lower != (engine.Bounds{}).Lower {
				t.Fatalf("%s, seed %d: it claims %+v", name, seed, board)
			}
			if plan, solvable := testkit.ShortestPlan(task); solvable && len(plan) > 0 {
				if solvables++; board.Solved {
					solved++
				}
			}
		}
		if 100*solved < test.percent*solvables {
			t.Errorf("%s solves %d of %d tasks", name, solved, solvables)
		}
	}
}

// trap is a sliding puzzle that looks almost solved, but two tiles are swapped. The way leads
// far off, to the one state in which an extra operator reaches the goal.
func trap() (task *sas.Task, way []int) {
	task = testkit.Tiles(5, 0)
	for _, goal := range task.Goal {
		task.Init[goal.Var] = goal.Value
	}
	task.Init[1], task.Init[2] = task.Init[2], task.Init[1]
	state, random := slices.Clone(task.Init), rand.New(rand.NewPCG(0, 0))
	for len(way) < 1000 {
		move := random.IntN(len(task.Operators))
		if effects := task.Operators[move].Effects; state[0] == effects[0].Old && state[effects[1].Var] == effects[1].Old {
			way, state[0], state[effects[1].Var] = append(way, move), effects[0].New, effects[1].New
		}
	}
	var escape sas.Operator
	for _, goal := range task.Goal {
		escape.Effects = append(escape.Effects, sas.Effect{Var: goal.Var, Old: state[goal.Var], New: goal.Value})
	}
	task.Operators = append(task.Operators, escape)
	return task, way
}

func TestAStalledEngineGoesOnFromAnotherOnesLead(t *testing.T) {
	task, way := trap()
	for name, e := range map[string]engine.Engine{
		"goals": goals.Engine{MemoryBudget: memory}, "lookahead": greedy.Engine{MemoryBudget: memory, Lookahead: true},
	} {
		alone, led := engine.NewSlate(), engine.NewSlate()
		led.Lead = &engine.Lead{Operators: way, Estimate: 1}
		run(t, task, e, alone, run(t, task, e, led, 1<<27))
		if alone.Solved || !led.Solved {
			t.Errorf("%s: solved alone: %t; with the lead: %t", name, alone.Solved, led.Solved)
		}
	}
}

func TestARefutedThresholdAgreesWithBreadthFirstSearch(t *testing.T) {
	refuted := 0
	for seed := range uint64(1500) {
		task, board := testkit.AnyTask(seed), engine.NewSlate()
		run(t, task, complete.Engine{}, board, 1<<24)
		if _, solvable := testkit.ShortestPlan(task); board.Refuted && solvable {
			t.Fatalf("seed %d: a task with a plan is refuted", seed)
		} else if board.Refuted && !testkit.Compile(t, task).GoalImpossible() {
			refuted++
		}
	}
	board := engine.NewSlate()
	if run(t, testkit.Seating(5, 4), complete.Engine{}, board, 1<<28); !board.Refuted || refuted == 0 {
		t.Errorf("five guests on four chairs give %+v, and %d random tasks are refuted beyond their invariants", board, refuted)
	}
}

func TestTheBoundOnStepsIsNeverAboveTheLeastHorizon(t *testing.T) {
	tight := 0
	for seed := range uint64(2000) {
		encoding := []encode.Encoding{encode.Exists, encode.Forall, encode.Sequential}[seed%3]
		p := engine.NewProblem(testkit.Compile(t, testkit.AnyTask(seed)), encoding, engine.Cost)
		bound, solved := engine.NewSlate(), engine.NewSlate()
		search := whole.Engine{Schedule: horizon.Linear{}, Horizon: horizon.None, MaxHorizon: 12, Measure: engine.Horizon}
		if err := errors.Join(steps.Engine{MemoryBudget: memory}.Run(t.Context(), p, bound, func(engine.Ticks) {}), search.Run(t.Context(), p, solved, func(engine.Ticks) {})); err != nil {
			t.Fatal(err)
		}
		if lower, least := bound.Lower[engine.Horizon], solved.Lower[engine.Horizon]; solved.Solved && (lower > least || bound.Refuted) {
			t.Fatalf("seed %d, %v: got %+v, but %d steps do", seed, encoding, bound, least)
		} else if solved.Solved && lower == least && least > 1 {
			tight++
		} else if solved.Solved && lower < least && encoding == encode.Sequential {
			t.Fatalf("seed %d: the bound is %d, but the search should have come to %d", seed, lower, least)
		}
	}
	if tight < 100 {
		t.Errorf("only %d bounds are tight", tight)
	}
}
