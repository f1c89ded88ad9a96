package horizon

// The schedules in this file work on one horizon until it is decided.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Linear tries 0, Step, 2·Step and so on. With a Step of 1, which is
// Rintanen's algorithm S, the first plan has the shortest horizon.
type Linear struct {
	Step int // 1 unless positive
}

// Next implements [Schedule].
func (l Linear) Next(state State) (horizon int, ok bool) {
	if state.finished() {
		return 0, false
	}
	return state.clamp(multiples(l.step())(state.Lower)), true
}

func (l Linear) step() int { return positiveOr(l.Step, 1) }

// String returns the schedule as [Parse] reads it.
func (l Linear) String() string { return fmt.Sprintf("linear:%d", l.step()) }

// Geometric tries 0 and then the powers of Rate, rounded to whole numbers.
type Geometric struct {
	Rate float64 // 1.41 unless above 1
}

// Next implements [Schedule].
func (g Geometric) Next(state State) (horizon int, ok bool) {
	if state.finished() {
		return 0, false
	}
	if state.Lower == 0 {
		return 0, true
	}
	return state.clamp(powers(1, growthOr(g.Rate))(state.Lower)), true
}

// String returns the schedule as [Parse] reads it.
func (g Geometric) String() string { return fmt.Sprintf("geometric:%v", growthOr(g.Rate)) }

// Bisect doubles the horizon until there is a plan, and then halves the
// undecided range until the shortest horizon is known. It is the only built-in
// schedule that goes on after a plan.
type Bisect struct{}

// Next implements [Schedule].
func (Bisect) Next(state State) (horizon int, ok bool) {
	if state.Solved == None {
		return Geometric{Rate: 2}.Next(state)
	}
	upper := min(state.Solved-1, state.Max)
	if state.Lower > upper {
		return 0, false
	}
	return state.Lower + (upper-state.Lower)/2, true
}

// String returns the schedule as [Parse] reads it.
func (Bisect) String() string { return "bisect" }

// List tries the given horizons, shortest first. If there is a [State.Max], it
// skips the longer ones and ends with that. A list with no horizon up to the
// maximum tries nothing.
type List []int

// Next implements [Schedule].
func (l List) Next(state State) (horizon int, ok bool) {
	if state.finished() || len(l) == 0 || slices.Min(l) > state.Max {
		return 0, false
	}
	horizon = state.Max
	for _, listed := range l {
		if listed >= state.Lower {
			horizon = min(horizon, listed)
		}
	}
	if horizon >= None {
		return 0, false
	}
	return horizon, true
}

// String returns the schedule as [Parse] reads it.
func (l List) String() string {
	words := make([]string, len(l))
	for i, horizon := range l {
		words[i] = strconv.Itoa(horizon)
	}
	return "list:" + strings.Join(words, ",")
}
