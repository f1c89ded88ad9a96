package novelty

import (
	"math/bits"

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

// mostPairBytes caps the tables of pairs. When they are full, the partition with the
// highest number loses its own. A task that has room for too few has none.
const mostPairBytes, fewestTables = 16 << 20, 8

// Pairs is novelty of width 2 over the values that a task reads.
type Pairs struct {
	numbers []int32 // by literal of an atom; -1 if it is not read
	slots   int
	values  int
	words   int
	tables  map[int32]*pairTable
	// room is how many more tables of pairs fit.
	room    int
	present []uint64
	changed []int32
	ticks   int64
}

type pairTable struct {
	values []uint64
	pairs  []uint64 // a row for each value, or nil
}

// NewPairs has seen no state yet.
func NewPairs(task *boolean.Task) *Pairs {
	n := &Pairs{numbers: make([]int32, task.FirstGate.Pos()), slots: task.Domains.Len(), tables: map[int32]*pairTable{}}
	for lit := range sat.Lit(len(n.numbers)) {
		if n.numbers[lit] = -1; task.Read(lit) {
			n.numbers[lit] = int32(n.values)
			n.values++
		}
	}
	n.words = n.values/64 + 1
	if n.present, n.room = make([]uint64, n.words), mostPairBytes/(8*n.words*(n.values+1)); n.room < fewestTables {
		n.room = -1
	}
	return n
}

// Work returns the ticks spent since the last call.
func (n *Pairs) Work() (ticks int64) {
	ticks, n.ticks = n.ticks, 0
	return ticks
}

// Add rates a state and records it. Like, unless nil, is a state that was added to the
// same partition, and saves work.
func (n *Pairs) Add(partition int32, state, like boolean.State) Width {
	table, width := n.table(partition), NothingNew
	clear(n.present)
	n.changed = n.changed[:0]
	for slot, value := range state[:n.slots] {
		if number := n.numbers[value]; number >= 0 {
			if n.present[number/64] |= 1 << (number % 64); like == nil || like[slot] != value {
				n.changed = append(n.changed, number)
			}
		}
	}
	for i, word := range n.present {
		if word&^table.values[i] != 0 {
			table.values[i], width = table.values[i]|word, NewValue
		}
	}
	if n.ticks += int64(n.slots / 4); table.pairs == nil {
		return width
	}
	for _, number := range n.changed {
		row := table.pairs[int(number)*n.words:][:n.words]
		for i, word := range n.present {
			fresh := word &^ row[i]
			if fresh == 0 {
				continue
			}
			// Where all values count as changed, each has its own turn.
			for row[i], width = row[i]|word, min(width, NewPair); fresh != 0 && like != nil; fresh &= fresh - 1 {
				table.pairs[(64*i+bits.TrailingZeros64(fresh))*n.words+int(number/64)] |= 1 << (number % 64)
			}
		}
	}
	n.ticks += int64(len(n.changed) * (2 + n.words/8))
	return width
}

func (n *Pairs) table(partition int32) *pairTable {
	table := n.tables[partition]
	if table != nil {
		return table
	}
	table = &pairTable{values: make([]uint64, n.words)}
	if n.room > 0 {
		table.pairs = make([]uint64, n.words*n.values)
		n.room--
	} else if n.room == 0 {
		highest := partition
		for other, t := range n.tables {
			if t.pairs != nil {
				highest = max(highest, other)
			}
		}
		if loser := n.tables[highest]; loser != nil {
			table.pairs, loser.pairs = loser.pairs, nil
			clear(table.pairs)
		}
	}
	n.tables[partition], n.ticks = table, n.ticks+int64(len(table.pairs)/16)
	return table
}
