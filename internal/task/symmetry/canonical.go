package symmetry

import (
	"slices"

	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// Canonicalize applies swaps to a state for as long as they make it greater, so that most
// states with the same plans become one (Pochter, Zohar and Rosenschein, 2011).
func Canonicalize(task *boolean.Task, swaps []Swap, state boolean.State) (changed bool, ticks int64) {
	for i := 0; i < len(swaps); i++ {
		swap := swaps[i]
		at := slices.IndexFunc(swap, func(pair [2]sat.Lit) bool { return task.Holds(state, pair[0]) != task.Holds(state, pair[1]) })
		if ticks += int64(1 + len(swap)/2); at >= 0 && task.Holds(state, swap[at][1]) {
			swap[at:].apply(task, state)
			changed, i = true, max(i-2, -1) // the swap before it shares an object
		}
	}
	return changed, ticks
}

func (swap Swap) apply(task *boolean.Task, state boolean.State) {
	var scratch [64]sat.Lit
	images := scratch[:0]
	for _, pair := range swap {
		first, second := state[task.Slot(pair[0])], state[task.Slot(pair[1])]
		if (first == pair[0]) == (second == pair[1]) { // as most are, and then nothing changes
			continue
		}
		// A value that is the literal or its negation passes its sign to the other.
		if first.Var() == pair[0].Var() {
			images = append(images, pair[1]^pair[0]^first)
		}
		if second.Var() == pair[1].Var() {
			images = append(images, pair[0]^pair[1]^second)
		}
	}
	for _, image := range images {
		state[task.Slot(image)] = image
	}
}
