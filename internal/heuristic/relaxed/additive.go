package relaxed

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// Unreachable is the distance of a literal that no plan makes true.
const Unreachable = 1 << 30

const (
	// farthest caps sums, which can grow exponentially.
	farthest = 1 << 28
	// Distances below nearby have a bucket each, which is quicker than the heap.
	nearby = 128
)

// A progress is a rule's distance so far, above the count of its missing
// conditions, so that one addition updates both.
type progress uint64

const (
	missingBits          = 24
	missingMask progress = 1<<missingBits - 1
)

// An Additive computes h^add, and from its best supporters the relaxed plan of
// h^FF. It holds the result for the last state, and is not safe for concurrent use.
type Additive struct {
	*Graph
	// Distance is h^add, by literal that is [boolean.Task.Read].
	Distance     []int32
	supporter    []int32
	fresh, rules []progress
	buckets      [nearby][]sat.Lit
	far          heap.Heap[sat.Lit]
	wanted       []bool // by literal: the goals that are not settled yet
	unsettled    int
	ticks        int64

	open            []sat.Lit
	plan            []int32
	stamp           uint32
	needed, planned []uint32 // stamps by literal, and by owner
}

// NewAdditive takes the length of each operator by its owner, or nil for 1.
func (g *Graph) NewAdditive(lengths []int32) *Additive {
	lits := g.waiting.Len()
	h := &Additive{
		Graph: g, Distance: make([]int32, lits), supporter: make([]int32, lits), wanted: make([]bool, lits),
		fresh: make([]progress, len(g.owners)), needed: make([]uint32, lits), planned: make([]uint32, len(g.Operators)+1),
	}
	for rule, owner := range g.owners {
		length := progress(1)
		if int(owner) == len(g.Operators) {
			length = 0
		} else if lengths != nil {
			length = progress(lengths[owner])
		}
		h.fresh[rule] = length<<missingBits + progress(len(g.conditions.At(rule)))
	}
	h.rules = slices.Clone(h.fresh)
	return h
}

// Distances returns h^add of each literal in a state, under unit costs.
func (g *Graph) Distances(state boolean.State) []int32 {
	h := g.NewAdditive(nil)
	h.Explore(state, nil)
	return h.Distance
}

// Work returns the ticks spent since the last call.
func (h *Additive) Work() (ticks int64) {
	ticks, h.ticks = h.ticks, 0
	return ticks
}

// Explore computes the distances from a state. If there are goals, it stops once
// they have theirs.
func (h *Additive) Explore(state boolean.State, goals []sat.Lit) {
	h.reset(state, goals)
	for _, rule := range h.free {
		h.fire(rule, h.rules[rule])
	}
	work := 0
	for distance := range h.buckets {
		for i := 0; i < len(h.buckets[distance]) && h.unsettled > 0; i++ {
			work += h.settle(h.buckets[distance][i], int32(distance))
		}
		h.buckets[distance] = h.buckets[distance][:0]
	}
	for h.far.Len() > 0 && h.unsettled > 0 {
		distance, lit := h.far.Pop()
		work += heapWork + h.settle(lit, int32(distance))
	}
	h.far.Clear()
	for _, goal := range goals {
		h.wanted[goal] = false
	}
	h.ticks += int64(nearby+len(h.rules)/4+len(h.slots)+work) / workPerTick
}

// Work is counted in conditions met.
const workPerTick, heapWork, literalWork = 2, 16, 4

func (h *Additive) reset(state boolean.State, goals []sat.Lit) {
	copy(h.rules, h.fresh)
	if h.inScope == nil {
		for lit := range h.Distance {
			h.Distance[lit] = Unreachable
		}
	} else {
		for _, slot := range h.slots {
			for _, value := range h.task.Domains.At(int(slot)) {
				h.Distance[value] = Unreachable
			}
		}
	}
	h.buckets[0] = h.AppendTrue(h.buckets[0], state)
	for _, lit := range h.buckets[0] {
		h.Distance[lit] = 0
	}
	if h.unsettled = 0; goals == nil {
		h.unsettled = 1
	}
	for _, goal := range goals {
		if h.Distance[goal] != 0 && !h.wanted[goal] {
			h.wanted[goal] = true
			h.unsettled++
		}
	}
}

func (h *Additive) settle(lit sat.Lit, distance int32) (work int) {
	if h.Distance[lit] != distance {
		return 1
	}
	if h.wanted[lit] {
		h.unsettled--
	}
	rules, waiting, step := h.rules, h.waiting.At(int(lit)), progress(distance)<<missingBits-1
	for _, rule := range waiting {
		p := rules[rule] + step
		if rules[rule] = p; p&missingMask == 0 {
			h.fire(rule, p)
			work++
		}
	}
	return work + literalWork + len(waiting)
}

func (h *Additive) fire(rule int32, p progress) {
	distance := int32(min(p>>missingBits, farthest))
	for _, lit := range h.results.At(int(rule)) {
		if distance >= h.Distance[lit] {
			continue
		}
		h.Distance[lit], h.supporter[lit] = distance, rule
		if distance < nearby {
			h.buckets[distance] = append(h.buckets[distance], lit)
		} else {
			h.far.Push(int64(distance), lit)
		}
	}
}

// Conditions returns those of the best supporter of a literal that is reachable and false.
func (h *Additive) Conditions(lit sat.Lit) []sat.Lit { return h.conditions.At(int(h.supporter[lit])) }

// RelaxedPlan returns the owners of a relaxed plan, which are valid until the next
// call, or false if there is none. Their number is h^FF.
func (h *Additive) RelaxedPlan(goals []sat.Lit) (owners []int32, solvable bool) {
	h.stamp++
	h.open, h.plan = append(h.open[:0], goals...), h.plan[:0]
	h.planned[len(h.Operators)] = h.stamp
	for i := 0; i < len(h.open); i++ {
		lit := h.open[i]
		if h.Distance[lit] == Unreachable {
			return nil, false
		}
		if h.Distance[lit] == 0 || h.needed[lit] == h.stamp {
			continue
		}
		h.needed[lit] = h.stamp
		h.open = append(h.open, h.Conditions(lit)...)
		if owner := h.owners[h.supporter[lit]]; h.planned[owner] != h.stamp {
			h.planned[owner], h.plan = h.stamp, append(h.plan, owner)
		}
	}
	h.ticks += int64(len(h.open) / 2)
	return h.plan, true
}

// Needed returns the goals and conditions of the last relaxed plan, some more than once.
func (h *Additive) Needed() []sat.Lit { return h.open }

// Planned reports whether an operator is in the last relaxed plan. If it also
// applies, it is a preferred operator.
func (h *Additive) Planned(owner int32) bool { return h.planned[owner] == h.stamp }
