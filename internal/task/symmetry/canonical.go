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
			swap.apply(task, state)
			changed, i = true, max(i-2, -1) // the swap before it shares an object
		}
	}
	return changed, ticks
}

func (swap Swap) apply(task *boolean.Task, state boolean.State) {
	var scratch [16]sat.Lit
	images := scratch[:0]
	for _, pair := range swap {
		for _, way := range [...][2]sat.Lit{pair, {pair[1], pair[0]}, {pair[0].Not(), pair[1].Not()}, {pair[1].Not(), pair[0].Not()}} {
			if state[task.Slot(way[0])] == way[0] {
				images = append(images, way[1])
			}
		}
	}
	for _, image := range images {
		state[task.Slot(image)] = image
	}
}
