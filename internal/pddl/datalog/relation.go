// Package datalog computes the least model of rules over tuples of objects,
// semi-naively (Bancilhon, 1986), and answers conjunctive queries on it.
package datalog

import (
	"errors"
	"math/bits"

	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// ErrTooLarge ends a run that would overflow 32-bit indices.
var ErrTooLarge = errors.New("the ground task has more than a billion parts")

// MaxRows bounds everything that the grounder counts in 32 bits.
const MaxRows = 1 << 30

// A Relation is a list of distinct tuples that only grows. A row is an index
// into it, so "what is new" is always a range of rows.
type Relation struct {
	syntax.Tuples
	// Distinct promises that no tuple is added twice, which saves the hash
	// table. Find does not work then.
	Distinct bool

	table   []int32 // open addressing: a row plus one, or 0
	shift   uint8
	indexes []*index

	spread   []int32 // the number of different objects in each column,
	spreadAt int     // when there were this many rows

	readers []*rule // to run again when the relation grows
	waiters []*rule // to wake when it grows
	grown   bool
}

func mix(hash uint64, o syntax.Object) uint64 { return (hash + uint64(o) + 1) * 0x9e3779b97f4a7c15 }

func hashOf(tuple []syntax.Object) (hash uint64) {
	for _, o := range tuple {
		hash = mix(bits.RotateLeft64(hash, 29), o)
	}
	return hash
}

// newTable returns a table for that many keys, and the shift from a hash to its slot.
func newTable(keys int) (table []int32, shift uint8) {
	size := max(3, bits.Len(uint(keys))+1)
	return make([]int32, 1<<size), uint8(64 - size)
}

// locate returns the slot that holds the tuple, or the empty one where it belongs.
func (r *Relation) locate(tuple []syntax.Object) *int32 {
	mask := uint64(len(r.table) - 1)
probe:
	for at := hashOf(tuple) >> r.shift; ; at = (at + 1) & mask {
		slot := &r.table[at]
		if *slot != 0 {
			stored := r.Objects[int(*slot-1)*len(tuple):][:len(tuple)]
			for i, o := range tuple {
				if stored[i] != o {
					continue probe
				}
			}
		}
		return slot
	}
}

// Find returns the tuple's row, or -1.
func (r *Relation) Find(tuple []syntax.Object) int32 {
	if r.Count == 0 || len(tuple) == 0 {
		return int32(r.Count) - 1
	}
	return *r.locate(tuple) - 1
}

// Add adds the tuple and reports whether it is new.
func (r *Relation) Add(tuple []syntax.Object) bool {
	switch {
	case r.Distinct:
	case len(tuple) == 0:
		if r.Count > 0 {
			return false
		}
	default:
		if 2*r.Count >= len(r.table) {
			r.Reserve(r.Count + 1)
		}
		slot := r.locate(tuple)
		if *slot != 0 {
			return false
		}
		*slot = int32(r.Count + 1)
	}
	if r.Count == MaxRows {
		meter.Abort(ErrTooLarge)
	}
	if len(r.Objects)+len(tuple) > cap(r.Objects) { // append grows large slices too timidly
		r.Objects = append(make([]syntax.Object, 0, 2*len(r.Objects)+8*len(tuple)), r.Objects...)
	}
	r.Objects = append(r.Objects, tuple...)
	r.Count++
	return true
}

// Reserve sizes the hash table for that many tuples, at least as many as there are.
func (r *Relation) Reserve(count int) {
	r.table, r.shift = newTable(count)
	for row := range r.Count {
		*r.locate(r.At(row)) = int32(row + 1)
	}
}

// Load fills an empty relation.
func (r *Relation) Load(tuples *syntax.Tuples, m *meter.Meter) {
	if r.Arity = tuples.Arity; len(tuples.Objects) > 0 {
		r.Objects = make([]syntax.Object, 0, len(tuples.Objects))
		r.Reserve(tuples.Count)
	}
	for row := range tuples.Count {
		m.Step()
		r.Add(tuples.At(row))
	}
}

// Intern returns the tuple's row, which is the last if the tuple is new.
func (r *Relation) Intern(tuple []syntax.Object) (row int32, isNew bool) {
	if row = r.Find(tuple); row >= 0 {
		return row, false
	}
	r.Add(tuple)
	return int32(r.Count - 1), true
}

// Clear removes all tuples and keeps the memory. No rule may read the relation.
func (r *Relation) Clear() {
	r.Count, r.Objects = 0, r.Objects[:0]
	clear(r.table)
	for _, x := range r.indexes {
		x.keys, x.next, x.last = 0, x.next[:0], x.last[:0]
		clear(x.table)
	}
}

// An index chains the rows that agree in some columns, in ascending order.
type index struct {
	relation *Relation
	mask     uint64
	columns  []int
	table    []int32 // a chain's first row plus one, or 0
	shift    uint8
	keys     int
	next     []int32 // for each row, the next in its chain plus one, or 0
	last     []int32 // for a chain's first row, its last
}

func (r *Relation) indexOn(mask uint64) *index {
	for _, x := range r.indexes {
		if x.mask == mask {
			return x
		}
	}
	x := &index{relation: r, mask: mask}
	x.table, x.shift = newTable(0)
	for ; mask != 0; mask &= mask - 1 {
		x.columns = append(x.columns, bits.TrailingZeros64(mask))
	}
	r.indexes = append(r.indexes, x)
	return x
}

func (x *index) locate(key []syntax.Object) *int32 {
	mask := uint64(len(x.table) - 1)
probe:
	for at := hashOf(key) >> x.shift; ; at = (at + 1) & mask {
		slot := &x.table[at]
		if *slot != 0 {
			stored := x.relation.Objects[int(*slot-1)*x.relation.Arity:]
			for i, column := range x.columns {
				if stored[column] != key[i] {
					continue probe
				}
			}
		}
		return slot
	}
}

// chainOf overwrites key.
func (x *index) chainOf(row int32, key []syntax.Object) *int32 {
	tuple := x.relation.At(int(row))
	for i, column := range x.columns {
		key[i] = tuple[column]
	}
	return x.locate(key)
}

// extend indexes the rows below end. It overwrites key.
func (x *index) extend(end int32, key []syntax.Object, m *meter.Meter) {
	for row := int32(len(x.next)); row < end; row++ {
		m.Step()
		if 2*x.keys >= len(x.table) {
			old := x.table
			x.table, x.shift = newTable(x.keys + 1)
			for _, first := range old {
				if first != 0 {
					*x.chainOf(first-1, key) = first
				}
			}
		}
		x.next, x.last = append(x.next, 0), append(x.last, row)
		if slot := x.chainOf(row, key); *slot == 0 {
			*slot = row + 1
			x.keys++
		} else {
			last := &x.last[*slot-1]
			x.next[*last], *last = row+1, row
		}
	}
}
