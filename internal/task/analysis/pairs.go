package analysis

// Pair reachability is the h² fixpoint (Haslum and Geffner, 2000) on a bit
// matrix: two facts can hold together if an operator makes both true, or makes
// one true in a state where the other holds and stays.

import (
	"context"
	"math/bits"

	"github.com/strata-planner/strata/sas"
)

// pairEffort caps the fixpoint, in words of the matrix read. It is about half a second.
const pairEffort = 1 << 30

// For an estimate: how often the fixpoint visits an operator, and the effort of recording
// a pair, which misses the cache.
const typicalRounds, effortPerPair = 8, 16

type pairMatrix struct {
	words int
	bits  bitSet
}

func (m *pairMatrix) row(id factID) bitSet { return m.bits[int(id)*m.words:][:m.words] }

type pairFixpoint struct {
	*Invariants
	matrix pairMatrix
	effort int64

	// An operator is visited again only after a row that it reads has changed.
	clock        int32
	changed      []int32 // by fact
	lastNewFact  int32
	lastChange   int32
	visited      []int32 // by operator
	precondition []factID
	conditions   []factID
	firing       []*sas.Effect
	stays, with  bitSet
}

// reachPairs reports whether the fixpoint was reached within the effort.
func (inv *Invariants) reachPairs(ctx context.Context, effort int64) bool {
	facts := inv.factCount()
	words := wordsFor(facts)
	rows := int64(0)
	for i := range inv.task.Operators {
		rows += int64(len(inv.task.Operators[i].Prevail) + 2*len(inv.task.Operators[i].Effects))
	}
	if rows*int64(words)*typicalRounds+effortPerPair*int64(facts)*int64(facts) > effort {
		return false
	}
	inv.reachable, inv.applicable = make(bitSet, words), make([]bool, len(inv.task.Operators))
	p := &pairFixpoint{
		Invariants: inv, matrix: pairMatrix{words, make(bitSet, facts*words)}, effort: effort,
		changed: make([]int32, facts), visited: make([]int32, len(inv.task.Operators)),
		stays: make(bitSet, words), with: make(bitSet, words),
	}
	initial := inv.initialFacts()
	for _, id := range initial {
		inv.reachable.add(id)
	}
	for _, id := range initial {
		copy(p.matrix.row(id), inv.reachable)
	}
	for roundStart := int32(0); p.lastChange >= roundStart; {
		roundStart = p.clock + 1
		for i := range inv.task.Operators {
			p.visit(i)
			if i%1024 == 0 && (p.effort < 0 || ctx.Err() != nil) {
				return false
			}
		}
	}
	inv.pairs = &p.matrix
	return true
}

func (p *pairFixpoint) visit(index int) {
	operator := &p.task.Operators[index]
	p.precondition = p.appendPrecondition(p.precondition[:0], operator)
	p.effort -= 16
	if !p.stale(index, operator) {
		return
	}
	p.clock++
	p.visited[index] = p.clock
	if !p.applicable[index] && !p.together(p.precondition) {
		return
	}
	p.applicable[index] = true

	copy(p.stays, p.reachable)
	for _, id := range p.precondition {
		p.stays.intersect(p.matrix.row(id))
	}
	p.effort -= int64((1 + len(p.precondition)) * p.matrix.words)
	p.firing = p.firing[:0]
	conditional := false
	for i := range operator.Effects {
		effect := &operator.Effects[i]
		p.conditions = p.appendBasic(p.conditions[:0], effect.Conditions)
		if p.stays.hasAll(p.conditions) && p.together(p.conditions) {
			p.firing = append(p.firing, effect)
			conditional = conditional || len(effect.Conditions) > 0
		}
	}
	for _, effect := range p.firing {
		if len(effect.Conditions) == 0 {
			p.stays.removeRange(p.first[effect.Var], p.first[effect.Var+1])
		}
	}
	if conditional {
		p.applyConditional()
		return
	}
	p.addFiring(p.stays)
	for _, effect := range p.firing {
		p.join(p.result(effect), p.stays)
	}
}

// applyConditional takes any effects that can fire to fire together.
func (p *pairFixpoint) applyConditional() {
	for _, effect := range p.firing {
		copy(p.with, p.stays)
		p.conditions = p.appendBasic(p.conditions[:0], effect.Conditions)
		for _, id := range p.conditions {
			p.with.intersect(p.matrix.row(id))
		}
		p.addFiring(p.with)
		p.with.removeRange(p.first[effect.Var], p.first[effect.Var+1])
		p.with.add(p.result(effect))
		p.join(p.result(effect), p.with)
		p.effort -= int64((1+len(p.conditions))*p.matrix.words + 4*len(p.firing))
	}
}

func (p *pairFixpoint) result(effect *sas.Effect) factID {
	return p.id(sas.Fact{Var: effect.Var, Value: effect.New})
}

func (p *pairFixpoint) addFiring(set bitSet) {
	for _, effect := range p.firing {
		set.add(p.result(effect))
	}
}

// stale reports whether the operator may add a pair that it has not added yet.
func (p *pairFixpoint) stale(index int, operator *sas.Operator) bool {
	visited := p.visited[index]
	if visited == 0 || len(p.precondition) == 0 && p.lastNewFact >= visited {
		return true
	}
	for _, id := range p.precondition {
		if p.changed[id] >= visited {
			return true
		}
	}
	for i := range operator.Effects {
		for _, fact := range operator.Effects[i].Conditions {
			if p.changed[p.id(fact)] >= visited {
				return true
			}
		}
	}
	return false
}

func (p *pairFixpoint) together(ids []factID) bool {
	for i, id := range ids {
		if !p.matrix.row(id).hasAll(ids[i:]) {
			return false
		}
	}
	return true
}

// join records that a fact can hold with each of the others, itself among them.
func (p *pairFixpoint) join(id factID, others bitSet) {
	if !p.reachable.has(id) {
		p.reachable.add(id)
		p.lastNewFact = p.clock
	}
	row := p.matrix.row(id)
	p.effort -= int64(len(row))
	for i, word := range others[:len(row)] {
		fresh := word &^ row[i]
		if fresh == 0 {
			continue
		}
		row[i] |= fresh
		p.changed[id], p.lastChange = p.clock, p.clock
		for ; fresh != 0; fresh &= fresh - 1 {
			other := factID(64*i + bits.TrailingZeros64(fresh))
			p.matrix.row(other).add(id)
			p.changed[other] = p.clock
		}
	}
}
