// Package statespace proves what no horizon can: that every plan, however
// long, has some least cost ([Bounder]), or that there is none ([Closure]).
//
// Both gather a set of states which no plan can leave cheaply, and both work in
// slices measured in ticks, so that they can share a thread with a solver.
// Nothing here is trusted: package cert checks the set again.
package statespace

import "github.com/strata-planner/strata/sas"

// An Outcome says whether a proof needs more work.
type Outcome int

const (
	// Open means that more work may bring more.
	Open Outcome = iota
	// Solved means that a [Closure] has met a plan, or that a [Bounder]'s bound
	// is the cost of one.
	Solved
	// Unsolvable means that there is no plan.
	Unsolvable
	// Full means that the memory budget is used up. The bound so far stands.
	Full
)

const defaultMemoryBudget = 2 << 30

// Options configure a [Bounder] or a [Closure].
type Options struct {
	// Operators lists those that a plan may need, such as the relevant ones.
	Operators []int
	// MemoryBudget is in bytes, or 0 for a default.
	MemoryBudget int64

	// The rest is for a Bounder only.

	// CountActions gives every operator the cost 1.
	CountActions bool
	// Proving keeps what a certificate needs.
	Proving bool
	// OnBound, unless nil, hears of each better lower bound, and OnPlan of an
	// optimal plan. Both are called from [Bounder.Work].
	OnBound func(lower int64)
	OnPlan  func(plan sas.Plan, cost int64)
}

func (o Options) fits(states int, bytes int64) bool {
	if o.MemoryBudget <= 0 {
		o.MemoryBudget = defaultMemoryBudget
	}
	return states < maxStates && bytes < o.MemoryBudget
}
