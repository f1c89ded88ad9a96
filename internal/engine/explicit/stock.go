package explicit

// This file finds a resource that no one variable holds, such as tanks of air that are each an
// object. A variable that moves in circles could move for ever by itself. If the state equation
// bounds the number of those moves, its dual gives weights that each of them lowers. Those are
// the stock, and as for any resource, A* may show that every plan uses up more than there is.

import (
	"cmp"
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/container/graph"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
)

const (
	// maxMovers is how many variables are tried.
	maxMovers = 16
	// Moves that may be made endless times or more count as unbounded.
	endless = 1 << 10
	// maxSupply keeps out weights that are no plain fractions, which the tables cannot hold.
	maxSupply = 1 << 20
)

type stock struct {
	shortage
	begun bool
	// movers holds the moves of the variables that are left, and balance counts the first's.
	movers  [][]int
	balance *balance
	// least allows the fewest of those moves so far. Of all variables' rations, the relaxed task
	// needs the largest part of tightest.
	least, tightest *ration
	part            float64
}

// step implements [argument].
func (s *stock) step(ctx context.Context) outcome {
	switch {
	case s.race != nil:
		return s.turn(ctx)
	case !s.begun:
		// The checker weighs each goal that is out of reach, and the equation all of them as one.
		if s.begun = true; !slices.Contains(s.original.Goal, boolean.False) && s.resource() == nil {
			s.movers = s.circularMoves()
		}
		return outcome{ticks: s.SetUpTicks(), ended: len(s.movers) == 0}
	case len(s.movers) == 0:
		return outcome{ticks: s.SetUpTicks(), ended: !s.begin(ctx, s.tightest)}
	case s.balance == nil:
		if s.balance = newBalance(s.view, s.budget, s.movers[0]); s.balance != nil {
			s.balance.demand(endless)
		}
		return outcome{ticks: s.SetUpTicks(), ended: s.balance == nil}
	}
	b := s.balance
	b.ticks = 1
	if byRow, ended := b.advance(); ended && !s.tighten(byRow) {
		b.ticks += s.rate(s.least)
		s.movers, s.balance, s.least = s.movers[1:], nil, nil
	}
	return outcome{ticks: b.ticks}
}

// place returns that of an operator among the original's kept ones.
func (s *stock) place(operator int) int {
	if action, ok := s.original.Action(operator); ok {
		return int(action - s.original.FirstAction)
	}
	idle, _ := slices.BinarySearch(s.original.Kept[s.original.ActionCount():], operator)
	return s.original.ActionCount() + idle
}

// circularMoves returns, for the variables that have most, the places of the operators on
// cycles of their domain transition graphs.
func (s *stock) circularMoves() (movers [][]int) {
	type move struct{ from, to, place int }
	moves, codes := make([][]move, s.Domains.Len()), make([]int, s.FirstGate.Pos())
	for slot := range moves {
		for code, value := range s.Domains.At(slot) {
			codes[value] = code
		}
	}
	for action := s.FirstAction; action < s.FirstTrigger; action++ {
		for _, value := range s.Effects(action) {
			slot := s.Slot(value)
			if old, known := s.OldValue(action, slot); known && old != value && len(s.Domains.At(int(slot))) >= leastLevels {
				moves[slot] = append(moves[slot], move{codes[old], codes[value], s.place(s.operator(action))})
			}
		}
	}
	for slot := range boolean.Slot(len(moves)) {
		successors := make([][]int32, len(s.Domains.At(int(slot))))
		for _, m := range moves[slot] {
			successors[m.from] = append(successors[m.from], int32(m.to))
		}
		components, _ := graph.Components(len(successors), func(code int) []int32 { return successors[code] })
		var places []int
		for _, m := range moves[slot] {
			if components[m.from] == components[m.to] {
				places = append(places, m.place)
			}
		}
		if places != nil {
			movers = append(movers, places)
		}
	}
	slices.SortStableFunc(movers, func(a, b []int) int { return cmp.Compare(len(b), len(a)) })
	return movers[:min(len(movers), maxMovers)]
}

// tighten takes the weights, if any, by which the demand cannot be met, and demands as many moves
// as they allow (Dinkelbach's method). It reports whether there were any.
func (s *stock) tighten(byRow []uint32) bool {
	b, last := s.balance, len(s.balance.valueOf)
	if byRow == nil || byRow[last] == 0 {
		return false
	}
	losses := make([]int64, len(b.task.Kept))
	r := &ration{weights: b.byAtom(byRow), loss: func(operator int) int64 { return losses[s.place(operator)] }}
	for row, weight := range byRow[:last] {
		r.supply += int64(weight) * int64(b.supply[row])
	}
	for place, column := range b.columns[last+1:] {
		for _, t := range column {
			if int(t.row) < last {
				losses[place] += int64(byRow[t.row]) * int64(t.uses)
			}
		}
	}
	if 0 <= r.supply && r.supply <= maxSupply {
		s.least = r
	}
	b.demand(r.supply / int64(byRow[last]))
	return r.supply > 0
}

// rate compares a ration, if there is one, with what LM-cut says that a plan needs of it.
func (s *stock) rate(r *ration) (ticks int64) {
	if r == nil {
		return 0
	}
	losses := make([]int64, len(s.original.Kept))
	for place, operator := range s.original.Kept {
		losses[place] = r.loss(operator)
	}
	lmCut := s.original.Relaxed().NewLMCut(s.original.Goal, false)
	need := relaxed.Total(lmCut.Complete(s.original.Initial, losses, nil))
	if part := float64(need) / float64(r.supply+1); part > s.part {
		s.tightest, s.part = r, part
	}
	return lmCut.Work()
}
