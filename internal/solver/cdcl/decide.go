package cdcl

import (
	"github.com/strata-planner/strata/sat"
)

// A Decider chooses decisions in place of the solver.
type Decider interface {
	// Decide returns an unassigned literal to make true. It returns false to
	// vouch that the values, which hold no conflict, answer the question; Solve
	// then returns Satisfiable even if variables are unassigned. Undone says
	// whether any value may have been taken back since the last call.
	Decide(undone bool) (lit sat.Lit, ok bool)
}

type steering struct {
	decider    Decider
	byActivity bool // the activity order is kept up, and asked first
	undone     bool
}

// Steer hands the decisions to a decider, or back to the solver if that is nil.
// With activeFirst, the solver itself first decides the variables that took part
// in recent conflicts, which is the better way to refute a formula.
func (s *Solver) Steer(decider Decider, activeFirst bool) {
	s.steering, s.alternation.on = steering{decider: decider, undone: true}, false
	s.useActivity(activeFirst || decider == nil)
}

func (s *Solver) useActivity(on bool) {
	stale := on && !s.steering.byActivity
	if s.steering.byActivity = on; stale {
		s.fillOrder(0)
	}
}

// Values returns the current value of every literal, for a [Decider] to read.
// The slice is valid until variables are added.
func (s *Solver) Values() []Truth { return s.values }

// decide opens a level, or returns false if nothing is left to decide.
func (s *Solver) decide() bool {
	lit, ok := s.mostActive()
	if !ok && s.steering.decider != nil {
		undone := s.steering.undone
		s.steering.undone = false
		lit, ok = s.steering.decider.Decide(undone)
	}
	if ok {
		s.meter.ticks += 4
		s.levelStarts = append(s.levelStarts, len(s.trail))
		s.assign(lit, noReason)
	}
	return ok
}

// mostActive returns the next decision by activity, if the solver takes those.
func (s *Solver) mostActive() (lit sat.Lit, ok bool) {
	for o := &s.order; s.steering.byActivity && len(o.heap) > 0; o.pop() {
		v := o.heap[0]
		if s.meter.ticks += 8; s.values[v.Pos()] != Unassigned || int(v) >= s.inFocus() {
			continue
		}
		if o.wasTrue[v] {
			return v.Pos(), true
		}
		return v.Neg(), true
	}
	return 0, false
}

// ordered reports whether the solver itself decides the variable.
func (s *Solver) ordered(v sat.Var) bool {
	return s.steering.decider == nil || s.order.activity[v] > s.order.increment*faded
}

// faded is the share of a fresh bump below which a variable is left to the decider.
const faded = 1e-6

// fillOrder puts the variables from the given one on into the order.
func (s *Solver) fillOrder(from int) {
	o := &s.order
	o.activity = extended(o.activity, len(s.assignments))
	o.positions = extended(o.positions, len(s.assignments))
	o.wasTrue = extended(o.wasTrue, len(s.assignments))
	for v := sat.Var(from); int(v) < len(s.assignments); v++ {
		if s.ordered(v) {
			o.push(v)
		}
	}
	s.meter.ticks += int64(len(s.assignments)-from) / 4
}

// returnToOrder makes variables available again, and saves their phases.
func (s *Solver) returnToOrder(undone []sat.Lit) {
	for _, lit := range undone {
		if !s.vivifier.busy {
			s.order.wasTrue[lit.Var()] = !lit.Negative()
		}
		if s.ordered(lit.Var()) {
			s.order.push(lit.Var())
		}
	}
	s.meter.ticks += int64(len(undone))
}
