package prop

// Operators often differ only in a parameter that static facts used up, or in
// the order of two symmetric ones.

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/pages"
)

// MergeDuplicates keeps the first of the cheapest among operators with the same
// precondition and effects.
func (t *Task) MergeDuplicates(m *meter.Meter) {
	type slot struct {
		hash     uint32
		operator int32 // plus one, or 0
	}
	table := make([]slot, 1<<bits.Len(uint(len(t.Operators)+len(t.Operators)/2)))
	mask := uint64(len(table) - 1)
	var hashes [64]uint64 // of a batch, so that its cache misses overlap
	kept := t.Operators[:0]
	for batch := range slices.Chunk(t.Operators, len(hashes)) {
		for i := range batch {
			m.Step()
			hashes[i] = t.hashOperator(&batch[i])
		}
		for i, o := range batch {
			hash := hashes[i]
			at := hash >> 32 & mask
			for table[at].operator != 0 && (table[at].hash != uint32(hash) || !t.sameOperator(&kept[table[at].operator-1], &o)) {
				at = (at + 1) & mask
			}
			if table[at].operator != 0 {
				first := &kept[table[at].operator-1]
				if !t.Metric || o.Cost >= first.Cost {
					continue
				}
				first.Effects = Span{} // to be removed
			}
			kept = append(kept, o)
			table[at] = slot{uint32(hash), int32(len(kept))}
		}
	}
	pages.Release(table)
	t.Operators = slices.DeleteFunc(kept, func(o Operator) bool { return o.Effects == Span{} })
	m.Operators = len(t.Operators)
}

func scramble(x uint64) uint64 {
	high, low := bits.Mul64(x^0xbf58476d1ce4e5b9, 0x9e3779b97f4a7c15)
	return high ^ low
}

// hashOperator and hashLits add up, so that order does not matter.
func (t *Task) hashOperator(o *Operator) uint64 {
	hash := t.hashLits(o.Precondition)
	for _, e := range t.EffectsOf(o) {
		hash += scramble(t.hashLits(e.Condition) + uint64(e.Lit+1)<<32)
	}
	return scramble(hash)
}

func (t *Task) hashLits(s Span) (hash uint64) {
	for _, l := range t.In(s) {
		hash += scramble(uint64(l))
	}
	return hash
}

// sameOperator sorts the parts of both operators to compare them.
func (t *Task) sameOperator(a, b *Operator) bool {
	compare := func(a, b Effect) int {
		return cmp.Or(cmp.Compare(a.Lit, b.Lit), slices.Compare(t.In(a.Condition), t.In(b.Condition)))
	}
	for _, o := range [...]*Operator{a, b} {
		slices.Sort(t.In(o.Precondition))
		for _, e := range t.EffectsOf(o) {
			slices.Sort(t.In(e.Condition))
		}
		slices.SortFunc(t.EffectsOf(o), compare)
	}
	return slices.Equal(t.In(a.Precondition), t.In(b.Precondition)) && slices.CompareFunc(t.EffectsOf(a), t.EffectsOf(b), compare) == 0
}
