// Package engine says what the members of an algorithm portfolio (Gomes and Selman,
// 2001) have in common: a problem, a board, and a unit of effort. Each engine is in a
// package below this one, and package portfolio lets them take turns.
package engine

import (
	"context"
	"io"
	"math"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/sat"
)

// Ticks are the one unit of effort. A tick is about one assignment of the built-in
// solver, or some 10 ns. They are counted and never timed, so that one thread and one
// seed give one plan. The packages that engines are made of count them as int64.
type Ticks = int64

// An Engine works on a problem until it is done or the context ends. It calls spend
// after each bit of work, which may hand the thread to another engine for a while.
type Engine interface {
	Run(ctx context.Context, p *Problem, b Board, spend func(Ticks)) error
}

// A Board is all that engines share. Evidence is nil for a claim with no certificate.
type Board interface {
	// Offer takes a plan as steps of the source's operators, and replays it first.
	Offer(steps [][]int) error
	// Raise says that every plan measures at least so much.
	Raise(m Measure, lower int64, why *Evidence)
	// Unsolvable says that there is no plan.
	Unsolvable(why *Evidence)
	Best() Bounds
	// Note reports work, for the user's eyes.
	Note(Report)
}

// A Measure is something that a plan has more or less of.
type Measure int

const (
	// Cost is the sum of the operators' costs.
	Cost Measure = iota
	// Actions is their number.
	Actions
	// Steps counts forall-steps of the source, as a certificate does.
	Steps
	// Horizon counts the steps of the problem's encoding.
	Horizon
	measures
)

// NoPlan is the value of [Bounds] without a plan.
const NoPlan = math.MaxInt64

// Bounds are the best that any engine has found.
type Bounds struct {
	// Plan holds steps of operators, which nobody may change.
	Plan [][]int
	// Value is the plan's [Problem.Measure], or NoPlan.
	Value int64
	Lower [measures]int64
	// Lead is the best that was reported, or nil.
	Lead *Lead
}

// Evidence is a certificate without the task's digest and invariants. If it lists omitted
// operators, they take the place of those of the problem's facts.
type Evidence struct {
	Header cert.Header
	// Version2, unless nil, reports whether version 1 of the format cannot hold it. It is
	// called like Body.
	Version2 func() bool
	// Body, unless nil, writes what follows the header. It is called only while the
	// engine rests or has ended.
	Body func(ctx context.Context, w io.Writer) error
}

// A Report tells of some work.
type Report struct {
	Conflicts int64
	// Attempt, unless nil, is a slice of work on one horizon.
	Attempt *Attempt
	// GoalsReached of Goals hold in the engine's best state, if Goals is not 0.
	GoalsReached, Goals int
	// Lead, unless nil, is better than the engine's last.
	Lead *Lead
}

// An Attempt is effort that went into plans of at most so many steps.
type Attempt struct {
	Steps     int
	Outcome   sat.Status
	Conflicts int64
	Time      time.Duration
}
