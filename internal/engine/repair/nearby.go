package repair

// This file finds short bridges without a heuristic, whose first estimate could cost more
// than the whole repair. It tries the achievers of what is missing, and of what they lack.

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/sat"
)

const (
	mostExpansions = 48
	// mostLooks caps the achievers looked at for one state.
	mostLooks = 1 << 12
)

// nearby is best-first search on the count of unmet literals.
func (r repairer) nearby(from run, goal []sat.Lit) (_ run, ok bool) {
	type step struct {
		parent run
		action sat.Var
	}
	isGoal, registry := make(map[sat.Lit]bool, len(goal)), r.Packer().NewRegistry()
	for _, lit := range goal {
		isGoal[lit] = true
	}
	registry.Add(from.state)
	var open heap.Heap[step]
	var changes []sat.Lit
	for so, expansions := from, 0; expansions < mostExpansions && r.ctx.Err() == nil; expansions++ {
		missing := slices.DeleteFunc(slices.Clone(goal), func(lit sat.Lit) bool { return r.Holds(so.state, lit) })
		if len(missing) == 0 {
			return run{slices.Clone(so.actions), slices.Clone(so.state)}, true
		}
		for _, action := range r.helpful(so, missing) {
			unmet := len(missing)
			changes = r.AppendChanges(changes[:0], so.state, action)
			for _, value := range changes {
				if isGoal[value] {
					unmet--
				} else if isGoal[so.state[r.Slot(value)]] {
					unmet++
				}
			}
			open.Push(int64(2*unmet+len(so.actions)), step{so, action})
		}
		for isNew := false; !isNew; _, isNew = registry.Add(so.state) {
			if open.Len() == 0 {
				return run{}, false
			}
			_, next := open.Pop()
			so = run{append(slices.Clip(next.parent.actions), next.action), slices.Clone(next.parent.state)}
			r.Apply(so.state, next.action)
		}
	}
	return run{}, false
}

// helpful chains back from some literals, breadth first, to applicable actions.
func (r repairer) helpful(so run, missing []sat.Lit) (actions []sat.Var) {
	seen, looks := map[sat.Lit]bool{}, 0
	for i := 0; i < len(missing) && looks < mostLooks && (len(actions) == 0 || looks < mostLooks/8); i++ {
		if missing[i].Var() >= r.FirstGate {
			continue
		}
		for _, achiever := range r.Achievers(missing[i]) {
			action := r.ActionOf(achiever)
			lacking := slices.IndexFunc(r.Conditions(action), func(lit sat.Lit) bool { return !r.Holds(so.state, lit) })
			if looks++; lacking < 0 {
				actions = append(actions, action)
			} else if lit := r.Conditions(action)[lacking]; !seen[lit] && r.HoldAll(so.state, r.Conditions(action)[lacking+1:]) {
				missing, seen[lit] = append(missing, lit), true
			}
		}
	}
	r.spend(int64(2*looks + len(so.state)))
	return actions
}
