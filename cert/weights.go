package cert

// This file checks a counting argument. Atoms have weights, none negative, and
// a state weighs the sum of its atoms. If no operator adds weight, a plan loses at
// most what the initial state weighs more than the goal.

import (
	"fmt"
	"slices"
)

// weigh returns the weight that each kept operator is sure to lose, and the most that
// a plan can. With implied, the invariants may tell what an effect replaces.
func (inv *invariants) weigh(kept []int, weights []uint32, implied bool) (losses []int64, supply int64, err error) {
	if len(weights) != len(inv.variable) {
		return nil, 0, fmt.Errorf("malformed header: %d weights for %d atoms", len(weights), len(inv.variable))
	}
	for a, weight := range weights {
		if weight > 0 && inv.derived(Atom(a)) {
			return nil, 0, fmt.Errorf("%s is derived, and has a weight", inv.name(Atom(a)))
		} else if inv.initially(Atom(a)) {
			supply += int64(weight)
		}
	}
	for _, a := range inv.goal {
		supply -= int64(weights[a])
	}
	losses = make([]int64, len(inv.operators))
	for _, i := range kept {
		o := &inv.operators[i]
		for _, e := range o.effects {
			losses[i] -= int64(weights[e.sets])
			for a := inv.first[inv.variable[e.sets]]; len(e.conditions) == 0 && a < inv.first[inv.variable[e.sets]+1]; a++ {
				if weights[a] > 0 && (slices.Contains(o.precondition, a) || implied && inv.given(o.precondition)(a) == isTrue) {
					losses[i] += int64(weights[a])
				}
			}
		}
		if losses[i] < 0 {
			return nil, 0, fmt.Errorf("(%s) may add weight", inv.source.Operators[i].Name)
		}
	}
	return losses, supply, nil
}
