package landmarks_test

import (
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/heuristic/landmarks"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

func holds(task *boolean.Task, l landmarks.Landmark, state sas.State) bool {
	compiled := testkit.Compiled(task, state)
	return slices.ContainsFunc(l.Lits, func(lit sat.Lit) bool { return task.Holds(compiled, lit) })
}

// before visits each transition of the paths on which a landmark has not held so far.
func before(task *boolean.Task, l landmarks.Landmark, visit func(from, to sas.State)) {
	executor := sas.NewExecutor(task.Source)
	open, seen := []sas.State{executor.Initial()}, map[string]bool{}
	for ; len(open) > 0; open = open[1:] {
		if from := open[0]; !seen[testkit.Key(from)] && !holds(task, l, from) {
			seen[testkit.Key(from)] = true
			visit(from, from)
			for _, operator := range task.Kept {
				if task.Source.Operators[operator].Applicable(from) {
					open = append(open, executor.Apply(from, operator))
					visit(from, open[len(open)-1])
				}
			}
		}
	}
}

func TestNoPlanAvoidsALandmarkOrANecessaryOrder(t *testing.T) {
	found, disjunctions, orders := 0, 0, 0
	for seed := range uint64(3000) {
		task := testkit.Compile(t, testkit.AnyTask(seed))
		graph := landmarks.New(task, relaxed.NewGraph(task))
		for i, l := range graph.Landmarks {
			before(task, l, func(from, _ sas.State) {
				if from.Holds(task.Source.Goal) {
					t.Fatalf("seed %d: a plan avoids landmark %d", seed, i)
				}
			})
			for _, child := range l.Enables {
				// An axiom takes no time, so what it needs holds with it and not before.
				derived := slices.Max(graph.Landmarks[child].Lits).Var() >= task.FirstGate
				before(task, graph.Landmarks[child], func(from, to sas.State) {
					if holds(task, graph.Landmarks[child], to) && !holds(task, l, from) && (!derived || !holds(task, l, to)) {
						t.Fatalf("seed %d: landmark %d is achieved without %d", seed, child, i)
					}
				})
			}
			disjunctions, orders = disjunctions+min(len(l.Lits)-1, 1), orders+len(l.Enables)
		}
		found += len(graph.Landmarks) - graph.Goals
	}
	if found < 500 || disjunctions < 20 || orders < 500 {
		t.Errorf("only %d landmarks beyond the goals, %d disjunctions and %d orders", found, disjunctions, orders)
	}
}

func TestTheCountIsZeroJustAtTheEndOfAPlan(t *testing.T) {
	for seed := range uint64(3000) {
		task := testkit.Compile(t, testkit.AnyTask(seed))
		plan, solvable := testkit.ShortestPlan(task.Source)
		graph := landmarks.New(task, relaxed.NewGraph(task))
		state, past, needed := slices.Clone(task.Initial), make(landmarks.Past, graph.Words()), make([]bool, len(graph.Landmarks))
		for done := 0; solvable && done <= len(plan); done++ {
			if done > 0 {
				task.Apply(state, task.Actions(plan)[done-1])
			}
			if graph.Pass(past, state); (graph.Count(past, state, needed) == 0) != (done == len(plan)) {
				t.Fatalf("seed %d: after %d actions of %v, these are needed: %v", seed, done, plan, needed)
			}
		}
	}
}

func TestATowerOnTheWrongBaseCountsAsUnbuilt(t *testing.T) {
	// The blocks stand 0, 1, 2, 3 from the table up. Block 1 must move, with all above it.
	source := testkit.Tower(4, 0)
	source.Goal = []sas.Fact{{Var: 3, Value: 2}, {Var: 2, Value: 1}, {Var: 0, Value: 3}}
	task := testkit.Compile(t, source)
	graph := landmarks.New(task, relaxed.NewGraph(task))
	past, needed := make(landmarks.Past, graph.Words()), make([]bool, len(graph.Landmarks))
	graph.Pass(past, task.Initial)
	if graph.Count(past, task.Initial, needed); slices.Contains(needed[:graph.Goals], false) {
		t.Errorf("of the goals %v, only these are needed: %v", graph.Landmarks[:graph.Goals], needed[:graph.Goals])
	}
}
