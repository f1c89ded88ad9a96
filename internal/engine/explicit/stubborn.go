package explicit

// This file prunes successors by stubborn sets (Valmari, 1989), computed over values (Röger and
// others, 2020). Such a set holds the achievers of an open goal, those of a failing condition of
// each member that does not apply, and whatever a member that does apply disables or contradicts.
// The first member in a cheapest plan can then move to its front. No certificate can hold that.

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// After a trial of so many ticks, pruning goes on only if it has dropped leastPruned of the
// actions, for at most mostTicks each.
const trialTicks, leastPruned, mostTicks = 1 << 19, 0.2, 400

type stubborn struct {
	*boolean.Task
	// needing and setting list actions by value, and by their places.
	needing, setting lists.Lists[int32]
	// Each of these holds the number of the set that last took it.
	set            int32
	members        []int32 // by place
	needed, wanted []int32 // by value: its lists in needing and setting

	open                []int32
	seen, pruned, spent int64 // in the trial
}

// newStubborn returns nil for a task with gates or triggers.
func newStubborn(task *boolean.Task) *stubborn {
	if task.FirstGate < task.FirstAction || task.FirstTrigger < task.End {
		return nil
	}
	values := int(task.FirstGate.Pos())
	invert := func(lits func(sat.Var) []sat.Lit) lists.Lists[int32] {
		return lists.Group(values, func(emit func(int, int32)) {
			for place := range int32(task.ActionCount()) {
				for _, lit := range lits(task.ActionAt(place)) {
					emit(int(lit), place)
				}
			}
		})
	}
	// Axioms that need no gate may still leave conditions that a slot lacks one of many values.
	isValue := func(lit sat.Lit) bool { return slices.Contains(task.Domains.At(int(task.Slot(lit))), lit) }
	s := &stubborn{
		Task: task, needing: invert(task.Conditions), setting: invert(task.Effects),
		members: make([]int32, task.ActionCount()), needed: make([]int32, values), wanted: make([]int32, values),
	}
	for lit := range sat.Lit(values) {
		if (len(s.needing.At(int(lit))) > 0 || slices.Contains(task.Goal, lit)) && !isValue(lit) {
			return nil
		}
	}
	return s
}

func (s *stubborn) worthwhile() bool {
	return s.spent < trialTicks || float64(s.pruned) >= leastPruned*float64(s.seen) && s.spent <= mostTicks*s.pruned
}

// prune keeps those of the applicable actions that are in a stubborn set of a state that is
// no goal.
func (s *stubborn) prune(applicable []int32, state boolean.State) (_ []int32, ticks engine.Ticks) {
	s.set, s.open = s.set+1, s.open[:0]
	s.enable(s.Goal, state)
	for i, left := 0, len(applicable); i < len(s.open) && left > 0; i++ {
		action := s.ActionAt(s.open[i])
		if ticks += 2; s.enable(s.Conditions(action), state) {
			continue
		}
		left--
		for _, value := range s.Effects(action) {
			for _, rival := range s.Domains.At(int(s.Slot(value))) {
				if ticks++; rival != value {
					s.take(&s.needing, s.needed, rival)
					s.take(&s.setting, s.wanted, rival)
				}
			}
		}
	}
	count := len(applicable)
	applicable = slices.DeleteFunc(applicable, func(place int32) bool { return s.members[place] != s.set })
	if ticks += int64(len(s.open)); s.spent < trialTicks {
		s.seen, s.pruned, s.spent = s.seen+int64(count), s.pruned+int64(count-len(applicable)), s.spent+ticks
	}
	return applicable, ticks
}

// enable takes the achievers of a value that fails, if possible one that it has already. It
// reports whether any fails.
func (s *stubborn) enable(values []sat.Lit, state boolean.State) (failed bool) {
	var first sat.Lit
	for _, value := range values {
		if state[s.Slot(value)] == value {
			continue
		} else if s.wanted[value] == s.set {
			return true
		} else if !failed || value < first {
			first, failed = value, true
		}
	}
	if failed {
		s.take(&s.setting, s.wanted, first)
	}
	return failed
}

func (s *stubborn) take(actions *lists.Lists[int32], taken []int32, value sat.Lit) {
	if taken[value] == s.set {
		return
	}
	taken[value] = s.set
	for _, place := range actions.At(int(value)) {
		if s.members[place] != s.set {
			s.members[place], s.open = s.set, append(s.open, place)
		}
	}
}
