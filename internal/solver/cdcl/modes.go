package cdcl

// No one way of deciding suits every formula, so the solver can switch between two by counted
// effort (Oh, 2015). A decider finds plans, and refutes where few actions share a step.
// Activity refutes the rest.

import "github.com/strata-planner/strata/sat"

const (
	// The decider's turn takes turnTicks times the number of the round, and that of activity
	// activeShare times as many.
	turnTicks, activeShare = 1 << 17, 3
	// Its first turn is longer by headStart, since it ends most easy tasks sooner alone.
	headStart = 3 << 23
)

type alternation struct {
	on           bool
	round, until int64
	// Of each time point, activity decides only the variables before this one.
	firstLeft sat.Var
}

// Alternate has a layered solver's [Decider] take turns with its own way of deciding, or stops
// that. In each time point, the variables from firstLeft on are left to the decider throughout.
func (s *Solver) Alternate(on bool, firstLeft sat.Var) {
	s.alternation.firstLeft = firstLeft
	if a := &s.alternation; on != a.on {
		a.on = on
		s.beginTurn(false)
	}
}

func (s *Solver) gainsActivity(v sat.Var) bool {
	return !s.alternation.on || v%s.layers.stride.Var() < s.alternation.firstLeft
}

func (s *Solver) shouldSwitch() bool { return s.alternation.on && s.meter.now() >= s.alternation.until }

func (s *Solver) switchMode() {
	s.backtrack(1)
	s.beginTurn(!s.steering.byActivity)
}

func (s *Solver) beginTurn(byActivity bool) {
	a, share := &s.alternation, int64(activeShare)
	if !byActivity {
		a.round, share = a.round+1, 1
	}
	// A switch takes time in proportion to the variables.
	a.until, s.restarts.sinceRestart = s.meter.now()+share*a.round*(turnTicks+int64(len(s.assignments))), 0
	if a.round == 1 && !byActivity {
		a.until += headStart
	}
	s.useActivity(byActivity)
}
