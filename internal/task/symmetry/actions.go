package symmetry

import (
	"encoding/binary"
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// An actionSet knows the actions of a task by what they do.
type actionSet struct {
	*boolean.Task
	known    map[string]bool
	mentions lists.Lists[sat.Var] // by atom
	lits     []sat.Lit
}

func newActionSet(task *boolean.Task) *actionSet {
	s := &actionSet{Task: task, known: map[string]bool{}}
	for action := task.FirstAction; action < task.FirstTrigger; action++ {
		if text, plain := s.describe(action, nil); plain {
			s.known[text] = true
		}
	}
	s.mentions = lists.Group(int(task.FirstGate), func(emit func(int, sat.Var)) {
		for v := task.FirstAction; v < task.End; v++ {
			for _, lits := range [][]sat.Lit{task.Conditions(v), task.Effects(v)} {
				for _, lit := range lits {
					emit(int(lit.Var()), task.ActionOf(v))
				}
			}
		}
	})
	return s
}

// closedUnder reports whether the image of each action is an action.
func (s *actionSet) closedUnder(moved, image []sat.Lit, effort *int) bool {
	for _, value := range moved {
		last := sat.Var(0)
		for _, action := range s.mentions.At(int(value.Var())) {
			if action == last {
				continue
			}
			first, end := s.Triggers(action)
			last, *effort = action, *effort+1+int(end-first)
			if text, plain := s.describe(action, image); !plain || !s.known[text] {
				return false
			}
		}
	}
	return true
}

// describe writes down an action's image, or itself for nil. It fails if the order of the
// action's effects matters.
func (s *actionSet) describe(action sat.Var, image []sat.Lit) (_ string, plain bool) {
	var triggers []string
	for trigger, end := s.Triggers(action); trigger < end; trigger++ {
		if len(s.Guards(trigger)) > 1 {
			return "", false
		}
		triggers = append(triggers, string(s.appendRule(nil, trigger, image)))
	}
	slices.Sort(triggers)
	text := s.appendRule(nil, action, image)
	for _, trigger := range triggers {
		text = append(text, trigger...)
	}
	return string(text), true
}

func (s *actionSet) appendRule(text []byte, v sat.Var, image []sat.Lit) []byte {
	for _, lits := range [][]sat.Lit{s.Conditions(v), s.Effects(v)} {
		s.lits = append(s.lits[:0], lits...)
		for i := 0; i < len(lits) && image != nil; i++ {
			s.lits[i] = image[lits[i]]
		}
		slices.Sort(s.lits)
		text = binary.AppendUvarint(text, uint64(len(lits)))
		for _, lit := range s.lits {
			text = binary.AppendUvarint(text, uint64(lit))
		}
	}
	return text
}
