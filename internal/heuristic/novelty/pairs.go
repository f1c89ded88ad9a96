package novelty

import (
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// A Width is the size of the smallest set of values that a state is the first to show.
type Width int32

// The widths that are told apart.
const (
	NewValue Width = iota
	NewPair
	NothingNew
)

const (
	// mostRowBytes caps the record of pairs, which starts afresh when it is full.
	mostRowBytes = 8 << 20
	// rowBytes is what a row takes beside its bits.
	rowBytes = 32
)

// Pairs is novelty of width 2 over the values that a task reads. A pair is a value that an
// action has just set and a value of the state after it. So a successor costs a row of
// bits for each change, and only the rows in use take memory.
type Pairs struct {
	task    *boolean.Task
	numbers []int32 // by literal of an atom; 0 if it is not read
	words   int     // to a row

	// seen has a row of the values of each partition, and pairs one for each of its changes.
	seen, pairs rows

	parent  boolean.State
	present []uint64
	ticks   int64
}

// rows holds sets of values by a key.
type rows struct {
	starts map[int64]int32
	bits   []uint64
}

// NewPairs has seen no state yet.
func NewPairs(task *boolean.Task) *Pairs {
	n := &Pairs{task: task, numbers: make([]int32, task.FirstGate.Pos())}
	n.seen.starts, n.pairs.starts = map[int64]int32{}, map[int64]int32{}
	values := int32(0)
	for lit := range sat.Lit(len(n.numbers)) {
		if task.Read(lit) {
			values++
			n.numbers[lit] = values
		}
	}
	n.words = int(values/64 + 1)
	n.present = make([]uint64, n.words)
	return n
}

// Work returns the ticks spent since the last call.
func (n *Pairs) Work() (ticks int64) {
	ticks, n.ticks = n.ticks, 0
	return ticks
}

// Bytes returns the memory in use.
func (n *Pairs) Bytes() int64 { return n.seen.bytes() + n.pairs.bytes() }

// Enter names the state whose successors come next. It must not change meanwhile.
func (n *Pairs) Enter(parent boolean.State) {
	clear(n.present)
	for _, value := range parent[:n.task.Domains.Len()] {
		n.set(value)
	}
	if n.parent, n.ticks = parent, n.ticks+int64(len(parent)/4); n.pairs.bytes() > mostRowBytes {
		clear(n.pairs.starts)
		n.pairs.bits = n.pairs.bits[:0]
	}
}

// Add rates and records a successor, given by its new values.
func (n *Pairs) Add(partition int32, changes []sat.Lit) Width {
	for _, value := range changes {
		n.unset(n.parent[n.task.Slot(value)])
		n.set(value)
	}
	n.present[0] &^= 1
	width := NothingNew
	for _, value := range changes {
		if number := n.numbers[value]; number > 0 && n.pairs.absorb(int64(partition)<<32|int64(number), n.present) {
			width = NewPair
		}
	}
	if n.seen.absorb(int64(partition), n.present) {
		width = NewValue
	}
	for _, value := range changes {
		n.unset(value)
		n.set(n.parent[n.task.Slot(value)])
	}
	n.ticks += int64((1 + len(changes)) * (4 + n.words/8))
	return width
}

func (n *Pairs) set(value sat.Lit) {
	number := uint32(n.numbers[value])
	n.present[number/64] |= 1 << (number % 64)
}

func (n *Pairs) unset(value sat.Lit) {
	number := uint32(n.numbers[value])
	n.present[number/64] &^= 1 << (number % 64)
}

func (r *rows) bytes() int64 { return int64(8*len(r.bits) + rowBytes*len(r.starts)) }

// absorb adds values to a row, and reports whether one was new.
func (r *rows) absorb(key int64, values []uint64) bool {
	start, known := r.starts[key]
	if !known {
		r.starts[key], r.bits = int32(len(r.bits)), append(r.bits, values...)
		return true
	}
	row, fresh := r.bits[start:][:len(values)], uint64(0)
	for i, word := range values {
		fresh |= word &^ row[i]
		row[i] |= word
	}
	return fresh != 0
}
