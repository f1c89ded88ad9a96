// Package finite turns a propositional task and its mutex groups into a task
// over finite-domain variables (Helmert, 2009).
//
// An atom shares a variable only where that keeps operators plain. One that is
// required to be false, or deleted without being known to hold, gets a binary
// variable, since it would otherwise need a disjunction or a conditional effect.
package finite

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/prop"
)

// alone is the group of an atom that shares no variable.
const alone = -1

type partition struct {
	*prop.Task
	meter   *meter.Meter
	groupOf []int32 // for each atom, the group whose variable it shares

	// The current operator's adds, chained by group.
	lastAdd []int32 // for each group, an index into effects plus one, or 0
	nextAdd []int32
	effects []prop.Effect
}

func newPartition(t *prop.Task, groups *prop.Lists, relevant []bool, m *meter.Meter) *partition {
	p := &partition{Task: t, meter: m, groupOf: make([]int32, len(t.Atoms)), lastAdd: make([]int32, groups.Len())}
	available := slices.Clone(relevant)
	p.excludeNegated(available)
	p.cover(groups, available)
	for groups.Len() > 0 && p.separateBlindDeletes() {
	}
	sizes := make([]int32, groups.Len())
	for _, group := range p.groupOf {
		if group != alone {
			sizes[group]++
		}
	}
	for a, group := range p.groupOf {
		if group != alone && sizes[group] == 1 {
			p.groupOf[a] = alone
		}
	}
	return p
}

func (p *partition) excludeNegated(available []bool) {
	exclude := func(s prop.Span) {
		for _, l := range p.In(s) {
			if l.Negative() {
				available[l.Atom()] = false
			}
		}
	}
	exclude(p.Goal)
	for _, axiom := range p.Axioms {
		exclude(axiom.Condition)
	}
	for i := range p.Operators {
		p.meter.Step()
		exclude(p.Operators[i].Precondition)
		for _, e := range p.EffectsOf(&p.Operators[i]) {
			exclude(e.Condition)
		}
	}
}

// cover repeatedly takes the group with the most atoms still available.
func (p *partition) cover(groups *prop.Lists, available []bool) {
	for a := range p.groupOf {
		p.groupOf[a] = alone
	}
	largest := 0
	for g := range int32(groups.Len()) {
		largest = max(largest, len(groups.At(g)))
	}
	bySize := make([][]int32, largest+1) // by an upper bound on that number
	for g := range int32(groups.Len()) {
		bySize[len(groups.At(g))] = append(bySize[len(groups.At(g))], g)
	}
	for size := largest; size > 1; size-- {
		for _, g := range bySize[size] {
			p.meter.Step()
			left := 0
			for _, a := range groups.At(g) {
				if available[a] {
					left++
				}
			}
			if left < size {
				bySize[left] = append(bySize[left], g)
				continue
			}
			for _, a := range groups.At(g) {
				if available[a] {
					available[a], p.groupOf[a] = false, g
				}
			}
		}
	}
}

// separateBlindDeletes takes out of its variable each atom whose delete would
// need a condition that it does not have, or need not have.
func (p *partition) separateBlindDeletes() (changed bool) {
	var blind []prop.Atom
	for i := range p.Operators {
		p.meter.Step()
		o, entered := &p.Operators[i], false
		for _, e := range p.EffectsOf(o) {
			if !e.Lit.Negative() || p.groupOf[e.Lit.Atom()] == alone || slices.Contains(p.In(o.Precondition), e.Lit.Not()) ||
				e.Condition.Len() > 1 && slices.Contains(p.In(e.Condition), e.Lit.Not()) {
				continue
			}
			if !entered {
				p.enter(o)
				entered = true
			}
			if !p.overwritten(e) {
				blind = append(blind, e.Lit.Atom())
			}
		}
		p.leave()
		for _, a := range blind {
			p.groupOf[a], changed = alone, true
		}
		blind = blind[:0]
	}
	return changed
}

// enter indexes the operator's adds for overwritten, until leave.
func (p *partition) enter(o *prop.Operator) {
	p.effects, p.nextAdd = p.EffectsOf(o), p.nextAdd[:0]
	for i, e := range p.effects {
		next := int32(0)
		if group := p.groupOf[e.Lit.Atom()]; group != alone && !e.Lit.Negative() {
			next, p.lastAdd[group] = p.lastAdd[group], int32(i+1)
		}
		p.nextAdd = append(p.nextAdd, next)
	}
}

func (p *partition) leave() {
	for _, e := range p.effects {
		if group := p.groupOf[e.Lit.Atom()]; group != alone {
			p.lastAdd[group] = 0
		}
	}
	p.effects = nil
}

// overwritten reports whether an add sets the variable whenever the delete matters.
func (p *partition) overwritten(deletion prop.Effect) bool {
	unmet := func(l prop.Lit) bool { return l != deletion.Lit.Not() && !slices.Contains(p.In(deletion.Condition), l) }
	for at := p.lastAdd[p.groupOf[deletion.Lit.Atom()]]; at != 0; at = p.nextAdd[at-1] {
		if p.meter.Step(); !slices.ContainsFunc(p.In(p.effects[at-1].Condition), unmet) {
			return true
		}
	}
	return false
}
