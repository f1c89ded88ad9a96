package pdb

// This file grows a pattern from a goal, by the slots on which its abstract plan fails
// (counterexample-guided abstraction refinement: Rovner, Sievers and Helmert, 2019).

import (
	"slices"

	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

const maxPatternLength = 24

// A refinement is a pattern under way.
type refinement struct {
	*Builder
	current *projection
	sample  boolean.State
	// closed holds the slots of the pattern, and those that would make it too large.
	closed []bool
	next   []transition
}

// refine returns a step that adds one slot. Each pattern starts from a goal that no
// earlier one of the round has.
func (b *Builder) refine() func() bool {
	goals := slices.Clone(b.Goal)
	b.random.Shuffle(len(goals), func(i, j int) { goals[i], goals[j] = goals[j], goals[i] })
	r := &refinement{Builder: b, closed: make([]bool, len(b.features))}
	return func() bool {
		switch {
		case r.current == nil && len(goals) == 0:
			return true
		case r.current == nil:
			clear(r.closed)
			r.sample, r.closed[b.Slot(goals[0])] = slices.Clone(b.recent(b.random.IntN(maxSamples))), true
			r.current, goals = b.project(pattern{b.Slot(goals[0])}, b.sizeLimit()), goals[1:]
		case !r.grow(goals):
			b.consider(r.current)
			goals = slices.DeleteFunc(goals, func(goal sat.Lit) bool { return slices.Contains(r.current.pattern, b.Slot(goal)) })
			r.current = nil
		}
		return false
	}
}

// grow reports whether the pattern may grow further.
func (r *refinement) grow(goals []sat.Lit) bool {
	a := r.current
	r.price(a, r.rest)
	r.next = slices.Grow(r.next[:0], int(a.size))[:a.size]
	r.table = r.distances(a, everywhere, r.table, r.next)
	for len(a.pattern) < maxPatternLength && r.table[r.index(a, r.sample)] != deadEnd {
		flaws := r.flaws(goals)
		if len(flaws) == 0 {
			break
		}
		slot := flaws[r.random.IntN(len(flaws))]
		r.closed[slot] = true
		if larger := r.project(a.pattern.with(slot), r.sizeLimit()); larger != nil {
			r.current = larger
			return true
		}
	}
	return false
}

// flaws executes the abstract plan, and returns the open slots on which it first fails.
func (r *refinement) flaws(goals []sat.Lit) (flaws []boolean.Slot) {
	a, state := r.current, slices.Clone(r.sample)
	failing := func(flaws []boolean.Slot, values []sat.Lit) []boolean.Slot {
		r.ticks += int64(1 + len(values)/2)
		for _, value := range values {
			if slot := r.Slot(value); state[slot] != value && !r.closed[slot] {
				flaws = append(flaws, slot)
			}
		}
		return flaws
	}
	isGoal := func(at int32) bool { _, found := slices.BinarySearch(a.goals, at); return found }
	var own []boolean.Slot
	for at := r.index(a, state); !isGoal(at); at = r.next[at].source {
		best, label := int32(-1), r.next[at].label
		for _, owner := range a.labels.At(int(label)) {
			if r.rest[owner] > r.queue.prices[label] {
				continue
			}
			if own = failing(own[:0], r.conditions.At(int(owner))); best < 0 || len(own) < len(flaws) {
				best, flaws = owner, append(flaws[:0], own...)
			}
		}
		if len(flaws) > 0 {
			return flaws
		}
		for _, e := range r.effects.At(int(best)) {
			if e.certain {
				state[r.Slot(e.value)] = e.value
			}
		}
	}
	return failing(nil, goals)
}
