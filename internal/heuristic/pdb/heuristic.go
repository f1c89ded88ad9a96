package pdb

// This file looks states up. The estimate is the largest of several sums of tables.

import (
	"iter"
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// Infinite is the estimate of a dead end.
const Infinite = math.MaxInt64

// tables are those of one pattern.
type tables struct {
	pattern pattern
	strides []int32
	sums    []uint8 // ascending
	entries []int32 // by abstract state, and then by sum
	// index is that of the state in focus, and shift leads from there to a successor's.
	index, shift int32
	pending      bool
}

type use struct {
	*tables
	stride int32
}

// A Heuristic is consistent, and only ever rises. It is not safe for concurrent use.
type Heuristic struct {
	*projector
	all     []*tables
	uses    [][]use // by slot
	entries int

	focus         boolean.State
	totals, after []int64 // by sum, in focus and in a successor
	pending       []*tables
	lookups       int64
}

// Work returns the ticks of the lookups since the last call.
func (h *Heuristic) Work() (ticks int64) {
	const lookupsPerTick = 6
	ticks, h.lookups = h.lookups/lookupsPerTick, h.lookups%lookupsPerTick
	return ticks
}

// Sums returns how many sums there are. Estimates change only together with it.
func (h *Heuristic) Sums() int { return len(h.totals) }

func (t *tables) row(index int32) []int32 { return t.entries[int(index)*len(t.sums):][:len(t.sums)] }

// Focus returns the estimate of a state, which must stay as it is while [Heuristic.After]
// is asked about it.
func (h *Heuristic) Focus(state boolean.State) int64 {
	if len(h.totals) == 0 {
		return 0
	}
	h.focus = state
	clear(h.totals)
	for _, t := range h.all {
		t.index = 0
		for i, slot := range t.pattern {
			t.index += t.strides[i] * h.codes[state[slot]]
		}
		row := t.row(t.index)
		if h.lookups += int64(4 + len(t.pattern) + len(row)); row[0] == deadEnd {
			return Infinite
		}
		for i, sum := range t.sums {
			h.totals[sum] += int64(row[i])
		}
	}
	return slices.Max(h.totals)
}

// After returns the estimate of the state in focus, which is no dead end, with some slots
// changed to other values.
func (h *Heuristic) After(changes []sat.Lit) (estimate int64) {
	if len(h.totals) == 0 {
		return 0
	}
	pending, after := h.pending[:0], h.after
	for _, value := range changes {
		slot := h.Slot(value)
		step := h.codes[value] - h.codes[h.focus[slot]]
		for _, u := range h.uses[slot] {
			if u.shift += step * u.stride; !u.pending {
				u.pending, pending = true, append(pending, u.tables)
			}
		}
	}
	copy(after, h.totals)
	work := 8 + len(after)
	for _, t := range pending {
		old, row := t.row(t.index), t.row(t.index+t.shift)
		if t.shift, t.pending, work = 0, false, work+6+len(row); row[0] == deadEnd {
			estimate = Infinite
		}
		for i, sum := range t.sums {
			after[sum] += int64(row[i] - old[i])
		}
	}
	h.pending, h.lookups = pending, h.lookups+int64(work)
	return max(estimate, slices.Max(after))
}

// addSum takes tables by projection.
func (h *Heuristic) addSum(projections []*projection, added [][]int32) {
	sum := uint8(len(h.totals))
	h.totals, h.after = append(h.totals, 0), append(h.after, 0)
	for i, a := range projections {
		if added[i] == nil {
			continue
		}
		if a.tables == nil {
			a.tables = &tables{pattern: a.pattern, strides: a.strides}
			h.all = append(h.all, a.tables)
			for i, slot := range a.pattern {
				h.uses[slot] = append(h.uses[slot], use{a.tables, a.strides[i]})
			}
		}
		entries := make([]int32, 0, len(a.tables.entries)+len(added[i]))
		for index, entry := range added[i] {
			entries = append(append(entries, a.tables.row(int32(index))...), entry)
		}
		a.tables.entries, a.tables.sums = entries, append(a.tables.sums, sum)
		h.entries, h.ticks = h.entries+len(added[i]), h.ticks+int64(len(added[i])+len(entries)/8)
	}
}

// Numbers yields the features, sums and patterns of a certificate of version 2. The atoms of
// a slot's distinct values must ascend. With deadEndsOnly, every finite entry is 0.
func (h *Heuristic) Numbers(atom func(value sat.Lit) int64, deadEndsOnly bool) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		more := true
		put := func(n int64) { more = more && yield(n) }
		list := func(length int, at func(int) int64) {
			put(int64(length))
			for i, last := 0, int64(0); i < length; i, last = i+1, at(i) {
				put(at(i) - last)
			}
		}
		var used []boolean.Slot
		for slot, uses := range h.uses {
			if len(uses) > 0 {
				used = append(used, boolean.Slot(slot))
			}
		}
		put(int64(len(used)))
		for _, slot := range used {
			values := h.features[slot].values
			list(len(values), func(i int) int64 { return atom(values[i]) })
		}
		put(int64(len(h.totals)))
		put(int64(len(h.all)))
		for _, t := range h.all {
			list(len(t.pattern), func(i int) int64 { feature, _ := slices.BinarySearch(used, t.pattern[i]); return int64(feature) })
			list(len(t.sums), func(i int) int64 { return int64(t.sums[i]) })
			for i := 0; i < len(t.entries) && more; i++ {
				switch entry := t.entries[i]; {
				case entry == deadEnd:
					put(0)
				case deadEndsOnly:
					put(1)
				default:
					put(int64(entry) + 1)
				}
			}
		}
	}
}
