package forward

// A* with h^max, and weighted A* with the relaxed plan. Both keep exact costs, and prune what
// cannot beat the best plan. Only their keys are whole units, rounded down.

import (
	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/numeric"
)

type bestFirst struct {
	tree
	*heuristic
	search *Search
	// weight is that of the relaxed plan, or 0 for A*.
	weight    int64
	open      heap.Heap[int32]
	estimates []int64 // of each state
}

func (s *Search) newBestFirst(weight int64) *bestFirst {
	prices := s.prices
	if weight > 0 { // a free operator should still count for something
		prices = make([]int64, len(prices))
		for i, price := range s.prices {
			prices[i] = price + 1
		}
	}
	h := newHeuristic(s.graph, s.task.NewSpace(s.meter), prices, s.meter)
	if weight == 0 {
		h.admissible()
	}
	b := &bestFirst{tree: newTree(h.space), heuristic: h, search: s, weight: weight}
	b.push(0)
	return b
}

func (b *bestFirst) bytes() int64 {
	const perEntry = 16
	return b.tree.bytes() + 8*int64(cap(b.estimates)) + perEntry*int64(b.open.Len())
}

// push opens the state at hand.
func (b *bestFirst) push(id int32) {
	if int(id) == len(b.estimates) {
		estimate := b.explore()
		if estimate != unreached && b.weight > 0 {
			estimate = b.weight * b.relax(b.goal)
		}
		b.estimates = append(b.estimates, estimate)
	}
	if estimate := b.estimates[id]; estimate != unreached {
		b.meter.Steps(32)
		b.open.PushTied(b.spent[id].Mul(b.search.scale).Floor()+estimate, int32(min(estimate, 1<<30)), id)
	}
}

// bound returns what every plan that is better than the best one measures at least.
func (b *bestFirst) bound() exact.Number {
	key, _ := b.open.Peek()
	return exact.Int(key).Div(b.search.scale)
}

func (b *bestFirst) step() (plan []int32, ended bool) {
	s := b.search
	if b.open.Len() == 0 || b.weight == 0 && !s.beats(b.bound()) {
		return nil, true
	}
	_, id := b.open.Pop()
	if b.tree.nodes[id].closed || !s.beats(b.spent[id]) {
		return nil, false
	}
	b.tree.nodes[id].closed = true
	if b.Load(id); numeric.AllHold(b.space, b.space.Goal) {
		return b.path(id), b.weight > 0
	}
	b.EachSuccessor(id, func(operator int32, cost exact.Number) bool {
		if s.options.CountActions {
			cost = exact.Int(1)
		}
		if spent := b.spent[id].Add(cost); !spent.Valid() {
			b.CutOff = true
		} else if s.beats(spent) {
			if next, isBetter := b.arriveCheaper(id, operator, spent); isBetter {
				b.push(next)
			}
		}
		return true
	})
	return nil, false
}
