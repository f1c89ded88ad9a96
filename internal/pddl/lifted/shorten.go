package lifted

// Action elimination (Nakhost and Müller, ICAPS 2010): leave out an action and all
// that no longer apply then, and keep the result if it still reaches the goal.

import (
	"strings"

	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// Elimination takes quadratic time, so it stops at shortenEffort plus the effort so far.
const shortenEffort = 2_000_000

type instance struct {
	*syntax.Action
	args []syntax.Object
}

// shorten leaves the space unfit for search.
func (s *space) shorten(plan []instance) []instance {
	s.load(nil)
	var trail []atom
	apply := func(step instance) bool {
		if copy(s.Binding, step.args); !s.holds(&step.Precondition, step.Variables) {
			return false
		}
		for _, a := range s.outcome(step.Action) {
			s.atoms[a].holds, trail = !s.atoms[a].holds, append(trail, a)
		}
		return true
	}
	var rest []instance
	for i, end := 0, 2*s.meter.Spent()+shortenEffort; i < len(plan) && s.meter.Spent() < end; {
		trail, rest = trail[:0], rest[:0]
		for _, step := range plan[i+1:] {
			if apply(step) {
				rest = append(rest, step)
			}
		}
		redundant := s.holds(&s.task.Goal, s.task.GoalVariables)
		for _, a := range trail {
			s.atoms[a].holds = !s.atoms[a].holds
		}
		if redundant {
			plan = append(plan[:i], rest...)
		} else {
			apply(plan[i])
			i++
		}
	}
	return plan
}

func (s *space) format(plan []instance) []string {
	texts := make([]string, len(plan))
	for i, step := range plan {
		words := []string{step.Name}
		for _, o := range step.args {
			words = append(words, s.task.Objects[o])
		}
		texts[i] = "(" + strings.Join(words, " ") + ")"
	}
	return texts
}
