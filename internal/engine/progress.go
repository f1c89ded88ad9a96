package engine

// This file has effort follow progress.

// A Lead is the way to the most promising state that an engine has. Others may go on from there.
type Lead struct {
	// Operators are the source's, and nobody may change them.
	Operators []int
	// Estimate is the state's h^FF.
	Estimate int32
}

// Or returns the better of two leads, either of which may be nil.
func (l *Lead) Or(other *Lead) *Lead {
	if l == nil || other != nil && other.Estimate < l.Estimate {
		return other
	}
	return l
}

const (
	// After a record, work is discounted by heatDiscount for one part in heatShare of the
	// search's ticks so far.
	heatDiscount, heatShare = 4, 6
	// A search stalls once it has gone without a record for as long as its progress took,
	// and for leastStall ticks.
	leastStall = 1 << 24
	// BatchTicks is the work between two reports of a search whose steps are small.
	BatchTicks = 1 << 16
)

// Progress follows the records of a search: states nearer to the goal than any before.
type Progress struct {
	// Effort is its ticks so far.
	Effort   Ticks
	recordAt Ticks
}

// Charge counts some work, and returns what to spend for it. An engine that sets records
// pays less, and so gets more of its thread.
func (p *Progress) Charge(ticks Ticks, record bool) Ticks {
	if p.Effort += ticks; record {
		p.recordAt = p.Effort
	}
	if p.Effort-p.recordAt > p.Effort/heatShare {
		return ticks
	}
	return ticks / heatDiscount
}

// Staleness is the search's effort over that at its last record, both with an allowance.
func (p *Progress) Staleness() float64 {
	return float64(p.Effort+leastStall) / float64(p.recordAt+leastStall)
}

// Stall returns the ticks that the search has stalled beyond its allowance.
func (p *Progress) Stall() Ticks { return p.Effort - p.recordAt - max(p.recordAt, leastStall) }
