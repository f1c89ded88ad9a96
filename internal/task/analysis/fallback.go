package analysis

// Where pair reachability is too much work, single facts are reached by
// ignoring deletes, and the file's mutex groups are used if they can be proved.

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/sas"
)

// reachFacts takes effect conditions to be possible.
func (inv *Invariants) reachFacts() {
	operators := inv.task.Operators
	inv.reachable, inv.applicable = make(bitSet, wordsFor(inv.factCount())), make([]bool, len(operators))
	missing := make([]int32, len(operators))
	var precondition []factID
	waiting := lists.Group(inv.factCount(), func(emit func(int, int32)) {
		for i := range operators {
			precondition = inv.appendPrecondition(precondition[:0], &operators[i])
			missing[i] = int32(len(precondition))
			for _, id := range precondition {
				emit(int(id), int32(i))
			}
		}
	})
	var queue []factID
	reach := func(id factID) {
		if !inv.reachable.has(id) {
			inv.reachable.add(id)
			queue = append(queue, id)
		}
	}
	apply := func(i int32) {
		inv.applicable[i] = true
		for _, effect := range operators[i].Effects {
			reach(inv.id(sas.Fact{Var: effect.Var, Value: effect.New}))
		}
	}
	for _, id := range inv.initialFacts() {
		reach(id)
	}
	for i := range operators {
		if missing[i] == 0 {
			apply(int32(i))
		}
	}
	for next := 0; next < len(queue); next++ {
		for _, i := range waiting.At(int(queue[next])) {
			if missing[i]--; missing[i] == 0 {
				apply(i)
			}
		}
	}
}

// checkGroups keeps the groups with at most one fact true at the start, where
// every operator that adds a fact adds no other and deletes one that it requires.
func (inv *Invariants) checkGroups() {
	hints := inv.task.Mutexes
	groupsOf := lists.Group(inv.factCount(), func(emit func(int, int)) {
		for g, group := range hints {
			for _, fact := range group {
				emit(int(inv.id(fact)), g)
			}
		}
	})
	broken, initiallyTrue := make([]bool, len(hints)), make([]int, len(hints))
	for _, id := range inv.initialFacts() {
		for _, g := range groupsOf.At(int(id)) {
			initiallyTrue[g]++
		}
	}
	lastAdder := slices.Repeat([]int{-1}, len(hints))
	for i := range inv.task.Operators {
		effects := inv.task.Operators[i].Effects
		for _, effect := range effects {
			for _, g := range groupsOf.At(int(inv.id(sas.Fact{Var: effect.Var, Value: effect.New}))) {
				if inv.applicable[i] && !broken[g] {
					broken[g] = lastAdder[g] == i || !inv.consumesMember(effects, g, &groupsOf)
					lastAdder[g] = i
				}
			}
		}
	}
	for g, group := range hints {
		ids := inv.appendBasic(nil, group)
		slices.Sort(ids)
		if !broken[g] && initiallyTrue[g] <= 1 && len(slices.Compact(ids)) == len(group) {
			inv.groups = append(inv.groups, group)
		}
	}
}

// consumesMember reports whether an unconditional effect overwrites a required
// fact of the group. An effect that sets that fact again counts as adding it.
func (inv *Invariants) consumesMember(effects []sas.Effect, group int, groupsOf *lists.Lists[int]) bool {
	return slices.ContainsFunc(effects, func(effect sas.Effect) bool {
		return len(effect.Conditions) == 0 && effect.Old != sas.Any &&
			slices.Contains(groupsOf.At(int(inv.id(sas.Fact{Var: effect.Var, Value: effect.Old}))), group)
	})
}
