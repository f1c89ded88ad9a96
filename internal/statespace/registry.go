package statespace

import (
	"math"
	"math/bits"
	"slices"
)

// An id numbers a state, in the order of discovery. The initial state is 0.
type id int32

const (
	maxStates = math.MaxInt32 / 2
	// States are stored in chunks, so that growth copies little.
	chunkStates = 1 << 10
)

// An edge is how a state was reached.
type edge struct {
	parent   id
	operator int32
}

// A registry is a set of states.
type registry struct {
	width  int
	chunks [][]uint64
	// origins holds the edge that first led to each state.
	origins []edge
	// slots is an open hash table. Each holds half of a hash above an id plus 1.
	slots []uint64
}

func newRegistry(initial state) *registry {
	r := &registry{width: len(initial), slots: make([]uint64, 64)}
	r.insert(initial, edge{})
	return r
}

func (r *registry) len() int { return len(r.origins) }

func (r *registry) bytes() int64 {
	return 8 * (int64(r.len())*int64(r.width) + int64(cap(r.origins)) + int64(len(r.slots)))
}

func (r *registry) at(i id) state {
	return r.chunks[i/chunkStates][int(i%chunkStates)*r.width:][:r.width]
}

func hash(s state) (h uint64) {
	for _, word := range s {
		high, low := bits.Mul64(h^word^0x2545f4914f6cdd1d, 0x9e3779b97f4a7c15)
		h = high ^ low
	}
	return h * 0x9e3779b97f4a7c15 >> 32
}

// insert returns the state's id, and whether it is new.
func (r *registry) insert(s state, origin edge) (id, bool) {
	h, last := hash(s), uint64(len(r.slots)-1)
	at := h & last
	for ; r.slots[at] != 0; at = (at + 1) & last {
		if known := id(uint32(r.slots[at]) - 1); r.slots[at]>>32 == h && slices.Equal(r.at(known), s) {
			return known, false
		}
	}
	if r.len()%chunkStates == 0 {
		r.chunks = append(r.chunks, make([]uint64, 0, min(r.len(), chunkStates)*r.width))
	}
	chunk := &r.chunks[len(r.chunks)-1]
	*chunk, r.origins = append(*chunk, s...), append(r.origins, origin)
	if r.slots[at] = h<<32 | uint64(r.len()); 3*r.len() > 2*len(r.slots) {
		r.grow()
	}
	return id(r.len() - 1), true
}

func (r *registry) grow() {
	slots := make([]uint64, 2*len(r.slots))
	last := uint64(len(slots) - 1)
	for _, slot := range r.slots {
		if slot != 0 {
			at := slot >> 32 & last
			for slots[at] != 0 {
				at = (at + 1) & last
			}
			slots[at] = slot
		}
	}
	r.slots = slots
}
