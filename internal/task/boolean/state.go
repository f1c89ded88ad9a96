package boolean

import (
	"slices"

	"github.com/strata-planner/strata/sat"
)

// A State holds the true literal of each slot.
type State []sat.Lit

// Holds reports whether a literal of an atom or a gate is true in the state.
func (t *Task) Holds(state State, lit sat.Lit) bool {
	return (state[t.Slot(lit)] == lit.Var().Pos()) != lit.Negative()
}

// HoldAll reports whether all the literals are true in the state.
func (t *Task) HoldAll(state State, lits []sat.Lit) bool {
	for _, lit := range lits {
		if !t.Holds(state, lit) {
			return false
		}
	}
	return true
}

// Derive recomputes the gates of a state.
func (t *Task) Derive(state State) {
	for gate := t.FirstGate; gate < t.FirstAction; gate++ {
		if t.HoldAll(state, t.Inputs(gate)) {
			state[t.slots[gate]] = gate.Pos()
		} else {
			state[t.slots[gate]] = gate.Neg()
		}
	}
}

// Apply executes an action in place. It does not check the precondition.
func (t *Task) Apply(state State, action sat.Var) {
	var scratch [64]sat.Lit
	fired := scratch[:0]
	// Triggers stand in reverse order of their effects, so the first to fire wins.
	first, end := t.Triggers(action)
	for trigger := end; trigger > first; trigger-- {
		if t.HoldAll(state, t.Conditions(trigger-1)) {
			fired = append(fired, t.Effects(trigger - 1)[0])
		}
	}
	for _, value := range t.Effects(action) {
		state[t.Slot(value)] = value
	}
	for _, value := range fired {
		state[t.Slot(value)] = value
	}
	t.Derive(state)
}

// AppendChanges appends the values that an action makes true in a state.
func (t *Task) AppendChanges(values []sat.Lit, state State, action sat.Var) []sat.Lit {
	from := len(values)
	for trigger, end := t.Triggers(action); trigger < end; trigger++ {
		if value := t.Effects(trigger)[0]; t.HoldAll(state, t.Conditions(trigger)) {
			if _, set := t.ValueIn(values[from:], t.Slot(value)); !set {
				values = append(values, value)
			}
		}
	}
	fired := values[from:]
	for _, value := range t.Effects(action) {
		if _, set := t.ValueIn(fired, t.Slot(value)); !set {
			values = append(values, value)
		}
	}
	changes := values[:from]
	for _, value := range values[from:] {
		if state[t.Slot(value)] != value {
			changes = append(changes, value)
		}
	}
	return changes
}

// Conjuncts replaces true gates by their inputs.
func (t *Task) Conjuncts(lits []sat.Lit) (parts []sat.Lit) {
	seen := map[sat.Lit]bool{}
	for open := slices.Clone(lits); len(open) > 0; open = open[1:] {
		switch lit := open[0]; {
		case seen[lit]:
		case lit.Var() >= t.FirstGate && !lit.Negative():
			open = append(open, t.Inputs(lit.Var())...)
		default:
			parts = append(parts, lit)
		}
		seen[open[0]] = true
	}
	return parts
}
