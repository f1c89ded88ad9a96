package prop

// Relaxed reachability of literals finds the atoms that never change. Unlike
// the lifted analysis it also follows negations and universal conditions.

import (
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/pages"
)

// A fixpoint numbers operators, then effects, then axioms as items. Each item
// waits for one literal at a time, so no occurrence lists are needed.
type fixpoint struct {
	*Task
	meter   *meter.Meter
	reached []bool
	queue   []Lit
	first   []int32 // for each literal, an item that waits for it plus one, or 0
	next    []int32 // for each item, likewise the next one

	firstEffect, firstAxiom int32
}

// Simplify finds constant atoms and removes them, with all that depends on
// them. The task must be normalized, and stays so.
func (t *Task) Simplify(groups *Lists, m *meter.Meter) {
	f := fixpoint{Task: t, meter: m, firstEffect: int32(len(t.Operators))}
	f.firstAxiom = f.firstEffect + int32(len(t.Effects))
	f.next = make([]int32, int(f.firstAxiom)+len(t.Axioms))
	changed := f.markUnreachable()
	for len(t.Axioms) > 0 && f.markAlwaysDerived() {
		f.markUnreachable()
		changed = true
	}
	if pages.Release(f.next); changed {
		t.Normalize(groups, m)
	}
}

func (f *fixpoint) restart() {
	f.reached, f.first = append(f.reached[:0], f.Always...), make([]int32, len(f.Always))
}

func (f *fixpoint) markUnreachable() (changed bool) {
	f.restart()
	for a, atom := range f.Atoms {
		if atom.Initially {
			f.reached[True(Atom(a))] = true
		} else if !f.Always[True(Atom(a))] {
			f.reached[False(Atom(a))] = true
		}
	}
	for o := range f.Operators {
		f.try(int32(o))
	}
	f.finish()
	for l, reached := range f.reached {
		if !reached && !f.Always[l^1] {
			f.Always[l^1], changed = true, true
		}
	}
	return changed
}

// markAlwaysDerived marks the derived atoms that follow from constants.
func (f *fixpoint) markAlwaysDerived() (changed bool) {
	f.restart()
	f.finish()
	for _, axiom := range f.Axioms {
		if f.reached[axiom.Lit] && !f.Always[axiom.Lit] {
			f.Always[axiom.Lit], changed = true, true
		}
	}
	return changed
}

func (f *fixpoint) finish() {
	for axiom := range f.Axioms {
		f.try(f.firstAxiom + int32(axiom))
	}
	for i := 0; i < len(f.queue); i++ {
		for waiting := f.first[f.queue[i]]; waiting != 0; {
			item := waiting - 1
			waiting = f.next[item]
			f.try(item)
		}
	}
	f.queue = f.queue[:0]
}

func (f *fixpoint) try(item int32) {
	f.meter.Step()
	switch {
	case item >= f.firstAxiom:
		f.tryEffect(item, &f.Axioms[item-f.firstAxiom])
	case item >= f.firstEffect:
		f.tryEffect(item, &f.Effects[item-f.firstEffect])
	case f.satisfied(item, f.Operators[item].Precondition):
		effects := f.Operators[item].Effects
		for e := effects.From; e < effects.To; e++ {
			f.tryEffect(f.firstEffect+e, &f.Effects[e])
		}
	}
}

func (f *fixpoint) tryEffect(item int32, e *Effect) {
	if !f.reached[e.Lit] && f.satisfied(item, e.Condition) {
		f.reached[e.Lit] = true
		f.queue = append(f.queue, e.Lit)
	}
}

// satisfied reports whether the condition is reached. If not, the item waits.
func (f *fixpoint) satisfied(item int32, condition Span) bool {
	for _, l := range f.In(condition) {
		if !f.reached[l] {
			f.next[item], f.first[l] = f.first[l], item+1
			return false
		}
	}
	return true
}
