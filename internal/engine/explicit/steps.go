package explicit

// This file bounds the number of steps. Of the actions that require a value of some slot and
// change it, no two share a step. In forall-steps, neither do they with those that keep a value
// of that slot while they change a second. So a plan has at least as many steps as actions of
// such a clique, and A* finds the fewest of those.

import (
	"cmp"
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/task/symmetry"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
)

// Steps raises the lower bound on the horizon, and offers no plan.
type Steps struct{ MemoryBudget int64 }

const (
	// candidateSlots is how many slots LM-cut compares in the start state.
	candidateSlots = 8
	// Work is laggingPrice times dearer while the solver's bound is higher.
	laggingPrice = 8
)

// stepsBoard turns a bound on cost into one on the horizon.
type stepsBoard struct {
	engine.Board
	lower int64
}

func (s *stepsBoard) Offer([][]int) error { return nil }

func (s *stepsBoard) Best() engine.Bounds { return engine.Bounds{Value: engine.NoPlan} }

func (s *stepsBoard) Raise(_ engine.Measure, lower int64, _ *engine.Evidence) {
	s.lower = lower
	s.Board.Raise(engine.Horizon, lower, nil)
}

// Run implements [engine.Engine].
func (e Steps) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	if spend(p.SetUpTicks()); ctx.Err() != nil {
		return ctx.Err()
	}
	own := &stepsBoard{Board: b}
	chosen := bestClique(ctx, p, spend)
	swaps, ticks := symmetry.Find(p.Task)
	swaps = slices.DeleteFunc(swaps, func(swap symmetry.Swap) bool {
		return slices.ContainsFunc(chosen.slots, func(slot boolean.Slot) bool { return swap.Moves(p.Task, slot) })
	})
	spend(ticks)
	return AStar{MemoryBudget: e.MemoryBudget}.search(ctx, p, chosen.costs, swaps, own, func(ticks engine.Ticks) {
		if own.lower < b.Best().Lower[engine.Horizon] {
			ticks *= laggingPrice
		}
		spend(ticks)
	})
}

// A clique has the cost 1 for each of its actions, by owner.
type clique struct {
	costs []int64
	slots []boolean.Slot
}

func bestClique(ctx context.Context, p *engine.Problem, spend func(engine.Ticks)) (best clique) {
	if p.Encoding == encode.Sequential {
		return clique{costs: slices.Repeat([]int64{1}, len(p.Kept))}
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
	lmCut, highest := p.Relaxed().NewLMCut(p.Goal, false), int64(-1)
	for _, slot := range slots[:min(len(slots), candidateSlots)] {
		c := newClique(p, movers, slot)
		if estimate := relaxed.Total(lmCut.Complete(p.Initial, c.costs, nil)); estimate > highest {
			best, highest = c, estimate
		}
		if spend(lmCut.Work()); ctx.Err() != nil {
			break
		}
	}
	return best
}

// newClique takes the second slot that adds most.
func newClique(p *engine.Problem, movers [][]int32, first boolean.Slot) clique {
	c := clique{make([]int64, len(p.Kept)), []boolean.Slot{first}}
	for _, place := range movers[first] {
		c.costs[place] = 1
	}
	var most []int32
	for second := 0; second < len(movers) && p.Encoding != encode.Exists; second++ {
		keepers := slices.DeleteFunc(slices.Clone(movers[second]), func(place int32) bool {
			_, reads := p.OldValue(p.ActionAt(place), first)
			return !reads || c.costs[place] > 0
		})
		if len(keepers) > len(most) {
			most, c.slots = keepers, append(c.slots[:1], boolean.Slot(second))
		}
	}
	for _, place := range most {
		c.costs[place] = 1
	}
	return c
}
