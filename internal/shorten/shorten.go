// Package shorten drops redundant actions from a plan.
package shorten

import (
	"slices"

	"github.com/strata-planner/strata/internal/boolean"
	"github.com/strata-planner/strata/sat"
)

// effort caps the work, in conditions and slots looked at. It is about 30 ms.
const effort = 1 << 24

type placed struct {
	action sat.Var
	step   int
}

// Steps returns the steps of a plan without the actions that greedy elimination
// (Nakhost and Müller, 2010) finds redundant: it leaves an action out, and with
// it each later one that no longer applies, and sees whether the goal is still
// reached. Steps that are no plan come back as they are, for the caller to reject.
func Steps(task *boolean.Task, steps [][]sat.Var) [][]sat.Var {
	e := eliminator{task: task, effort: effort}
	for step, actions := range steps {
		for _, action := range actions {
			e.plan = append(e.plan, placed{action, step})
		}
	}
	if !e.reachesGoal(task.Initial, 0) || len(e.kept) < len(e.plan) {
		return steps
	}
	for e.pass() {
	}
	shorter := make([][]sat.Var, len(steps))
	for _, p := range e.plan {
		shorter[p.step] = append(shorter[p.step], p.action)
	}
	return shorter
}

type eliminator struct {
	task       *boolean.Task
	plan, kept []placed
	trial      boolean.State
	effort     int
}

// pass tries each action once, and reports whether it dropped any.
func (e *eliminator) pass() bool {
	state, length := slices.Clone(e.task.Initial), len(e.plan)
	for i := 0; i < len(e.plan) && e.effort > 0; {
		if e.reachesGoal(state, i+1) {
			e.plan = append(e.plan[:i], e.kept...)
		} else {
			e.task.Apply(state, e.plan[i].action)
			i++
		}
	}
	return len(e.plan) < length && e.effort > 0
}

// reachesGoal executes, and keeps, whatever applies of the plan from a position on.
func (e *eliminator) reachesGoal(state boolean.State, from int) bool {
	task := e.task
	e.trial, e.kept = append(e.trial[:0], state...), e.kept[:0]
	e.effort -= len(state)/8 + 2*(len(e.plan)-from)
	for _, p := range e.plan[from:] {
		if task.HoldAll(e.trial, task.Conditions(p.action)) {
			task.Apply(e.trial, p.action)
			first, end := task.Triggers(p.action)
			e.effort -= 4 + int(end-first) + 2*int(task.FirstAction-task.FirstGate)
			e.kept = append(e.kept, p)
		}
	}
	return task.HoldAll(e.trial, task.Goal)
}
