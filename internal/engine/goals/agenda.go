package goals

import (
	"slices"

	"github.com/strata-planner/strata/internal/heuristic/landmarks"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// An agenda lists the goals so that each follows those it should wait for, by the
// reasonable orders of the landmarks: the top of a tower waits for the bottom. It starts
// with the other landmarks that a goal waits for. Those need to hold only once.
type agenda struct {
	task      *boolean.Task
	landmarks *landmarks.Graph
	goals     []sat.Lit
	waitsFor  [][]int // by goal: earlier goals
	passing   []int32 // the landmarks at its start
}

func newAgenda(task *boolean.Task, graph *landmarks.Graph) *agenda {
	a, places := &agenda{task: task, landmarks: graph}, map[int32]int{}
	add := func(landmark int32, waitsFor []int) {
		places[landmark] = len(a.goals)
		a.goals, a.waitsFor = append(a.goals, graph.Landmarks[landmark].Lits[0]), append(a.waitsFor, waitsFor)
	}
	for _, goal := range graph.Landmarks[:graph.Goals] {
		for _, other := range goal.WaitsFor {
			if _, listed := places[other]; !listed && int(other) >= graph.Goals && len(graph.Landmarks[other].Lits) == 1 {
				a.passing = append(a.passing, other)
				add(other, nil)
			}
		}
	}
	for goal := range int32(graph.Goals) {
		var waitsFor []int
		for _, other := range graph.Landmarks[goal].WaitsFor {
			if place, listed := places[other]; listed {
				waitsFor = append(waitsFor, place)
			}
		}
		add(goal, waitsFor)
	}
	return a
}

// lasts reports whether an item of the agenda must hold at the end.
func (a *agenda) lasts(goal int) bool { return goal >= len(a.passing) }

// pass returns the past of a path that goes on to a state. It may be the given one.
func (a *agenda) pass(past landmarks.Past, state boolean.State) landmarks.Past {
	if past == nil {
		past = make(landmarks.Past, a.landmarks.Words())
	}
	for g, landmark := range a.passing {
		if !past.Has(landmark) && a.task.Holds(state, a.goals[g]) {
			past = slices.Clone(past)
			a.landmarks.Pass(past, state)
		}
	}
	return past
}

// secure marks the goals that hold in a state together with all that they wait
// for, and counts the others.
func (a *agenda) secure(past landmarks.Past, state boolean.State, secured []bool) (open int) {
	for g, goal := range a.goals {
		if a.lasts(g) {
			secured[g] = a.task.Holds(state, goal) && !slices.ContainsFunc(a.waitsFor[g], func(h int) bool { return !secured[h] })
		} else {
			secured[g] = past.Has(a.passing[g])
		}
		if !secured[g] {
			open++
		}
	}
	return open
}
