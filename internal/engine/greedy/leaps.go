package greedy

// A leap is an edge of many actions: a lookahead, or the way to another engine's lead.

import (
	"slices"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sat"
)

type leap struct {
	parent  states.ID
	actions []sat.Var
}

func (s *search) path(to states.ID) (actions []sat.Var) {
	for to != 0 {
		if l, leapt := s.leaps[to]; leapt {
			for _, action := range slices.Backward(l.actions) {
				actions = append(actions, action)
			}
			to = l.parent
		} else {
			actions, to = append(actions, s.registry.Origin(to).Action), s.registry.Origin(to).Parent
		}
	}
	slices.Reverse(actions)
	return actions
}

// leap loads the end of some actions, if that is a new state.
func (s *search) leap(from states.ID, actions []sat.Var) (to states.ID, isNew bool) {
	s.load(from)
	copy(s.state, s.parent)
	for _, action := range actions {
		s.Apply(s.state, action)
	}
	if to, isNew = s.registry.Add(s.state); !isNew {
		return 0, false
	}
	s.leaps[to], s.leapBytes = leap{from, slices.Clone(actions)}, s.leapBytes+int64(nodeBytes+4*len(actions))
	// The landmarks on the way count too.
	s.pasts = append(s.pasts, s.past(from)...)
	copy(s.state, s.parent)
	for _, action := range actions {
		s.Apply(s.state, action)
		s.landmarks.PassValues(s.past(to), s.Effects(action))
	}
	s.registry.Load(to, s.state)
	s.ticks += int64(len(actions)) * int64(4+2*(s.FirstAction-s.FirstGate))
	return to, true
}

// lookAhead leaps from the newest state, unless that is the end of a leap that gained nothing.
func (s *search) lookAhead(from states.ID, relaxedPlan []int32) (to states.ID, isNew bool) {
	if l, leapt := s.leaps[from]; s.ahead == nil || relaxedPlan == nil || leapt && s.nodes[from].estimate >= s.nodes[l.parent].estimate {
		return 0, false
	}
	actions, ticks := s.ahead.from(s.state, relaxedPlan)
	if s.ticks += ticks; len(actions) < 2 {
		return 0, false
	}
	return s.leap(from, actions)
}

// follow leaps to the lead of another engine, if that is ahead and this search has stalled.
func (s *search) follow(lead *engine.Lead) (to states.ID, isNew bool) {
	if s.ahead == nil || lead == nil || lead.Estimate >= s.leastFF || s.progress.Stall() <= 0 {
		return 0, false
	}
	return s.leap(0, s.Actions(lead.Operators))
}
