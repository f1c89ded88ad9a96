package goals

// An early choice can doom all the good-looking states below it, and the time to
// a plan has a heavy tail. But some plateaus yield only to persistence. So the
// best attempt is kept for good, and while it stalls it shares the effort with
// fresh ones, which are given up when they stall too.

// An attempt stalls once it has gone without a record for as long as its progress took,
// and for leastStall ticks.
const leastStall = 1 << 24

// An attempt is one search from the initial state.
type attempt struct {
	number    int
	tree      *tree
	openLists openLists
	// Its ticks so far, and when it last set a record.
	effort, recordAt int64
}

func (a *attempt) charge(ticks int64, record bool) {
	if a.effort += ticks; record {
		a.recordAt = a.effort
	}
}

// stall returns the ticks that the attempt has stalled beyond its allowance.
func (a *attempt) stall() int64 {
	return a.effort - a.recordAt - max(a.recordAt, leastStall)
}

func (a *attempt) beats(b *attempt) bool {
	return a.tree.fewestOpen <= b.tree.fewestOpen && a.tree.leastEstimate < b.tree.leastEstimate
}

type attempts struct {
	begin        func(number int) *attempt
	memoryBudget int64 // for each

	best, fresh *attempt
	begun       int
	// lead is how much more the fresh attempts have had than the best in its stalls.
	lead     int64
	last     *attempt
	lastWork int64
}

func (all *attempts) next() *attempt {
	a := all.begin(all.begun)
	a.number = all.begun
	all.begun++
	return a
}

func (all *attempts) full(a *attempt) bool {
	return a.tree.bytes() > all.memoryBudget && len(a.tree.nodes) > 1
}

// due returns the attempt that gets the next visit.
func (all *attempts) due() *attempt {
	if all.last != nil {
		if work := all.last.effort - all.lastWork; all.last == all.fresh {
			all.lead += work
		} else {
			all.lead = max(all.lead-work, 0)
		}
	}
	if all.best == nil || all.full(all.best) {
		all.best = all.next()
	}
	if all.fresh != nil && (all.fresh.stall() > 0 || all.full(all.fresh)) {
		if all.fresh.beats(all.best) {
			all.best = all.fresh
		}
		all.fresh = nil
	}
	all.last = all.best
	if all.best.stall() > 0 && all.lead == 0 {
		if all.fresh == nil {
			all.fresh = all.next()
		}
		all.last = all.fresh
	}
	all.lastWork = all.last.effort
	return all.last
}
