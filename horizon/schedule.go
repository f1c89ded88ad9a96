// Package horizon decides which horizon gets the next slice of effort. A
// schedule is a pure function of what the search knows; it never sees a solver.
package horizon

import "math"

// None stands for a horizon that does not exist: no limit, or no plan yet.
const None = math.MaxInt32

// State is what a search knows about its horizons. A plan at one horizon is a
// plan at every longer one, so a refutation closes all shorter horizons.
type State struct {
	// Lower is the shortest horizon that is not refuted.
	Lower int
	// Max is the longest horizon allowed, or None.
	Max int
	// Solved is the shortest horizon with a known plan, or None.
	Solved int
	// Effort holds what each horizon has used so far. Only ratios matter.
	Effort map[int]int64
}

// A Schedule picks horizons.
type Schedule interface {
	// Next returns the horizon, from state.Lower to state.Max, that gets the
	// next slice of effort, or false to end the search. It must not change state.
	Next(state State) (horizon int, ok bool)
}
