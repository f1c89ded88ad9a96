package replan

// This file finds plans of which none uses all the actions of an earlier one. Such a plan
// does without one action of each. So it branches on which, as Lawler (1972) does for the k
// best solutions, and each branch is an ordinary search with some actions forbidden.

import (
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/engine"
)

// firstBudget is a branch's ticks, which double each time that they run out.
const firstBudget = 1 << 24

// An Outcome is the end of the search in one branch.
type Outcome[P any] struct {
	// Decided is false if the budget ran out. Solved tells a plan from a proof of none.
	Decided, Solved bool
	Plan            P
	Actions         []string
	// Lower is what every plan of the branch measures at least, or 0 if any will do.
	Lower int64
}

type branch[P any] struct {
	forbidden []string // ascending
	attempts  int
	Outcome[P]
}

// Enumerate passes plans on, least first, until found is false. It is complete if it ends
// because there is none left.
func Enumerate[P any](search func(forbidden []string, budget engine.Ticks) (Outcome[P], error), found func(P) bool) (complete bool, err error) {
	var open heap.Heap[*branch[P]]
	var earlier, hopeless [][]string
	seen := map[string]bool{}
	// Of equal bounds, a plan comes first, then the branch that has had least, then the newest.
	push := func(b *branch[P]) {
		const attemptShift = 24
		tie := int32(b.attempts)<<attemptShift - int32(len(seen)%(1<<attemptShift))
		if b.Solved {
			tie -= 1 << 30
		}
		open.PushTied(b.Lower, tie, b)
	}
	for push(&branch[P]{}); open.Len() > 0; {
		_, b := open.Pop()
		if !b.Solved {
			if slices.ContainsFunc(hopeless, func(set []string) bool { return within(set, b.forbidden) }) {
				continue
			}
			budget, lower := engine.Ticks(firstBudget)<<min(b.attempts, 32), b.Lower
			if open.Len() == 0 {
				budget = 0 // no other branch waits
			}
			if b.Outcome, err = search(b.forbidden, budget); err != nil {
				return false, err
			}
			if b.Lower, b.attempts = max(b.Lower, lower), min(b.attempts+1, 32); b.Decided && !b.Solved {
				hopeless = append(hopeless, b.forbidden)
			} else {
				push(b)
			}
			continue
		}
		used := slices.Compact(slices.Sorted(slices.Values(b.Actions)))
		blocking := slices.IndexFunc(earlier, func(set []string) bool { return within(set, used) })
		if blocking < 0 {
			if blocking, earlier = len(earlier), append(earlier, used); !found(b.Plan) {
				return false, nil
			}
		}
		for _, action := range earlier[blocking] {
			forbidden := slices.Sorted(slices.Values(append(slices.Clip(b.forbidden), action)))
			if key := strings.Join(forbidden, "\n"); !seen[key] {
				seen[key] = true
				push(&branch[P]{forbidden: forbidden, Outcome: Outcome[P]{Lower: b.Lower}})
			}
		}
	}
	return true, nil
}

// within takes ascending lists.
func within(small, large []string) bool {
	return !slices.ContainsFunc(small, func(action string) bool {
		_, found := slices.BinarySearch(large, action)
		return !found
	})
}
