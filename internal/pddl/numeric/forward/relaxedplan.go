package forward

// The relaxed plan of h^FF, with a count for each operator. The relaxation lets a resource be
// spent many times over, so the plan is then held against each fluent's bounds, and gets the
// refills that it lacks (as in Sapa; Do and Kambhampati, 2003).

import (
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/numeric"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

type relaxedPlan struct {
	// plan lists each operator after those that it needs, and counts says how often.
	plan   []int32
	counts []int32
	marked []bool
	trail  []int32
	drifts []float64 // what the plan adds to each fluent
}

// relax extracts a plan after [heuristic.explore], and returns its price.
func (h *heuristic) relax(goals []int32) (total int64) {
	for _, o := range h.plan {
		h.counts[o] = 0
	}
	for _, node := range h.trail {
		h.marked[node] = false
	}
	h.plan, h.trail = h.plan[:0], h.trail[:0]
	for _, node := range goals {
		h.support(node)
	}
	total = h.refill()
	for _, o := range h.plan {
		total = min(total+int64(min(float64(h.prices[o])*float64(h.counts[o]), dearest)), dearest)
	}
	return total
}

func (h *heuristic) support(node int32) {
	if !h.marked[node] && h.supporters[node] >= 0 {
		h.marked[node], h.trail = true, append(h.trail, node)
		h.use(h.supporters[node], h.repeats[node])
	}
}

func (h *heuristic) use(index, repeats int32) {
	u := &h.units[index]
	h.meter.Steps(4 + len(u.needs))
	for _, node := range u.needs {
		h.support(node)
	}
	if u.operator == axiom {
		return
	}
	if h.counts[u.operator] == 0 {
		h.plan = append(h.plan, u.operator)
	}
	h.counts[u.operator] = max(h.counts[u.operator], repeats)
}

// refill returns a penalty for the shortages that nothing can make up.
func (h *heuristic) refill() (penalty int64) {
	clear(h.drifts)
	var price, moves float64
	for _, o := range h.plan {
		for _, m := range h.moves[o] {
			h.drifts[m.fluent] += m.step * float64(h.counts[o])
			price, moves = price+float64(h.prices[o])*float64(h.counts[o]), moves+float64(h.counts[o])
		}
	}
	for f, drift := range h.drifts {
		if drift == 0 {
			continue
		}
		limit, greatest := h.Bounds(int32(f))
		if drift > 0 {
			limit = greatest
		}
		direction := math.Copysign(1, drift)
		excess := direction * (h.space.Value(int32(f)).Float() + drift*slack - limit.Float())
		if excess > 0 && !h.restore(int32(f), -direction, excess) {
			// As dear as the share of the plan that cannot be paid for, and a detour.
			penalty += int64(min(price*min(1, excess/math.Abs(drift))+detour*price/moves, dearest/float64(len(h.drifts))))
		}
	}
	return penalty
}

// restore adds the cheapest way to move a fluent back by so much, if there is one.
func (h *heuristic) restore(f int32, direction, amount float64) bool {
	h.propagate(true)
	h.meter.Steps(len(h.movers[f]))
	best, bestRepeats, least := int32(-1), 0.0, math.Inf(1)
	for _, m := range h.movers[f] {
		u, step := &h.units[m.unit], direction*m.step
		if h.missing[m.unit] > 0 || step < 0 {
			continue
		}
		if h.after.ready = false; step == 0 {
			step = direction * (h.after.of(u).Value(f).Float() - h.space.Value(f).Float())
			if !(step > 0) && isJump(u, f) { // it will help once some has been spent
				step = amount
			}
		}
		if repeats := min(math.Ceil(amount/step), mostRepeats); step > 0 {
			if cost := float64(h.sums[m.unit]) + repeats*float64(h.tolls[u.operator]); cost < least {
				best, bestRepeats, least = m.unit, repeats, cost
			}
		}
	}
	if best >= 0 {
		h.use(best, min(h.counts[h.units[best].operator]+int32(bestRepeats), mostRepeats))
	}
	return best >= 0
}

func isJump(u *unit, f int32) bool {
	return slices.ContainsFunc(u.updates, func(a numeric.Assignment) bool { return a.Fluent == f && a.Updates[0].Change == syntax.Assign })
}
