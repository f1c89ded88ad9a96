package improve

import (
	"math/bits"
	"slices"

	"github.com/strata-planner/strata/internal/task/boolean"
)

// A stateID numbers the states of a store from 0, in the order of their arrival.
type stateID int32

const noState stateID = -1

// A field is the bits of a packed state that hold one slot.
type field struct {
	word        int32
	shift, bits uint8
}

// A store numbers states that differ only in some slots, and keeps them packed.
type store struct {
	*model
	slots  []boolean.Slot
	fields []field // by slot; without bits if it is not stored
	width  int     // words to a state
	words  []uint64
	table  []stateID // open addressing; at most half full
}

func (m *model) newStore(slots []boolean.Slot) *store {
	s := &store{model: m, slots: slots, fields: make([]field, m.Domains.Len()), width: 1}
	used := 0
	for _, slot := range slots {
		size := bits.Len(uint(len(m.Domains.At(int(slot))) - 1))
		if used+size > 64 {
			s.width, used = s.width+1, 0
		}
		s.fields[slot] = field{int32(s.width - 1), uint8(used), uint8(size)}
		used += size
	}
	s.table = slices.Repeat([]stateID{noState}, 256)
	return s
}

func (s *store) len() int { return len(s.words) / s.width }

func (s *store) packed(id stateID) []uint64 { return s.words[int(id)*s.width:][:s.width] }

// add returns the number of a state, and whether it is new.
func (s *store) add(state boolean.State) (id stateID, isNew bool) {
	s.words = append(s.words, make([]uint64, s.width)...)
	return s.complete(state, s.slots)
}

// addNear is add for a state that differs from a stored one in the given slots at most.
func (s *store) addNear(near stateID, state boolean.State, changed []boolean.Slot) (id stateID, isNew bool) {
	s.words = append(s.words, s.packed(near)...)
	return s.complete(state, changed)
}

// complete writes slots into the last state, and takes that back if it is known.
func (s *store) complete(state boolean.State, slots []boolean.Slot) (stateID, bool) {
	id := stateID(s.len() - 1)
	words := s.packed(id)
	for _, slot := range slots {
		f := s.fields[slot]
		mask := (uint64(1)<<f.bits - 1) << f.shift
		words[f.word] = words[f.word]&^mask | uint64(s.places[state[slot]])<<f.shift&mask
	}
	entry := s.find(words)
	if *entry != noState {
		s.words = s.words[:len(s.words)-s.width]
		return *entry, false
	}
	if *entry = id; 2*int(id) > len(s.table) {
		s.table = slices.Repeat([]stateID{noState}, 4*len(s.table))
		for old := range id + 1 {
			*s.find(s.packed(old)) = old
		}
	}
	return id, true
}

func (s *store) find(words []uint64) *stateID {
	var hash uint64
	for _, word := range words {
		high, low := bits.Mul64(hash^word^0x2545f4914f6cdd1d, 0x9e3779b97f4a7c15)
		hash = high ^ low
	}
	for ; ; hash++ {
		entry := &s.table[hash&uint64(len(s.table)-1)]
		if *entry == noState || slices.Equal(s.packed(*entry), words) {
			return entry
		}
	}
}

// load overwrites the stored slots of a state, and its gates.
func (s *store) load(id stateID, state boolean.State) {
	words := s.packed(id)
	for _, slot := range s.slots {
		f := s.fields[slot]
		state[slot] = s.Domains.At(int(slot))[words[f.word]>>f.shift&(1<<f.bits-1)]
	}
	s.Derive(state)
}
