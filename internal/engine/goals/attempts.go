package goals

// An early choice can doom all the good-looking states below it, and the time to
// a plan has a heavy tail. But some plateaus yield only to persistence. So the
// best attempt is kept for good, and while it stalls it shares the effort with
// fresh ones, which are given up when they stall too. A fresh one starts with another
// engine's lead, if that is new and better.

import "github.com/strata-planner/strata/internal/engine"

// An attempt is one search from the initial state.
type attempt struct {
	number    int
	tree      *tree
	openLists openLists
	engine.Progress
	// borrowed says that its best state is another engine's.
	borrowed bool
}

func (a *attempt) beats(b *attempt) bool {
	return !a.borrowed && a.tree.fewestOpen <= b.tree.fewestOpen && a.tree.leastEstimate < b.tree.leastEstimate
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
		if work := all.last.Effort - all.lastWork; all.last == all.fresh {
			all.lead += work
		} else {
			all.lead = max(all.lead-work, 0)
		}
	}
	if all.best == nil || all.full(all.best) {
		all.best = all.next()
	}
	if all.fresh != nil && (all.fresh.Stall() > 0 || all.full(all.fresh)) {
		if all.fresh.beats(all.best) {
			all.best = all.fresh
		}
		all.fresh = nil
	}
	all.last = all.best
	if all.best.Stall() > 0 && all.lead == 0 {
		if all.fresh == nil {
			all.fresh = all.next()
		}
		all.last = all.fresh
	}
	all.lastWork = all.last.Effort
	return all.last
}
