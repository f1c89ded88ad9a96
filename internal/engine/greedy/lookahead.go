package greedy

// A lookahead (Vidal, 2004) executes as much of a relaxed plan as it can, and replaces an
// action that no longer applies by another with the same use. One evaluation then gains
// many actions, which is what large and loosely coupled tasks need.

import (
	"cmp"
	"slices"

	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

type lookahead struct {
	*boolean.Task
	hFF *relaxed.Additive

	state boolean.State
	// rest holds the rest of the relaxed plan, nearest first, and done what was executed.
	rest, ready, done []sat.Var
	// wanted marks the literals that the relaxed plan needs, until they have held.
	wanted  []bool
	readers []int32 // by slot: the ready actions with a condition on it
	isGoal  []bool  // by literal
	changes []sat.Lit
	ticks   int64
}

func newLookahead(task *boolean.Task, hFF *relaxed.Additive) *lookahead {
	literals := task.FirstAction.Pos()
	l := &lookahead{Task: task, hFF: hFF, wanted: make([]bool, literals), isGoal: make([]bool, literals), readers: make([]int32, len(task.Initial))}
	for _, goal := range task.Conjuncts(task.Goal) {
		l.isGoal[goal] = true
	}
	return l
}

// from takes the last relaxed plan of the heuristic, and its state. The actions are valid
// until the next call.
func (l *lookahead) from(state boolean.State, relaxedPlan []int32) (_ []sat.Var, ticks int64) {
	l.state, l.rest, l.done = append(l.state[:0], state...), l.rest[:0], l.done[:0]
	for _, place := range relaxedPlan {
		if int(place) < l.ActionCount() {
			l.rest = append(l.rest, l.ActionAt(place))
		}
	}
	slices.SortStableFunc(l.rest, func(a, b sat.Var) int { return cmp.Compare(l.distance(a), l.distance(b)) })
	for _, lit := range l.hFF.Needed() {
		l.wanted[lit] = l.hFF.Distance[lit] > 0
	}
	l.ticks = int64(len(state)/16 + 8*len(l.rest))
	for l.advance() || l.repair() {
	}
	for _, lit := range l.hFF.Needed() {
		l.wanted[lit] = false
	}
	return l.done, l.ticks
}

func (l *lookahead) distance(action sat.Var) (sum int64) {
	for _, condition := range l.Conditions(action) {
		sum += int64(l.hFF.Distance[condition])
	}
	return sum
}

// advance executes the applicable actions that hinder no other, or else the nearest.
func (l *lookahead) advance() bool {
	l.ready, l.ticks = l.ready[:0], l.ticks+int64(len(l.rest))
	for _, action := range l.rest {
		if l.helps(action) {
			l.ready = append(l.ready, action)
		}
	}
	before := len(l.done)
	l.countReaders(1)
	for _, action := range l.ready {
		if !l.hinders(action) && l.helps(action) {
			l.execute(action)
		}
	}
	if l.countReaders(-1); len(l.done) == before && len(l.ready) > 0 {
		l.execute(l.ready[0])
	}
	return len(l.done) > before
}

func (l *lookahead) countReaders(change int32) {
	for _, action := range l.ready {
		for _, condition := range l.Conditions(action) {
			l.readers[l.Slot(condition)] += change
		}
	}
	l.ticks += int64(len(l.ready))
}

func (l *lookahead) hinders(action sat.Var) bool {
	return slices.ContainsFunc(l.Effects(action), func(value sat.Lit) bool {
		others := l.readers[l.Slot(value)]
		if _, reads := l.OldValue(action, l.Slot(value)); reads {
			others--
		}
		return others > 0 && !l.Holds(l.state, value)
	})
}

// helps reports whether an action applies, gains a wanted literal, and undoes no goal. The
// last spares the plan long detours.
func (l *lookahead) helps(action sat.Var) bool {
	if !l.HoldAll(l.state, l.Conditions(action)) {
		return false
	}
	first, end := l.Triggers(action)
	l.changes, l.ticks = l.AppendChanges(l.changes[:0], l.state, action), l.ticks+4+int64(end-first)
	return l.gains(l.changes) && !slices.ContainsFunc(l.changes, func(value sat.Lit) bool { return l.isGoal[l.state[l.Slot(value)]] })
}

func (l *lookahead) gains(values []sat.Lit) bool {
	return slices.ContainsFunc(values, func(value sat.Lit) bool { return l.wanted[value] })
}

func (l *lookahead) execute(action sat.Var) {
	l.changes = l.AppendChanges(l.changes[:0], l.state, action)
	for _, value := range l.changes {
		l.wanted[value] = false
	}
	l.Apply(l.state, action)
	l.done, l.ticks = append(l.done, action), l.ticks+4+int64(l.FirstAction-l.FirstGate)
}

// repair executes another achiever of the nearest wanted literal that has one.
func (l *lookahead) repair() bool {
	l.rest = slices.DeleteFunc(l.rest, func(action sat.Var) bool {
		first, end := l.Triggers(action)
		return first == end && !l.gains(l.Effects(action))
	})
	for _, stuck := range l.rest {
		for _, value := range l.Effects(stuck) {
			if !l.wanted[value] {
				continue
			}
			l.ticks += int64(len(l.Achievers(value)))
			for _, achiever := range l.Achievers(value) {
				if action := l.ActionOf(achiever); l.helps(action) {
					l.execute(action)
					return true
				}
			}
		}
	}
	return false
}
