// Package plans rewrites plans: greedy action elimination (Nakhost and Müller, 2010),
// and deordering (Bäckström, 1998), which gives parallel steps.
package plans

import (
	"slices"

	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// lookupsPerTick converts the count of conditions and slots looked at.
const lookupsPerTick = 4

type placed struct {
	action sat.Var
	step   int
	// saw holds the values that its effect conditions read, if it shares its
	// step. With other values it might get in the way of its neighbours.
	saw []sat.Lit
}

// Eliminate returns the steps of a plan without the redundant actions that it finds
// within a budget of ticks, from a position on: it leaves an action out, and with
// it each later one that no longer applies, and sees whether the goal is still
// reached. An action that shares a step applies only if it reads, before the step,
// what it read in the plan; so a step executes in the orders in which it did.
// Steps that are no plan come back as they are, for the caller to reject.
func Eliminate(task *boolean.Task, steps [][]sat.Var, from int, budget int64) (_ [][]sat.Var, ticks int64) {
	e := eliminator{task: task, from: from, effort: budget * lookupsPerTick}
	for step, actions := range steps {
		for _, action := range actions {
			e.plan = append(e.plan, placed{action: action, step: step})
		}
	}
	if !e.reachesGoal(task.Initial, 0, -1) || len(e.kept) < len(e.plan) {
		return steps, 0
	}
	for e.pass() {
	}
	shorter := make([][]sat.Var, len(steps))
	for _, p := range e.plan {
		shorter[p.step] = append(shorter[p.step], p.action)
	}
	return shorter, budget - e.effort/lookupsPerTick
}

type eliminator struct {
	task       *boolean.Task
	plan, kept []placed
	trial      boolean.State
	from       int
	effort     int64
}

// stepEnd returns the position after the step that starts at a position.
func (e *eliminator) stepEnd(start int) int {
	end := start
	for end < len(e.plan) && e.plan[end].step == e.plan[start].step {
		end++
	}
	return end
}

// observe notes what the effect conditions of the plan read.
func (e *eliminator) observe() {
	task, state := e.task, slices.Clone(e.task.Initial)
	for start := 0; start < len(e.plan); {
		step := e.plan[start:e.stepEnd(start)]
		for i := range step {
			p := &step[i]
			p.saw = p.saw[:0]
			for trigger, end := task.Triggers(p.action); trigger < end && len(step) > 1; trigger++ {
				for _, condition := range task.Conditions(trigger) {
					p.saw = append(p.saw, state[task.Slot(condition)])
				}
			}
		}
		e.apply(state, step)
		start += len(step)
	}
}

// pass tries each action once, and reports whether it dropped any.
func (e *eliminator) pass() bool {
	e.observe()
	state, length := slices.Clone(e.task.Initial), len(e.plan)
	start, step := 0, -1 // the state is the one before this step
	for i := 0; i < len(e.plan) && e.effort > 0; {
		if e.plan[i].step != step {
			e.apply(state, e.plan[start:i])
			start, step = i, e.plan[i].step
		}
		if i >= e.from && e.reachesGoal(state, start, i) {
			e.plan = append(e.plan[:start], e.kept...)
		} else {
			i++
		}
	}
	return len(e.plan) < length && e.effort > 0
}

// reachesGoal executes, and keeps, whatever applies of the plan from the start of
// a step on, without the action at one position.
func (e *eliminator) reachesGoal(state boolean.State, start, without int) bool {
	task := e.task
	e.trial, e.kept = append(e.trial[:0], state...), e.kept[:0]
	e.effort -= int64(len(state)/8 + 2*(len(e.plan)-start))
	for i := start; i < len(e.plan); {
		before := len(e.kept)
		for end := e.stepEnd(i); i < end; i++ {
			if p := &e.plan[i]; i != without && task.HoldAll(e.trial, task.Conditions(p.action)) && task.HoldAll(e.trial, p.saw) {
				first, end := task.Triggers(p.action)
				e.effort -= 4 + int64(end-first) + 2*int64(task.FirstAction-task.FirstGate)
				e.kept = append(e.kept, *p)
			}
		}
		e.apply(e.trial, e.kept[before:])
	}
	return task.HoldAll(e.trial, task.Goal)
}

func (e *eliminator) apply(state boolean.State, step []placed) {
	for _, p := range step {
		e.task.Apply(state, p.action)
	}
}
