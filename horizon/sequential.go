package horizon

// The schedules in this file work on one horizon until it is decided.

import (
	"fmt"
	"math"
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

// List tries the given horizons, shortest first, and no others.
type List []int

// Next implements [Schedule].
func (l List) Next(state State) (horizon int, ok bool) {
	if state.finished() {
		return 0, false
	}
	for _, listed := range l {
		if state.Lower <= listed && listed <= state.Max && (!ok || listed < horizon) {
			horizon, ok = listed, true
		}
	}
	return horizon, ok
}

// String returns the schedule as [Parse] reads it.
func (l List) String() string {
	words := make([]string, len(l))
	for i, horizon := range l {
		words[i] = strconv.Itoa(horizon)
	}
	return "list:" + strings.Join(words, ",")
}

// finished reports whether a search that wants just one plan is over.
func (s State) finished() bool { return s.Solved != None || s.Lower > s.longest() }

func (s State) longest() int { return min(s.Max, None-1) }

// clamp makes a schedule try the longest horizon allowed, and not jump past it.
func (s State) clamp(horizon float64) int { return int(min(horizon, float64(s.longest()))) }

// A ladder is an ascending series of horizons, given as the function that
// finds its first rung at or above a horizon. Rungs are floats so that no
// parameter can make them overflow.
type ladder func(atLeast int) float64

func multiples(step int) ladder {
	return func(atLeast int) float64 {
		return math.Ceil(float64(atLeast)/float64(step)) * float64(step)
	}
}

func powers(first, rate float64) ladder {
	return func(atLeast int) float64 {
		if float64(atLeast) <= first {
			return first
		}
		exponent := math.Ceil(math.Log((float64(atLeast)-0.5)/first) / math.Log(rate))
		return max(float64(atLeast), math.Round(first*math.Pow(rate, exponent)))
	}
}

func positiveOr(value, fallback int) int {
	if value > 0 {
		return value
	}
	return fallback
}

func growthOr(rate float64) float64 {
	if rate > 1 {
		return rate
	}
	return 1.41
}
