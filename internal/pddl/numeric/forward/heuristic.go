package forward

// h^add and h^max on the relaxation, and a relaxed plan that repeats operators.

import (
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/numeric"
)

const (
	unreached = math.MaxInt64
	// dearest keeps sums of estimates from overflowing.
	dearest = 1 << 52
	// mostRepeats caps a count that stands for "very many".
	mostRepeats = 1 << 24
	// detour is the price, in repeats, of an update that does not help now but may later.
	detour = 8
	// slack keeps an estimate admissible whatever floating point has rounded.
	slack = 1 - 1e-9
)

// A gap is how far a false comparison's difference is from 0.
type gap struct {
	sign    int8
	defined bool
	size    float64
}

type heuristic struct {
	*graph
	space *numeric.Space
	meter *meter.Meter
	// prices are what each operator adds to a relaxed plan, and tolls what it adds to h^add or h^max.
	prices, tolls []int64
	// rates, unless nil, makes this h^max. It holds the least price of a unit of each gap, by sign.
	rates [][2]float64

	costs, sums     []int64 // of each node; of each unit's needs
	missing         []int32
	supporters      []int32
	repeats         []int32
	gaps            []gap
	queue           heap.Heap[int32]
	isGoal          []bool
	open, openGoals int // those that are not reached yet; that are false in the state
	after           overlay
	holding         []int32 // the nodes that hold in the state

	relaxedPlan
}

func newHeuristic(g *graph, space *numeric.Space, prices []int64, m *meter.Meter) *heuristic {
	nodes := len(g.lits)
	h := &heuristic{
		graph: g, space: space, meter: m, prices: prices, tolls: prices, costs: make([]int64, nodes), sums: make([]int64, len(g.units)),
		missing: make([]int32, len(g.units)), supporters: make([]int32, nodes), repeats: make([]int32, nodes),
		gaps: make([]gap, len(g.Comparisons)), isGoal: make([]bool, nodes), after: overlay{Space: space},
		relaxedPlan: relaxedPlan{counts: make([]int32, len(g.Operators)), marked: make([]bool, nodes), drifts: make([]float64, len(g.Fluents))},
	}
	for _, node := range g.goal {
		h.isGoal[node] = true
	}
	return h
}

// admissible turns the heuristic into h^max.
func (h *heuristic) admissible() *heuristic {
	h.rates = slices.Repeat([][2]float64{{math.Inf(1), math.Inf(1)}}, len(h.Comparisons))
	for _, u := range h.units {
		for _, p := range u.pushes {
			rate := &h.rates[p.comparison][max(p.sign, 0)]
			if *rate = min(*rate, float64(h.prices[u.operator])/p.size); h.irregular[p.comparison] || !isOrdinary(p.size) {
				*rate = 0
			}
		}
	}
	return h
}

// thrifty has h^add prefer the operators that use up less of a bounded fluent.
func (h *heuristic) thrifty() {
	const unit = 64
	h.tolls = make([]int64, len(h.prices))
	for o, moves := range h.moves {
		toll := 1.0
		for _, m := range moves {
			least, greatest := h.Bounds(m.fluent)
			if share := math.Abs(m.step) / greatest.Sub(least).Float(); share > 0 && (m.step < 0 || !h.spends(m.fluent)) {
				toll += min(share, 1)
			}
		}
		h.tolls[o] = int64(unit * toll)
	}
}

// spends reports whether a fluent starts nearer to its top, so that growth is no use of it.
func (h *heuristic) spends(f int32) bool {
	least, greatest := h.Bounds(f)
	return 2*h.Fluents[f].Initial.Float() > least.Float()+greatest.Float()
}

// isOrdinary is false where a conversion to floating point may have lost more than the last digits.
func isOrdinary(size float64) bool { return 1e-100 < size && size < 1e100 }

// explore returns h^add or h^max of the state at hand, or unreached.
func (h *heuristic) explore() (total int64) {
	h.meter.Steps(len(h.units)/2 + len(h.lits))
	h.queue.Clear()
	for i := range h.units {
		h.missing[i], h.sums[i] = int32(len(h.units[i].needs)), 0
	}
	h.open, h.holding = 0, h.holding[:0]
	for node, l := range h.lits {
		var holds bool
		if node < len(h.gaps) {
			difference := h.space.Difference(&h.Comparisons[node])
			holds, h.gaps[node] = h.Comparisons[node].Admits(difference), gap{int8(difference.Sign()), difference.Valid(), math.Abs(difference.Float())}
		} else {
			holds = h.space.Holds(l)
		}
		if h.costs[node] = unreached; holds {
			h.costs[node], h.supporters[node], h.holding = 0, -1, append(h.holding, int32(node))
		} else if h.isGoal[node] {
			h.open++
		}
	}
	h.openGoals = h.open
	for _, u := range h.free {
		h.fire(u)
	}
	for _, node := range h.holding {
		h.reach(node)
	}
	if h.propagate(false); h.open > 0 {
		return unreached
	}
	for _, node := range h.goal {
		total = h.combine(total, h.costs[node])
	}
	return total
}

func (h *heuristic) combine(a, b int64) int64 {
	if h.rates != nil {
		return max(a, b)
	}
	return min(a+b, dearest)
}

// propagate stops at the last goal, unless all is asked for.
func (h *heuristic) propagate(all bool) {
	for (h.open > 0 || all) && h.queue.Len() > 0 {
		h.meter.Steps(4)
		if cost, node := h.queue.Pop(); cost == h.costs[node] {
			if h.reach(node); h.isGoal[node] {
				h.open--
			}
		}
	}
}

func (h *heuristic) reach(node int32) {
	cost, waiting := h.costs[node], h.waiting.At(node)
	h.meter.Steps(len(waiting))
	for _, u := range waiting {
		h.sums[u] = h.combine(h.sums[u], cost)
		if h.missing[u]--; h.missing[u] == 0 {
			h.fire(u)
		}
	}
}

func (h *heuristic) offer(node int32, cost int64, u, repeats int32) {
	if cost = min(cost, dearest); cost < h.costs[node] {
		h.costs[node], h.supporters[node], h.repeats[node] = cost, u, repeats
		h.queue.Push(cost, node)
	}
}

func (h *heuristic) fire(index int32) {
	u, base, price := &h.units[index], h.sums[index], int64(0)
	if u.operator != axiom {
		price = h.tolls[u.operator]
	}
	h.meter.Steps(len(u.gives) + len(u.pushes))
	for _, node := range u.gives {
		h.offer(node, base+price, index, 1)
	}
	h.after.ready = false
	for _, p := range u.pushes {
		g := h.gaps[p.comparison]
		if h.costs[p.comparison] <= base+price || p.sign != 0 && (!g.defined || !helps(h.Comparisons[p.comparison].Relation, int(g.sign), int(p.sign))) {
			continue
		}
		if h.rates != nil {
			least := 0.0
			if p.sign != 0 && isOrdinary(g.size) {
				least = math.Ceil(min(g.size*h.rates[p.comparison][max(p.sign, 0)]*slack, dearest))
			}
			h.offer(p.comparison, base+max(price, int64(least)), index, 1)
			continue
		}
		repeats, penalty := h.repeatsOf(u, p)
		h.offer(p.comparison, base+int64(min(float64(price)*float64(repeats+penalty), dearest)), index, repeats)
	}
}

// repeatsOf estimates how often a push closes its gap.
func (h *heuristic) repeatsOf(u *unit, p push) (repeats, penalty int32) {
	c, g, size := &h.Comparisons[p.comparison], h.gaps[p.comparison], p.size
	if p.sign == 0 {
		h.meter.Steps(16)
		difference := c.Difference.Evaluate(h.after.of(u))
		if c.Admits(difference) {
			return 1, 0
		}
		if size = g.size - math.Abs(difference.Float()); !(size > 0) {
			return 1, detour
		}
	}
	count := g.size / size
	if c.Relation.Admits(0) {
		count = math.Ceil(count * slack)
	} else {
		count = math.Floor(count/slack) + 1
	}
	if !(count < mostRepeats) {
		return mostRepeats, 0
	}
	return max(1, int32(count)), 0
}

// An overlay is the state at hand after one unit's updates.
type overlay struct {
	*numeric.Space
	ready   bool
	fluents []int32
	values  []exact.Number
}

func (o *overlay) of(u *unit) *overlay {
	if !o.ready {
		o.ready, o.fluents, o.values = true, o.fluents[:0], o.values[:0]
		for i := range u.updates {
			if value, outcome := u.updates[i].Result(o.Space); outcome == numeric.Sets {
				o.fluents, o.values = append(o.fluents, u.updates[i].Fluent), append(o.values, value)
			}
		}
	}
	return o
}

func (o *overlay) Value(fluent int32) exact.Number {
	if at := slices.Index(o.fluents, fluent); at >= 0 {
		return o.values[at]
	}
	return o.Space.Value(fluent)
}
