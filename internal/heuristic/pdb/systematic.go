package pdb

// This file goes through small patterns by size, and keeps those that add something to the
// ones before (Sys-SCP: Seipp, 2019). Each round starts again with the full costs.

import (
	"encoding/binary"
	"slices"

	"github.com/strata-planner/strata/internal/task/boolean"
)

const maxCandidates = 1 << 17

// systematic lists the patterns that are connected in the causal graph, and in which each
// slot has a goal or is a condition of another.
type systematic struct {
	*projector
	candidates []pattern
	listed     map[string]bool
	extended   int // how many candidates have had their extensions listed
	neighbours [][]boolean.Slot
	isGoal     []bool
}

func (slots pattern) key() string {
	key := make([]byte, 0, 32)
	for _, slot := range slots {
		key = binary.AppendUvarint(key, uint64(slot))
	}
	return string(key)
}

func (slots pattern) with(slot boolean.Slot) pattern {
	at, _ := slices.BinarySearch(slots, slot)
	return slices.Concat(slots[:at], pattern{slot}, slots[at:])
}

func newSystematic(p *projector) *systematic {
	s := &systematic{projector: p, listed: map[string]bool{}, neighbours: make([][]boolean.Slot, len(p.features)), isGoal: make([]bool, len(p.features))}
	for _, goal := range p.Goal {
		s.isGoal[p.Slot(goal)] = true
		s.list(pattern{p.Slot(goal)})
	}
	last := make([]int, len(p.features))
	for slot := range p.features {
		link := func(other boolean.Slot) {
			if last[other] != slot && int(other) != slot {
				last[other], s.neighbours[slot] = slot, append(s.neighbours[slot], other)
				if s.isGoal[slot] {
					s.neighbours[other] = append(s.neighbours[other], boolean.Slot(slot))
				}
			}
		}
		for _, owner := range p.features[slot].setters {
			p.ticks += int64(1 + len(p.conditions.At(int(owner)))/2)
			for _, condition := range p.conditions.At(int(owner)) {
				link(p.Slot(condition))
			}
		}
	}
	return s
}

func (s *systematic) list(slots pattern) {
	const listTicks, listBytes = 20, 100
	s.ticks += listTicks
	if key := slots.key(); !s.listed[key] {
		s.listed[key], s.candidates, s.bytes = true, append(s.candidates, slots), s.bytes+listBytes
	}
}

// at returns nil beyond the last candidate.
func (s *systematic) at(place int) pattern {
	for ; place >= len(s.candidates); s.extended++ {
		if s.extended == len(s.candidates) || len(s.candidates) >= maxCandidates {
			return nil
		}
		slots := s.candidates[s.extended]
		for _, slot := range slots {
			for _, other := range s.neighbours[slot] {
				if !slices.Contains(slots, other) {
					s.list(slots.with(other))
				}
			}
		}
	}
	return s.candidates[place]
}

// enumerate returns a step that looks at one candidate.
func (b *Builder) enumerate() func() bool {
	if b.systematic == nil {
		b.systematic = newSystematic(b.projector)
	}
	place := -1
	return func() bool {
		place++
		slots := b.systematic.at(place)
		if slots != nil && !b.known[slots.key()] {
			if a := b.project(slots, b.sizeLimit()); a != nil {
				b.consider(a)
			}
		}
		return slots == nil
	}
}
