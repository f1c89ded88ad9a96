package plans

import (
	"slices"

	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// reductionSpan is how many positions back a pair is tested for being implied by others.
const reductionSpan = 1024

// Before returns pairs of positions such that every order of a plan's operators that keeps
// them is a plan. It leaves out most that follow from the others.
func Before(task *boolean.Task, operators []int) (pairs [][2]int) {
	actions := task.Actions(operators)
	if len(actions) < len(operators) { // nothing is known of an operator that was pruned
		return Chain(len(operators))
	}
	return reduce(predecessors(task, actions))
}

// Chain returns the pairs that keep a plan in its order.
func Chain(length int) (pairs [][2]int) {
	for i := 1; i < length; i++ {
		pairs = append(pairs, [2]int{i - 1, i})
	}
	return pairs
}

// predecessors has an action follow the last writer of each slot that it touches, and the
// readers since then of each that it writes.
func predecessors(task *boolean.Task, actions []sat.Var) [][]int {
	trace, all := NewTrace(task, actions), make([][]int, len(actions))
	writers, readers := slices.Repeat([]int{-1}, trace.slots), make([][]int, trace.slots)
	for position := range actions {
		var own []int
		for _, slot := range trace.Writes.At(position) {
			own = append(append(own, readers[slot]...), writers[slot])
			writers[slot], readers[slot] = position, readers[slot][:0]
		}
		for _, slot := range trace.Reads.At(position) {
			if writers[slot] != position {
				own, readers[slot] = append(own, writers[slot]), append(readers[slot], position)
			}
		}
		own = slices.DeleteFunc(own, func(other int) bool { return other < 0 || other == position })
		all[position] = slices.Compact(slices.Sorted(slices.Values(own)))
	}
	return all
}

// reduce is transitive reduction. Each position has a bit for those within the span before
// it, which tells whether it follows them.
func reduce(predecessors [][]int) (pairs [][2]int) {
	type ancestors [reductionSpan / 64]uint64 // by position modulo the span
	recent := make([]ancestors, min(len(predecessors), reductionSpan))
	for position, own := range predecessors {
		var all ancestors
		first := len(pairs)
		for _, other := range slices.Backward(own) {
			near := position-other < reductionSpan
			if word, bit := other%reductionSpan/64, uint64(1)<<(other%64); near && all[word]&bit != 0 {
				continue
			} else if near {
				for i, theirs := range recent[other%reductionSpan] {
					all[i] |= theirs
				}
				all[word] |= bit
			}
			pairs = append(pairs, [2]int{other, position})
		}
		slices.Reverse(pairs[first:])
		// The bit of this position has meant one that is now out of the span.
		for i := 0; i < len(recent) && position >= reductionSpan; i++ {
			recent[i][position%reductionSpan/64] &^= 1 << (position % 64)
		}
		all[position%reductionSpan/64] &^= 1 << (position % 64)
		recent[position%reductionSpan] = all
	}
	return pairs
}
