package boolean

import (
	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/sat"
)

// Achievers returns the actions and triggers that can make a literal of an atom
// true, if [Task.Framed].
func (t *Task) Achievers(lit sat.Lit) []sat.Var { return t.achievers.At(int(lit)) }

// Framed reports whether the achievers of an atom's literal are listed. They are
// for every value and for whatever a gate reads. The other negations go without
// if their lists would be quadratic in size.
func (t *Task) Framed(lit sat.Lit) bool { return !lit.Negative() || t.deletersListed[lit.Var()] }

// ReadByGate reports whether an atom is the input of a gate.
func (t *Task) ReadByGate(atom sat.Var) bool { return t.readByGate[atom] }

// deletersPerEffect caps the lists of deleters of a slot, on average.
const deletersPerEffect = 8

// chooseFramed returns, for each slot of many values, those with listed deleters.
func (t *Task) chooseFramed() lists.Lists[sat.Lit] {
	t.readByGate, t.deletersListed = make([]bool, t.FirstGate), make([]bool, t.FirstGate)
	for gate := t.FirstGate; gate < t.FirstAction; gate++ {
		for _, input := range t.Inputs(gate) {
			if input.Var() < t.FirstGate {
				t.readByGate[input.Var()] = true
			}
		}
	}
	room := make([]int, t.Domains.Len())
	for v := t.FirstAction; v < t.End; v++ {
		for _, value := range t.Effects(v) {
			slot := t.Slot(value)
			room[slot] += deletersPerEffect
			if _, ok := t.OldValue(v, slot); !ok {
				room[slot] -= len(t.Domains.At(int(slot)))
			}
		}
	}
	return lists.Group(t.Domains.Len(), func(emit func(int, sat.Lit)) {
		for atom := sat.Var(1); atom < t.FirstGate; atom++ {
			slot := int(t.slots[atom])
			t.deletersListed[atom] = room[slot] >= 0 || t.readByGate[atom]
			if t.deletersListed[atom] && len(t.Domains.At(slot)) > 2 {
				emit(slot, atom.Pos())
			}
		}
	})
}

func (t *Task) indexAchievers() {
	framed := t.chooseFramed()
	t.achievers = lists.Group(int(t.FirstGate.Pos()), func(emit func(int, sat.Var)) {
		for v := t.FirstAction; v < t.End; v++ {
			for _, value := range t.Effects(v) {
				emit(int(value), v)
				losable := framed.At(int(t.Slot(value)))
				if len(losable) == 0 {
					continue
				}
				if old, ok := t.OldValue(v, t.Slot(value)); ok {
					losable = []sat.Lit{old}
				}
				for _, lost := range losable {
					if lost != value && t.Framed(lost.Not()) {
						emit(int(lost.Not()), v)
					}
				}
			}
		}
	})
}
