package states

import (
	"math"
	"math/bits"
	"slices"

	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// An ID numbers the states of a registry from 0, in the order of their arrival.
type ID int32

const (
	maxStates = math.MaxInt32 / 2
	// States are stored in chunks, so that growth copies little.
	chunkStates = 1 << 10
	// lookupTicks is the cost of a miss in the processor's cache.
	lookupTicks = 16
)

// An Edge is how a state is reached.
type Edge struct {
	Parent ID
	Action sat.Var
}

// A Registry is a set of packed states. It is not safe for concurrent use.
type Registry struct {
	*Packer
	chunks  [][]uint64
	origins []Edge
	// table is an open hash table. An entry is half of a hash above an ID plus 1.
	table   []uint64
	scratch []uint64
	ticks   int64
}

// NewRegistry returns an empty Registry.
func (p *Packer) NewRegistry() *Registry {
	return &Registry{Packer: p, table: make([]uint64, 64), scratch: make([]uint64, p.width)}
}

// Len returns the number of states.
func (r *Registry) Len() int { return len(r.origins) }

// Bytes returns the memory in use, or more than any budget if no more states fit.
func (r *Registry) Bytes() int64 {
	if r.Len() >= maxStates {
		return math.MaxInt64 / 4
	}
	return 8 * (int64(r.Len())*int64(r.width) + int64(cap(r.origins)) + int64(len(r.table)))
}

// Work returns the ticks spent since the last call.
func (r *Registry) Work() (ticks int64) {
	ticks, r.ticks = r.ticks, 0
	return ticks
}

// Add returns the ID of a state, and whether it is new.
func (r *Registry) Add(state boolean.State) (id ID, isNew bool) {
	r.pack(r.scratch, state)
	r.ticks += int64(len(r.fields) / 4)
	return r.insert(Edge{})
}

// AddSuccessor is Add for the end of an edge, whose parent is the given state.
func (r *Registry) AddSuccessor(state boolean.State, via Edge) (id ID, isNew bool) {
	copy(r.scratch, r.at(via.Parent))
	r.ticks += r.apply(r.scratch, state, via.Action)
	return r.insert(via)
}

// Load overwrites the gates of a state, and the slots that the packer stores.
func (r *Registry) Load(id ID, state boolean.State) {
	r.unpack(state, r.at(id))
	r.ticks += int64(len(r.fields)/4) + int64(r.task.FirstAction-r.task.FirstGate)
}

// Origin returns the edge by which AddSuccessor first met a state.
func (r *Registry) Origin(id ID) Edge { return r.origins[id] }

// Path returns the actions from state 0 to another, given the last edge to each.
func Path(to ID, via func(ID) Edge) (actions []sat.Var) {
	for ; to != 0; to = via(to).Parent {
		actions = append(actions, via(to).Action)
	}
	slices.Reverse(actions)
	return actions
}

func (r *Registry) at(id ID) []uint64 {
	return r.chunks[id/chunkStates][int(id%chunkStates)*r.width:][:r.width]
}

func hash(packed []uint64) (h uint64) {
	for _, word := range packed {
		high, low := bits.Mul64(h^word^0x2545f4914f6cdd1d, 0x9e3779b97f4a7c15)
		h = high ^ low
	}
	return h * 0x9e3779b97f4a7c15 >> 32
}

func (r *Registry) insert(origin Edge) (ID, bool) {
	r.ticks += lookupTicks + int64(r.width/2)
	h, last := hash(r.scratch), uint64(len(r.table)-1)
	at := h & last
	for ; r.table[at] != 0; at = (at + 1) & last {
		if known := ID(uint32(r.table[at]) - 1); r.table[at]>>32 == h && slices.Equal(r.at(known), r.scratch) {
			return known, false
		}
	}
	if r.Len()%chunkStates == 0 {
		r.chunks = append(r.chunks, make([]uint64, 0, min(r.Len(), chunkStates)*r.width))
	}
	chunk := &r.chunks[len(r.chunks)-1]
	*chunk, r.origins = append(*chunk, r.scratch...), append(r.origins, origin)
	if r.table[at] = h<<32 | uint64(r.Len()); 3*r.Len() > 2*len(r.table) {
		r.grow()
	}
	return ID(r.Len() - 1), true
}

func (r *Registry) grow() {
	table := make([]uint64, 2*len(r.table))
	last := uint64(len(table) - 1)
	for _, entry := range r.table {
		if entry != 0 {
			at := entry >> 32 & last
			for table[at] != 0 {
				at = (at + 1) & last
			}
			table[at] = entry
		}
	}
	r.table = table
}
