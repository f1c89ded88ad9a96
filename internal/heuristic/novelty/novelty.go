// Package novelty rates a state by whether it shows anything new among the states of its
// partition, such as those with the same estimate (Lipovetzky and Geffner, 2017).
package novelty

import "github.com/strata-planner/strata/sat"

// Counts is novelty of width 1: it says how many states of each partition have had each value.
type Counts struct {
	literals int
	tables   map[int32][]uint32
}

// NewCounts is for so many literals.
func NewCounts(literals int) *Counts { return &Counts{literals, map[int32][]uint32{}} }

// Of returns the counts of a partition, by literal.
func (c *Counts) Of(partition int32) []uint32 {
	if c.tables[partition] == nil {
		c.tables[partition] = make([]uint32, c.literals)
	}
	return c.tables[partition]
}

// Add counts the values of a state, and reports whether one of them is new.
func (c *Counts) Add(partition int32, values []sat.Lit) (novel bool) {
	counts := c.Of(partition)
	for _, value := range values {
		counts[value]++
		novel = novel || counts[value] == 1
	}
	return novel
}

// Bytes returns the memory in use.
func (c *Counts) Bytes() int64 { return 4 * int64(c.literals) * int64(len(c.tables)) }
