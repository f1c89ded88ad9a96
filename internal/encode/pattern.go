package encode

// A symbolic pattern encoding (Cardellini, Giunchiglia and Maratea, 2024). The pattern
// is a list of all actions, and a layer runs any sublist of it in order. An action may
// use what an earlier one achieved, so no pair interferes. Each write makes a new
// variable for its atom.

import (
	"cmp"
	"slices"

	"github.com/strata-planner/strata/internal/encode/layered"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// NewPattern returns a template whose steps are sequences, for a task without gates. The
// actions come in the order in which their conditions get into reach, by a distance for
// each literal. The template keeps the task's start and goal.
func NewPattern(task *boolean.Task, distance []int32) *Template {
	t := &Template{firstStep: task.FirstAction, goalSwitch: task.End, operator: task.Operator, start: task.Initial}
	t.order = newInterference(task, Exists).order
	levels := make([]int32, task.FirstTrigger)
	for _, action := range t.order {
		for _, lit := range task.Conditions(action) {
			levels[action] = max(levels[action], distance[lit])
		}
	}
	slices.SortStableFunc(t.order, func(a, b sat.Var) int { return cmp.Compare(levels[a], levels[b]) })
	variables := int(task.End) + 1 + PatternWrites(task)
	own := sat.Var(variables).Pos()
	t.layer = layered.Layer{
		Variables: variables,
		Clauses: func(yield func([]sat.Lit) bool) {
			w := patternWriter{layerWriter: layerWriter{Task: task, own: own, yield: yield}, next: task.End + 1}
			w.state()
			w.sequence(t.order)
		},
		Chains: func(yield func([]layered.Link) bool) {
			w := chainWriter{own: own, yield: yield}
			w.atMostOneValue(task)
		},
	}
	return t.ranked(Pattern)
}

// PatternWrites counts the variables that a pattern needs beyond those of the task.
func PatternWrites(task *boolean.Task) (writes int) {
	for v := task.FirstAction; v < task.End; v++ {
		for _, value := range task.Effects(v) {
			if domain := task.Domains.At(int(task.Slot(value))); len(domain) == 2 {
				writes++
			} else if _, known := task.OldValue(v, task.Slot(value)); known {
				writes += 2
			} else {
				writes += len(domain)
			}
		}
	}
	return writes
}

type patternWriter struct {
	layerWriter
	// current holds, by atom, the literal that says whether it is true at this position.
	current []sat.Lit
	next    sat.Var
}

func (w *patternWriter) now(lit sat.Lit) sat.Lit {
	if lit.Negative() {
		return w.current[lit.Var()].Not()
	}
	return w.current[lit.Var()]
}

func (w *patternWriter) sequence(pattern []sat.Var) {
	for atom := range w.FirstGate {
		w.current = append(w.current, atom.Pos())
	}
	var conditions []sat.Lit
	for _, action := range pattern {
		for _, lit := range w.Conditions(action) {
			w.implies(w.own+action.Pos(), w.now(lit))
		}
		first, end := w.Triggers(action)
		for trigger := first; trigger < end; trigger++ {
			conditions = conditions[:0]
			for _, lit := range w.Conditions(trigger) {
				conditions = append(conditions, w.now(lit))
			}
			w.conjunction(trigger, w.Guards(trigger), conditions)
		}
		w.effects(action)
		for trigger := first; trigger < end; trigger++ {
			w.effects(trigger)
		}
	}
	for atom := sat.Var(1); atom < w.FirstGate; atom++ {
		w.implies(w.current[atom], w.own+atom.Pos())
		w.implies(w.own+atom.Pos(), w.current[atom])
	}
}

func (w *patternWriter) effects(v sat.Var) {
	for _, value := range w.Effects(v) {
		lost := w.Domains.At(int(w.Slot(value)))
		if len(lost) == 2 {
			lost = nil
		} else if old, known := w.OldValue(v, w.Slot(value)); known {
			lost = []sat.Lit{old}
		}
		w.write(v, value)
		for _, other := range lost {
			if other != value {
				w.write(v, other.Not())
			}
		}
	}
}

// write has a literal true from here on if it was, or an action or a trigger takes place.
func (w *patternWriter) write(by sat.Var, lit sat.Lit) {
	// The new variable is true for the atom, so that a fresh phase means a false atom.
	before, after, cause := w.now(lit), w.own+w.next.Pos(), w.own+by.Pos()
	if w.current[lit.Var()], w.next = after, w.next+1; lit.Negative() {
		after = after.Not()
	}
	w.implies(before, after)
	w.implies(cause, after)
	w.clause = append(w.clause, after.Not(), before, cause)
	w.flush()
}
