package forward

// Lazy greedy best-first search, with open lists in alternation (Röger and Helmert, 2010).

import (
	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/pddl/numeric"
)

// The open lists. Those that are not preferred hold every edge.
const (
	byRelaxedPlan = iota
	preferred
	byNovelty
	preferredBySum
	// byArrival keeps the search complete where the states never end.
	byArrival
	lists
)

const (
	// boost is how many turns a record gives the preferred lists.
	boost = 200
	// arrivalTurns is how many turns of another list pass for one by arrival.
	arrivalTurns = 4
	// longestLeap caps the operators of one lookahead.
	longestLeap = 1 << 16
	// goalShift makes an open goal weigh more than any way to the nearest.
	goalShift = 24
	// itself is the operator of an edge that stands for its parent.
	itself = -1
)

type edge struct{ parent, operator int32 }

// A variant chooses the techniques of a greedy search.
type variant struct {
	// leaps looks ahead along each relaxed plan, and thrifty is as in [heuristic.thrifty].
	leaps, thrifty bool
	// nearest counts the open goals, and then the way to the nearest alone.
	nearest bool
}

// Each of these solves tasks that the others do not. The first finds the shortest plans.
var variants = [...]variant{{thrifty: true}, {leaps: true}, {thrifty: true, nearest: true}}

type greedy struct {
	tree
	variant
	*heuristic
	open    [lists]heap.Heap[edge]
	turns   [lists]int
	pushed  int32
	record  int64
	novelty novelty
}

func newGreedy(h *heuristic, v variant) *greedy {
	g := &greedy{tree: newTree(h.space), variant: v, heuristic: h, record: unreached, novelty: newNovelty()}
	if v.thrifty {
		h.thrifty()
	}
	g.push(byArrival, 0, edge{0, itself})
	return g
}

func (g *greedy) push(list int, key int64, e edge) {
	g.pushed++
	g.open[list].PushTied(key, g.pushed, e)
}

func (g *greedy) bytes() int64 {
	const perEdge = 24
	total := g.tree.bytes() + g.novelty.bytes()
	for list := range g.open {
		total += perEdge * int64(g.open[list].Len())
	}
	return total
}

func (g *greedy) pop() (e edge, ok bool) {
	next := byArrival
	if g.open[byArrival].Len() == 0 { // it has had every edge
		return e, false
	}
	for list := range g.open {
		if g.open[list].Len() > 0 && g.turns[list] < g.turns[next] {
			next = list
		}
	}
	if g.turns[next]++; next == byArrival {
		g.turns[next] += arrivalTurns - 1
	}
	g.meter.Steps(32)
	_, e = g.open[next].Pop()
	return e, true
}

func (g *greedy) step() (plan []int32, ended bool) {
	e, ok := g.pop()
	if !ok {
		return nil, true
	}
	id := e.parent
	if g.Load(id); e.operator != itself {
		if !g.Apply(&g.space.Operators[e.operator]) {
			return nil, false
		}
		id, _ = g.arrive(e.parent, e.operator)
	}
	if g.tree.nodes[id].closed {
		return nil, false
	}
	if g.tree.nodes[id].closed = true; numeric.AllHold(g.space, g.space.Goal) {
		return g.path(id), true
	}
	if sum := g.explore(); sum != unreached {
		if open, goal := int64(g.openGoals), g.nearestGoal(); g.nearest && goal >= 0 {
			g.expand(id, open<<goalShift+min(g.relax([]int32{goal}), 1<<goalShift-1), open<<32+min(sum, 1<<32-1))
		} else {
			g.expand(id, g.relax(g.goal), sum)
		}
	}
	return nil, false
}

// nearestGoal returns the open one with the least h^add, or -1.
func (g *greedy) nearestGoal() int32 {
	nearest := int32(-1)
	for _, node := range g.goal {
		if g.supporters[node] >= 0 && (nearest < 0 || g.costs[node] < g.costs[nearest]) {
			nearest = node
		}
	}
	return nearest
}

func (g *greedy) expand(id int32, estimate, sum int64) {
	if estimate < g.record {
		g.record = estimate
		for _, list := range [...]int{preferred, preferredBySum} {
			g.turns[list] = min(g.turns[list], g.turns[byRelaxedPlan]) - boost
		}
	}
	const noveltyShift = 56
	novel := g.novelty.rate(estimate, g.holding, g.Packed(id)[:len(g.space.Fluents)], g.meter)<<noveltyShift + estimate
	g.meter.Steps(len(g.space.Operators))
	for i := range g.space.Operators {
		if !numeric.AllHold(g.space, g.space.Operators[i].Precondition) {
			continue
		}
		e := edge{id, int32(i)}
		g.meter.Steps(16)
		g.push(byRelaxedPlan, estimate, e)
		g.push(byArrival, 0, e)
		if g.counts[i] == 0 {
			g.push(byNovelty, 2*novel+1, e)
			continue
		}
		g.push(byNovelty, 2*novel, e)
		g.push(preferred, estimate, e)
		g.push(preferredBySum, sum, e)
	}
	if g.variant.leaps {
		g.leap(id, g.lookAhead(), estimate-1, sum-1)
	}
}

// lookAhead executes as much of the relaxed plan as it can (Vidal, 2004).
func (g *greedy) lookAhead() (runs []run) {
	for length, before := 0, -1; before < length; {
		before = length
		for _, o := range g.plan {
			r := run{operator: o}
			for g.counts[o] > 0 && length < longestLeap && g.Apply(&g.space.Operators[o]) {
				r.count, g.counts[o], length = r.count+1, g.counts[o]-1, length+1
			}
			if r.count > 0 {
				runs = append(runs, r)
			}
		}
	}
	return runs
}

// leap opens the state at hand, which some runs lead to.
func (g *greedy) leap(parent int32, runs []run, estimate, sum int64) {
	if len(runs) == 0 {
		return
	}
	if id, isNew := g.arrive(parent, ^int32(len(g.tree.leaps))); isNew {
		g.tree.leaps = append(g.tree.leaps, runs)
		g.push(preferred, estimate, edge{id, itself})
		g.push(preferredBySum, sum, edge{id, itself})
	}
}

// follow opens the states along an old plan, from which it drops what does not apply.
func (g *greedy) follow(old []int32) {
	g.Load(0)
	id := int32(0)
	for position, o := range old {
		if g.Apply(&g.space.Operators[o]) {
			id, _ = g.arrive(id, o)
			g.push(preferred, -int64(position), edge{id, itself})
		}
	}
	g.turns[preferred] -= len(old)
}
