package pdb

// This file builds the transition system of a pattern. States that hold a mutex pair are
// left out (Haslum, Bonet and Geffner, 2005).

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// A pattern is an ascending list of slots.
type pattern []boolean.Slot

// A projection numbers its states in mixed radix, the last slot varying fastest.
type projection struct {
	pattern pattern
	strides []int32
	size    int32
	goals   []int32
	// A label stands for the owners that have the same transitions.
	labels lists.Lists[int32]
	// incoming[starts[s]:starts[s+1]] are the transitions into s.
	starts   []int32
	incoming []transition

	// These are set once the pattern is chosen: the goal distances under the full costs,
	// and how much of each label's cost those need.
	distances, wanted []int32
	stolen            int64
	tables            *tables
}

type transition struct{ source, label int32 }

func (a *projection) bytes() int64 {
	return int64(8*len(a.incoming) + 8*int(a.size) + 4*len(a.goals) + 4*a.labels.Total() + 8*a.labels.Len())
}

func (p *projector) index(a *projection, state boolean.State) (index int32) {
	for i, slot := range a.pattern {
		index += a.strides[i] * p.codes[state[slot]]
	}
	return index
}

// A labeller sorts owners by the numbers of their moves.
type labeller struct {
	owners, labelOf []int32 // in step
	numbers         []int32 // by label, and then by place in the pattern
	table           []int32 // an open hash table of labels, plus 1
	seen            []bool  // by owner
	possible        []bool
	found           []foundTransition
}

type foundTransition struct {
	transition
	target int32
}

// label returns the number of labels.
func (p *projector) label(slots pattern) (labels int32) {
	l := &p.labeller
	if l.seen == nil {
		l.seen = make([]bool, len(p.Kept))
	}
	l.owners, l.labelOf, l.numbers = l.owners[:0], l.labelOf[:0], l.numbers[:0]
	for _, slot := range slots {
		for _, owner := range p.features[slot].setters {
			if !l.seen[owner] {
				l.seen[owner], l.owners = true, append(l.owners, owner)
			}
		}
	}
	size := 4
	for size < 2*len(l.owners) {
		size *= 2
	}
	l.table = append(l.table[:0], make([]int32, size)...)
	for _, owner := range l.owners {
		l.seen[owner] = false
		hash, from := uint32(0), len(l.numbers)
		for _, slot := range slots {
			number := p.movesNumber(slot, owner)
			l.numbers, hash = append(l.numbers, number), (hash+uint32(number))*0x9e3779b1
			hash ^= hash >> 15
		}
		at := int(hash) & (size - 1)
		for l.table[at] != 0 && !slices.Equal(l.numbers[from:], l.numbers[int(l.table[at]-1)*len(slots):][:len(slots)]) {
			at = (at + 1) & (size - 1)
		}
		if l.table[at] == 0 {
			labels++
			l.table[at] = labels
		} else {
			l.numbers = l.numbers[:from]
		}
		l.labelOf = append(l.labelOf, l.table[at]-1)
	}
	p.ticks += int64(len(l.owners) * (3 + len(slots)) / 2)
	return labels
}

// project returns nil if the states and transitions together would be more than a limit.
func (p *projector) project(slots pattern, limit int64) *projection {
	a, size := &projection{pattern: slots, strides: make([]int32, len(slots))}, int64(1)
	for i, slot := range slices.Backward(slots) {
		if a.strides[i], size = int32(size), size*int64(p.features[slot].size); size > limit {
			return nil
		}
	}
	a.size = int32(size)
	l, labels := &p.labeller, p.label(slots)
	moves := make([][]move, len(slots))
	choose := func(label int32) (transitions int64) {
		transitions = 1
		for i, slot := range slots {
			moves[i] = p.features[slot].moves[l.numbers[int(label)*len(slots)+i]]
			transitions = min(transitions*int64(len(moves[i])), limit)
		}
		return transitions
	}
	for label := range labels {
		if size += choose(label); size > limit {
			return nil
		}
	}
	l.possible, l.found = l.possible[:0], l.found[:0]
	p.markPossible(slots, make([]sat.Lit, 0, len(slots)), int(a.size))
	for label := range labels {
		choose(label)
		l.combine(a.strides, moves, label, 0, 0)
	}
	a.store(l.found)
	a.labels = lists.Group(int(labels), func(emit func(int, int32)) {
		for i, owner := range l.owners {
			emit(int(l.labelOf[i]), owner)
		}
	})
	for i, slot := range slots {
		moves[i] = slices.Clone(p.findMoves(slot, p.Goal, nil))
	}
	l.found = l.found[:0]
	l.combine(a.strides, moves, 0, 0, 0)
	for _, goal := range l.found {
		a.goals = append(a.goals, goal.target)
	}
	const overhead = 100
	p.ticks += overhead + size + int64(labels)*int64(2*len(slots))
	return a
}

// markPossible appends a mark for each of the so many states that have the known values.
func (p *projector) markPossible(rest pattern, known []sat.Lit, count int) {
	l := &p.labeller
	if len(rest) == 0 {
		l.possible = append(l.possible, true)
		return
	}
	f := &p.features[rest[0]]
	count /= int(f.size)
	p.ticks += int64(len(f.values) * len(known) / 2)
	for _, value := range f.values {
		if p.excludes(known, value) {
			l.possible = append(l.possible, make([]bool, count)...)
		} else {
			p.markPossible(rest[1:], append(known, value), count)
		}
	}
	if int(f.size) > len(f.values) {
		p.markPossible(rest[1:], known, count)
	}
}

// combine finds the transitions that make one move in each remaining slot.
func (l *labeller) combine(strides []int32, moves [][]move, label, source, target int32) {
	for _, m := range moves[0] {
		from, to := source+m.from*strides[0], target+m.to*strides[0]
		if len(moves) > 1 {
			l.combine(strides[1:], moves[1:], label, from, to)
		} else if l.possible[from] && l.possible[to] {
			l.found = append(l.found, foundTransition{transition{from, label}, to})
		}
	}
}

func (a *projection) store(found []foundTransition) {
	starts := make([]int32, a.size+2)
	for _, t := range found {
		starts[t.target+2]++
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	a.starts, a.incoming = starts[:a.size+1], make([]transition, len(found))
	for _, t := range found {
		a.incoming[starts[t.target+1]] = t.transition
		starts[t.target+1]++
	}
}

func (a *projection) into(state int32) []transition {
	return a.incoming[a.starts[state]:a.starts[state+1]]
}
