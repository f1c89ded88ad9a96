package relaxed

// This file computes h^max, in which a rule costs as much as its dearest condition
// more, and repairs it when prices fall.

import (
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// Infinite is the cost of what cannot be reached.
const Infinite = math.MaxInt64

// Plus adds two finite costs, and stops just below [Infinite].
func Plus(a, b int64) int64 { return min(a, Infinite-1-b) + b }

const noLit sat.Lit = math.MaxUint32

type ruleStatus struct {
	missing int32
	// supporter is the h^max supporter, the dearest condition, once all are reached.
	supporter sat.Lit
}

type hMax struct {
	*Graph
	fresh, status []ruleStatus
	price         []int64 // by owner
	cost          []int64 // by literal
	// Most rules are free once landmarks have taken their share, and what they reach
	// bypasses the heap: plateau holds literals that cost level.
	level   int64
	plateau []sat.Lit
	later   heap.Heap[sat.Lit]
	ticks   int64
}

func (g *Graph) newMax() hMax {
	fresh := make([]ruleStatus, len(g.owners))
	for rule := range fresh {
		fresh[rule] = ruleStatus{int32(len(g.conditions.At(rule))), noLit}
	}
	return hMax{
		Graph: g, fresh: fresh, status: slices.Clone(fresh),
		price: make([]int64, len(g.Operators)+1), cost: make([]int64, g.waiting.Len()),
	}
}

// explore computes every literal's cost from a state, at the current prices.
func (h *hMax) explore(state boolean.State) {
	copy(h.status, h.fresh)
	for lit := range h.cost {
		h.cost[lit] = Infinite
	}
	h.level, h.plateau = 0, h.AppendTrue(h.plateau, state)
	for _, lit := range h.plateau {
		h.cost[lit] = 0
	}
	for _, rule := range h.free {
		h.fire(rule, 0)
	}
	work := len(h.status) / 4
	for lit := h.cheapest(); lit != noLit; lit = h.cheapest() {
		waiting := h.waiting.At(int(lit))
		work += literalWork + len(waiting)
		for _, rule := range waiting {
			status := &h.status[rule]
			if status.missing--; status.missing == 0 {
				status.supporter = lit
				h.fire(rule, h.level)
				work += 3
			}
		}
	}
	h.ticks += int64(work / workPerTick)
}

// repair lowers the costs after the prices of some owners fell.
func (h *hMax) repair(cheaper []int32) {
	h.level = 0
	for _, owner := range cheaper {
		for rule := h.firstRules[owner]; rule < h.firstRules[owner+1]; rule++ {
			if h.status[rule].missing == 0 {
				h.refire(rule)
			}
		}
	}
	for lit := h.cheapest(); lit != noLit; lit = h.cheapest() {
		waiting := h.waiting.At(int(lit))
		h.ticks += int64(literalWork+len(waiting)) / workPerTick
		for _, rule := range waiting {
			if h.status[rule].supporter == lit {
				h.refire(rule)
			}
		}
	}
}

func (h *hMax) refire(rule int32) {
	supporter, cost := h.dearest(h.conditions.At(int(rule)))
	h.status[rule].supporter = supporter
	h.fire(rule, cost)
	h.ticks += 4
}

// dearest returns noLit and 0 for no literals.
func (h *hMax) dearest(lits []sat.Lit) (dearest sat.Lit, cost int64) {
	dearest = noLit
	for _, lit := range lits {
		if h.cost[lit] >= cost {
			dearest, cost = lit, h.cost[lit]
		}
	}
	return dearest, cost
}

func (h *hMax) fire(rule int32, conditionsCost int64) {
	cost := Plus(conditionsCost, h.price[h.owners[rule]])
	for _, lit := range h.results.At(int(rule)) {
		if cost >= h.cost[lit] {
			continue
		}
		if h.cost[lit] = cost; cost <= h.level {
			h.plateau = append(h.plateau, lit)
		} else {
			h.later.Push(cost, lit)
		}
	}
}

// cheapest takes the next literal to be settled, or returns noLit.
func (h *hMax) cheapest() sat.Lit {
	if last := len(h.plateau) - 1; last >= 0 {
		lit := h.plateau[last]
		h.plateau = h.plateau[:last]
		return lit
	}
	for h.later.Len() > 0 {
		if cost, lit := h.later.Pop(); cost == h.cost[lit] {
			h.level = cost
			return lit
		}
	}
	return noLit
}
