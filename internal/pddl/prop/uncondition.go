package prop

// Two ways to make conditional effects unconditional.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/meter"
)

// HoistConditions adds to each precondition the literals that all the operator's
// effects need, since without them it does nothing. If it returns true, the task
// needs normalizing.
func (t *Task) HoistConditions(m *meter.Meter) (changed bool) {
	var common []Lit
	for i := range t.Operators {
		m.Step()
		o := &t.Operators[i]
		effects := t.EffectsOf(o)
		common = append(common[:0], t.In(effects[0].Condition)...)
		for j := 1; j < len(effects) && len(common) > 0; j++ {
			common = slices.DeleteFunc(common, func(l Lit) bool {
				m.Step()
				return !slices.Contains(t.In(effects[j].Condition), l)
			})
		}
		if len(common) > 0 {
			common = append(common, t.In(o.Precondition)...)
			o.Precondition, changed = t.Store(common), true
		}
	}
	return changed
}

// DropOwnConditions turns "if a, delete a" into "delete a", and the like for
// adds, for the chosen atoms. If it returns true, the task needs normalizing.
func (t *Task) DropOwnConditions(chosen func(Atom) bool, m *meter.Meter) (changed bool) {
	deletedBy := make([]int32, len(t.Atoms))
	for i := range t.Operators {
		m.Step()
		effects := t.EffectsOf(&t.Operators[i])
		for _, e := range effects {
			if e.Lit.Negative() {
				deletedBy[e.Lit.Atom()] = int32(i + 1)
			}
		}
		for j := range effects {
			e := &effects[j]
			condition := t.In(e.Condition)
			at := slices.Index(condition, e.Lit.Not())
			if at >= 0 && chosen(e.Lit.Atom()) && (e.Lit.Negative() || deletedBy[e.Lit.Atom()] != int32(i+1)) {
				copy(condition[at:], condition[at+1:])
				e.Condition.To--
				changed = true
			}
		}
	}
	return changed
}
