package drat

import (
	"slices"

	"github.com/strata-planner/strata/sat"
)

// A watch is skipped while its blocker, another literal of the clause, is true.
type watch struct {
	blocker sat.Lit
	clause  ref
}

// Core clauses are watched apart from the rest and propagate first, so that a
// lemma brings few new clauses into the core.
const (
	coreTier = iota
	restTier
	tiers
)

// A propagator does unit propagation on two watched literals, the first two of
// each clause.
type propagator struct {
	arena
	// By literal: 1 for true, -1 for false.
	values  []int8
	watches [tiers][][]watch
	// By variable.
	reasons   []ref
	positions []int32

	trail []sat.Lit
	heads [tiers]int
	// Watches are removed lazily. These count clauses, to pace the sweeps.
	watched, stale int
}

func (p *propagator) addVariable() {
	p.values = append(p.values, 0, 0)
	for tier := range p.watches {
		p.watches[tier] = append(p.watches[tier], nil, nil)
	}
	p.reasons = append(p.reasons, none)
	p.positions = append(p.positions, 0)
}

func (p *propagator) isTrue(lit sat.Lit) bool { return p.values[lit] > 0 }

func (p *propagator) assign(lit sat.Lit, reason ref) {
	p.values[lit], p.values[lit.Not()] = 1, -1
	p.reasons[lit.Var()] = reason
	p.positions[lit.Var()] = int32(len(p.trail))
	p.trail = append(p.trail, lit)
}

// backtrack cuts the trail to a length at which propagation was complete.
func (p *propagator) backtrack(length int) {
	for _, lit := range p.trail[length:] {
		p.values[lit], p.values[lit.Not()] = 0, 0
	}
	p.trail = p.trail[:length]
	p.heads = [tiers]int{length, length}
}

// attach watches the literals of a clause that backtracking frees first.
func (p *propagator) attach(c ref) {
	lits := p.literals(c)
	for front := range min(2, len(lits)) {
		for k := front + 1; k < len(lits) && p.values[lits[front]] < 0; k++ {
			if p.values[lits[k]] >= 0 || p.positions[lits[k].Var()] > p.positions[lits[front].Var()] {
				lits[front], lits[k] = lits[k], lits[front]
			}
		}
	}
	p.watch(c, restTier)
}

func (p *propagator) watch(c ref, tier int) {
	if lits, lists := p.literals(c), p.watches[tier]; len(lits) >= 2 {
		lists[lits[0]] = append(lists[lits[0]], watch{lits[1], c})
		lists[lits[1]] = append(lists[lits[1]], watch{lits[0], c})
		p.watched++
	}
}

func (p *propagator) isStale(c ref, tier int) bool {
	return p.absent(c) || tier == restTier && p.core(c)
}

// noteStale records that a clause left its tier.
func (p *propagator) noteStale() {
	p.stale++
	if p.stale > (p.watched+len(p.values))/4 {
		p.sweep()
	}
}

func (p *propagator) sweep() {
	watches := 0
	for tier, lists := range p.watches {
		for lit, list := range lists {
			lists[lit] = slices.DeleteFunc(list, func(w watch) bool { return p.isStale(w.clause, tier) })
			watches += len(lists[lit])
		}
	}
	p.watched, p.stale = watches/2, 0
}

// propagate returns a clause that became false, or none.
func (p *propagator) propagate() ref {
	for p.heads[restTier] < len(p.trail) {
		tier := restTier
		if p.heads[coreTier] < len(p.trail) {
			tier = coreTier
		}
		falsified := p.trail[p.heads[tier]].Not()
		p.heads[tier]++
		if conflict := p.visit(falsified, tier); conflict != none {
			return conflict
		}
	}
	return none
}

// visit updates the clauses of one tier that watch a literal that became false.
func (p *propagator) visit(falsified sat.Lit, tier int) ref {
	lists, values := p.watches[tier], p.values
	list, kept := lists[falsified], 0
watches:
	for i, w := range list {
		if values[w.blocker] > 0 {
			list[kept] = w
			kept++
			continue
		}
		if p.isStale(w.clause, tier) {
			continue
		}
		lits := p.literals(w.clause)
		other := lits[0] ^ lits[1] ^ falsified
		w.blocker = other
		if values[other] <= 0 {
			for k := 2; k < len(lits); k++ {
				if lit := lits[k]; values[lit] >= 0 {
					lits[0], lits[1], lits[k] = other, lit, falsified
					lists[lit] = append(lists[lit], w)
					continue watches
				}
			}
			if values[other] < 0 {
				lists[falsified] = append(list[:kept], list[i:]...)
				return w.clause
			}
			p.assign(other, w.clause)
		}
		list[kept] = w
		kept++
	}
	lists[falsified] = list[:kept]
	return none
}
