package steps

// Of the actions that require a value of some slot and change it,
// no two share a step. In forall-steps, neither do they with those that keep a value
// of that slot while they change a second. So a plan has at least as many steps as actions of
// such a clique.

import (
	"cmp"
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
)

// candidateSlots is how many slots are tried.
const candidateSlots = 8

// cliqueBound is the highest estimate of LM-cut for the start state.
func cliqueBound(ctx context.Context, p *engine.Problem, spend func(engine.Ticks)) (highest int64) {
	lmCut := p.Relaxed().NewLMCut(p.Goal, false)
	estimate := func(costs []int64) {
		if total := relaxed.Total(lmCut.Complete(p.Initial, costs, nil)); total != relaxed.Infinite {
			highest = max(highest, total)
		}
		spend(lmCut.Work())
	}
	if p.Encoding == encode.Sequential {
		estimate(slices.Repeat([]int64{1}, len(p.Kept)))
		return highest
	}
	movers, slots := make([][]int32, p.Domains.Len()), make([]boolean.Slot, p.Domains.Len())
	readers := make([]int, len(p.Initial))
	for place := range int32(p.ActionCount()) {
		for _, condition := range p.Conditions(p.ActionAt(place)) {
			readers[p.Slot(condition)]++
		}
		for _, value := range p.Effects(p.ActionAt(place)) {
			if _, required := p.OldValue(p.ActionAt(place), p.Slot(value)); required {
				movers[p.Slot(value)] = append(movers[p.Slot(value)], place)
			}
		}
	}
	for slot := range slots {
		if slots[slot] = boolean.Slot(slot); p.Encoding == encode.Exists || len(movers[slot]) == 0 {
			readers[slot] = len(movers[slot])
		}
	}
	slices.SortStableFunc(slots, func(a, b boolean.Slot) int { return cmp.Compare(readers[b], readers[a]) })
	for i := 0; i < min(len(slots), candidateSlots) && ctx.Err() == nil; i++ {
		estimate(newClique(p, movers, slots[i]))
	}
	return highest
}

// newClique gives each of its actions the cost 1, by owner. It takes the second slot that adds most.
func newClique(p *engine.Problem, movers [][]int32, first boolean.Slot) []int64 {
	costs := make([]int64, len(p.Kept))
	for _, place := range movers[first] {
		costs[place] = 1
	}
	var most []int32
	for second := 0; second < len(movers) && p.Encoding != encode.Exists; second++ {
		keepers := slices.DeleteFunc(slices.Clone(movers[second]), func(place int32) bool {
			_, reads := p.OldValue(p.ActionAt(place), first)
			return !reads || costs[place] > 0
		})
		if len(keepers) > len(most) {
			most = keepers
		}
	}
	for _, place := range most {
		costs[place] = 1
	}
	return costs
}
