package horizon

// Refuting the horizons just below the shortest one is the expensive part of
// planning, and longer horizons often have an easy plan. The schedules in this
// file, Rintanen's algorithms A, B and C, therefore keep several horizons open.

import (
	"fmt"
	"math"
)

// A shares effort equally among the Width shortest open multiples of Step.
type A struct {
	Width int // 8 unless positive
	Step  int // 5 unless positive
}

func (a A) withDefaults() A { return A{positiveOr(a.Width, 8), positiveOr(a.Step, 5)} }

// Next implements [Schedule].
func (a A) Next(state State) (horizon int, ok bool) {
	a = a.withDefaults()
	return furthestBehind(state, multiples(a.Step), a.Width, 1)
}

// String returns the schedule as [Parse] reads it.
func (a A) String() string {
	a = a.withDefaults()
	return fmt.Sprintf("A:%d,%d", a.Width, a.Step)
}

// B gives each of the Width shortest open multiples of Step the effort of the
// one before it, times Share.
type B struct {
	Share float64 // 0.9 unless above 0 and at most 1
	Step  int     // 5 unless positive
	Width int     // 20 unless positive
}

func (b B) withDefaults() B {
	share := 0.9
	if 0 < b.Share && b.Share <= 1 {
		share = b.Share
	}
	return B{share, positiveOr(b.Step, 5), positiveOr(b.Width, 20)}
}

// Next implements [Schedule].
func (b B) Next(state State) (horizon int, ok bool) {
	b = b.withDefaults()
	return furthestBehind(state, multiples(b.Step), b.Width, b.Share)
}

// String returns the schedule as [Parse] reads it.
func (b B) String() string {
	b = b.withDefaults()
	return fmt.Sprintf("B:%v,%d,%d", b.Share, b.Step, b.Width)
}

// C shares effort equally among the Width shortest open horizons of the form
// 5·Rate^i.
type C struct {
	Rate  float64 // 1.41 unless above 1
	Width int     // 20 unless positive
}

func (c C) withDefaults() C { return C{growthOr(c.Rate), positiveOr(c.Width, 20)} }

// Next implements [Schedule].
func (c C) Next(state State) (horizon int, ok bool) {
	c = c.withDefaults()
	return furthestBehind(state, powers(5, c.Rate), c.Width, 1)
}

// String returns the schedule as [Parse] reads it.
func (c C) String() string {
	c = c.withDefaults()
	return fmt.Sprintf("C:%v,%d", c.Rate, c.Width)
}

// furthestBehind picks, among the lowest width open rungs, the one that has had
// the least of its due, and the shortest of equals. Each rung is due the effort
// of the one below it, times share.
func furthestBehind(state State, rungs ladder, width int, share float64) (horizon int, ok bool) {
	if state.finished() {
		return 0, false
	}
	least, due, from := math.Inf(1), 1.0, state.Lower
	// No rung is further behind than one that has had nothing.
	for ; width > 0 && least > 0 && from <= state.longest(); width-- {
		rung := state.clamp(rungs(from))
		if served := float64(state.Effort[rung]) / due; served < least {
			horizon, least = rung, served
		}
		due *= share
		from = rung + 1
	}
	return horizon, true
}
