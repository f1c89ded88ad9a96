package replan

// This file finds plans of which none uses all the actions of an earlier one. Such a plan
// does without one action of each. So it branches on which, as Lawler (1972) does for the k
// best solutions, and each branch is an ordinary search with some actions forbidden. That is
// what puts the best plan first, and proves that none is left. Where any plan will do, most
// come sooner from blocking clauses.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/pddl/exact"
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
	Lower exact.Number
}

type branch[P any] struct {
	forbidden []string // ascending
	attempts  int
	arrival   int
	Outcome[P]
}

// compare puts the least bound first. Of equal ones, a plan comes first, then the branch that
// has had least, then the newest.
func (b *branch[P]) compare(other *branch[P]) int {
	switch {
	case b.Lower == other.Lower && b.Solved == other.Solved:
		return cmp.Or(cmp.Compare(b.attempts, other.attempts), cmp.Compare(other.arrival, b.arrival))
	case b.Lower.Less(other.Lower) || b.Lower == other.Lower && b.Solved:
		return -1
	}
	return 1
}

// A Source has the plans to enumerate.
type Source[P any] interface {
	// Search works on a branch.
	Search(forbidden []string, budget engine.Ticks) (Outcome[P], error)
	// Unblocked may find a plan that can come next. It is asked before each search.
	Unblocked() (Outcome[P], error)
	// Take has the next plan, and reports whether another is wanted.
	Take(P) bool
}

// Enumerate passes plans on, least first, until no more are wanted. It is complete if it ends
// because there is none left.
func Enumerate[P any](source Source[P]) (complete bool, err error) {
	var open []*branch[P] // the next one last
	var earlier, hopeless [][]string
	seen := map[string]bool{}
	push := func(b *branch[P]) {
		b.arrival = len(seen)
		at, _ := slices.BinarySearchFunc(open, b, func(a, b *branch[P]) int { return b.compare(a) })
		open = slices.Insert(open, at, b)
	}
	for push(&branch[P]{}); len(open) > 0; {
		b := open[len(open)-1]
		open = open[:len(open)-1]
		if !b.Solved {
			if slices.ContainsFunc(hopeless, func(set []string) bool { return within(set, b.forbidden) }) {
				continue
			}
			for {
				next, err := source.Unblocked()
				if err != nil || next.Solved && !source.Take(next.Plan) {
					return false, err
				} else if !next.Solved {
					break
				}
				earlier = append(earlier, actionSet(next.Actions))
			}
			budget, lower := engine.Ticks(firstBudget)<<min(b.attempts, 32), b.Lower
			if len(open) == 0 {
				budget = 0 // no other branch waits
			}
			if b.Outcome, err = source.Search(b.forbidden, budget); err != nil {
				return false, err
			}
			if b.Lower.Less(lower) {
				b.Lower = lower
			}
			if b.attempts = min(b.attempts+1, 32); b.Decided && !b.Solved {
				hopeless = append(hopeless, b.forbidden)
			} else {
				push(b)
			}
			continue
		}
		used := actionSet(b.Actions)
		blocking := slices.IndexFunc(earlier, func(set []string) bool { return within(set, used) })
		if blocking < 0 {
			if blocking, earlier = len(earlier), append(earlier, used); !source.Take(b.Plan) {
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

func actionSet(plan []string) []string { return slices.Compact(slices.Sorted(slices.Values(plan))) }

// within takes ascending lists.
func within(small, large []string) bool {
	return !slices.ContainsFunc(small, func(action string) bool {
		_, found := slices.BinarySearch(large, action)
		return !found
	})
}
