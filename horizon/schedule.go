// Package horizon decides which horizon, that is, which number of steps, gets a
// search's next slice of effort. A [Schedule] is a pure function of what the
// search knows; it never sees a solver.
//
// [Linear], [Geometric], [Bisect] and [List] decide one horizon at a time. [A],
// [B] and [C] keep several open, which finds some plan sooner. [Parse] reads
// them as the command line spells them. None of them gives up on a search with
// a maximum horizon before that one is refuted.
package horizon

import "math"

// None stands for a horizon that does not exist: no limit, or no plan yet.
const None = math.MaxInt32

// State is what a search knows about its horizons. A plan at one horizon is a
// plan at every longer one, so a refutation closes all shorter horizons.
// A search starts from State{Max: None, Solved: None}, not from the zero value.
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

// finished reports whether a search that wants just one plan is over.
func (s State) finished() bool { return s.Solved != None || s.Lower > s.longest() }

func (s State) longest() int { return min(s.Max, None-1) }

// clamp makes a schedule try the longest horizon allowed, and not jump past it.
func (s State) clamp(horizon float64) int { return int(min(horizon, float64(s.longest()))) }
