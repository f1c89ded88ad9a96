package improve

import (
	"slices"

	"github.com/strata-planner/strata/internal/plans"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// A window is a part of a plan, as a task of its own. Any way from its start to
// its goal can take its place.
type window struct {
	before, after []sat.Var
	inside        plan
	start         boolean.State
	// goal holds the values that the rest of the plan relies on.
	goal []sat.Lit
	// slack is how much dearer than inside a way may be.
	slack int64
	// allowed lists the actions to plan with, which change only the free slots.
	allowed []sat.Var
	free    []boolean.Slot
	isFree  []bool // by slot
}

// The ranks of a plan's actions around a window.
const (
	before int32 = iota
	inside
	after
)

const mostSeeds, adjacentOneIn, furtherOneIn = 3, 4, 4

// openWindow picks about size actions at random. They need not be adjacent: one
// to three seeds each draw in the actions that depend on them, and whatever is
// independent moves out of the way.
func (w *worker) openWindow(p plan, size int) *window {
	t, n := plans.NewTrace(w.Task, p.actions), len(p.actions)
	seeds := []int{max(0, w.random.IntN(n+size/2)-size/2)}
	adjacent := size >= n || w.random.IntN(adjacentOneIn) == 0
	if size >= n {
		seeds[0] = 0
	}
	for more := w.random.IntN(mostSeeds); more > 0 && !adjacent; more-- {
		seeds = append(seeds, w.random.IntN(n))
	}
	var parts [after + 1][]sat.Var
	var later []int
	ranks, room := t.NewRanking(), 0
	for position, action := range p.actions {
		rank := ranks.Floor(position)
		if slices.Contains(seeds, position) {
			rank, room = max(rank, inside), room+max(size/len(seeds), 1)
		} else if adjacent && position > seeds[0] {
			rank = max(rank, inside)
		}
		if rank == inside && room > 0 {
			room--
		} else if rank != before {
			rank, later = after, append(later, position)
		}
		ranks.Assign(position, rank)
		parts[rank] = append(parts[rank], action)
	}
	v := &window{before: parts[before], inside: w.price(parts[inside]), after: parts[after], start: slices.Clone(w.Initial)}
	for _, action := range v.before {
		w.Apply(v.start, action)
	}
	end := slices.Clone(v.start)
	for _, action := range v.inside.actions {
		w.Apply(end, action)
	}
	for slot, needed := range neededBy(t, later, w.Domains.Len()) {
		if needed {
			v.goal = append(v.goal, end[slot])
		}
	}
	w.ticks += 400 + int64(n)*(12+2*w.applyTicks) + 2*int64(t.Reads.Total()+len(end))
	return v
}

// neededBy marks the slots whose values matter to the last actions of a plan and its goal.
func neededBy(t *plans.Trace, positions []int, slots int) []bool {
	needed := make([]bool, slots)
	mark := func(slots []boolean.Slot, as bool) {
		for _, slot := range slots {
			needed[slot] = as
		}
	}
	mark(t.Reads.At(t.Reads.Len()-1), true)
	for _, position := range slices.Backward(positions) {
		mark(t.Writes.At(position), false)
		mark(t.Reads.At(position), true)
	}
	return needed
}

// with returns the whole plan, with other actions in the window.
func (v *window) with(actions []sat.Var) []sat.Var { return slices.Concat(v.before, actions, v.after) }

// A reach says how much of the task a window may change.
type reach int

const (
	narrow reach = iota // only the slots that its actions change
	wider               // those of a few neighbouring actions too
	nearby              // those of the actions that need only values which hold in it
	everything
)

// allow cuts the task down to the slots within reach, and the actions on them.
func (w *worker) allow(v *window, r reach) {
	v.isFree = make([]bool, len(v.start))
	release := func(slots ...boolean.Slot) {
		for _, slot := range slots {
			if !v.isFree[slot] {
				v.isFree[slot], v.free = true, append(v.free, slot)
			}
		}
	}
	for _, action := range v.inside.actions {
		release(w.changedBy(action)...)
	}
	switch r {
	case narrow, nearby:
	case wider:
		for range 1 + w.random.IntN(2+len(v.free)/2) {
			release(w.changedBy(pick(w.random, w.writers.At(int(pick(w.random, v.free)))))...)
		}
	case everything:
		for slot := 1; slot < w.Domains.Len(); slot++ {
			release(boolean.Slot(slot))
		}
	}
	if r == nearby {
		v.allowed = w.nearbyActions(v, w.random.IntN(furtherOneIn) == 0)
		for _, action := range v.allowed {
			release(w.changedBy(action)...)
		}
	} else {
		v.allowed = w.fittingActions(v)
	}
	// Searches break ties by this order.
	w.random.Shuffle(len(v.allowed), func(i, j int) { v.allowed[i], v.allowed[j] = v.allowed[j], v.allowed[i] })
}

func (w *worker) fittingActions(v *window) (actions []sat.Var) {
	for _, slot := range v.free {
		// An action is listed under the first free slot that it writes.
		earlier := func(changed boolean.Slot) bool { return changed < slot && v.isFree[changed] }
		for _, action := range w.writers.At(int(slot)) {
			if w.ticks += 2; w.fits(v, action) && !slices.ContainsFunc(w.changedBy(action), earlier) {
				actions = append(actions, action)
			}
		}
	}
	return actions
}

// nearbyActions lists those that need only values that hold somewhere in the window, or,
// to go further, that these actions achieve. They are often a small part of those on its
// slots, so estimates are cheap.
func (w *worker) nearbyActions(v *window, further bool) []sat.Var {
	far := make([]bool, len(w.places))
	for value, place := range w.places {
		far[value] = place != notAValue
	}
	reach := func(values []sat.Lit) {
		for _, value := range values {
			far[value] = false
		}
	}
	after := func(actions []sat.Var) (next []sat.Var) {
		for _, action := range actions {
			reach(w.Effects(action))
			for trigger, end := w.Triggers(action); trigger < end; trigger++ {
				reach(w.Effects(trigger))
			}
		}
		for action := w.FirstAction; action < w.FirstTrigger; action++ {
			if len(w.changedBy(action)) > 0 && !slices.ContainsFunc(w.Conditions(action), func(value sat.Lit) bool { return far[value] }) {
				next = append(next, action)
			}
		}
		w.ticks += int64(w.ActionCount() + 2*len(next))
		return next
	}
	if reach(v.start); further {
		return after(after(v.inside.actions))
	}
	return after(v.inside.actions)
}

// fits reports whether an action may apply in the window, and changes only free slots.
func (m *model) fits(v *window, action sat.Var) bool {
	if m.excluded(v, m.Conditions(action)) {
		return false
	}
	useful := false
	harmless := func(value sat.Lit) bool {
		free := v.isFree[m.Slot(value)]
		useful = useful || free
		return free || v.start[m.Slot(value)] == value
	}
	for _, value := range m.Effects(action) {
		if !harmless(value) {
			return false
		}
	}
	for trigger, end := m.Triggers(action); trigger < end; trigger++ {
		if !m.excluded(v, m.Conditions(trigger)) && !harmless(m.Effects(trigger)[0]) {
			return false
		}
	}
	return useful
}

// excluded reports whether a condition is false throughout the window.
func (m *model) excluded(v *window, conditions []sat.Lit) bool {
	for _, lit := range conditions {
		if lit.Var() < m.FirstGate && !v.isFree[m.Slot(lit)] && !m.Holds(v.start, lit) {
			return true
		}
	}
	return false
}
