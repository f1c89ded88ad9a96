package lifted

// Greedy best-first search with h^FF, deferred evaluation and a boosted list of
// preferred successors (Richter and Helmert, ICAPS 2009). Finding all successors is
// deferred too, so a search that the preferred ones lead never pays for the others.

import (
	"cmp"
	"slices"
)

const (
	// maxHelpful bounds the actions tried for one fact of a relaxed plan and one add effect.
	maxHelpful = 8
	// boost is the number of turns that the preferred list gains by progress.
	boost = 1000
)

// The open lists.
const (
	preferred = iota
	regular
)

type greedy struct {
	*tree
	relaxation *relaxation
	// nearest aims at one goal at a time.
	nearest bool
	lists   [2]openList
	turns   [2]int
	best    rank
}

func newGreedy(r *relaxation, nearest bool) *greedy {
	g := &greedy{tree: newTree(r.space), relaxation: r, nearest: nearest, best: rank{novelty: notNovel}}
	g.lists[regular].push(rank{}, entry{})
	return g
}

func (g *greedy) rank(novelty, h, open int32) rank {
	if g.nearest {
		return rank{novelty, open, h}
	}
	return rank{novelty, h, open}
}

func (g *greedy) step() status {
	list := regular
	if g.lists[preferred].Len() > 0 && (g.lists[regular].Len() == 0 || g.turns[preferred] <= g.turns[regular]) {
		list = preferred
	}
	if g.lists[list].Len() == 0 {
		return exhausted
	}
	g.turns[list]++
	_, e := g.lists[list].Pop()
	if e.h > 0 {
		g.visit(e.node)
		g.expand(func(n node, open int32, flips []atom) {
			g.lists[regular].push(g.rank(g.novelty.of(g.space, e.h, open, flips), e.h, open), entry{node: n})
		})
	} else if !g.nodes[e.node].evaluated && (g.visit(e.node) || g.evaluate()) {
		return solved
	}
	return searching
}

// evaluate queues the current node for expansion, and its preferred successors. It
// reports whether it has moved on to a goal state.
func (g *greedy) evaluate() bool {
	r := g.relaxation
	g.nodes[g.current].evaluated = true
	h, alive := r.evaluate(g.nearest)
	if !alive {
		return false
	}
	h++ // an entry's 0 means "not evaluated"
	own := g.rank(1, h, g.open)
	if own.key() < g.best.key() {
		g.best = own
		g.turns[preferred] -= boost
	}
	g.lists[regular].push(own, entry{g.current, h})
	g.novelty.enter(g.space)
	for _, f := range r.plan {
		if r.facts[f].cost > 1 {
			continue
		}
		r.achieve(f, maxHelpful, func(a *schema, flips []atom) {
			if n, open, _ := g.child(a, flips); !g.nodes[n].evaluated {
				rank := g.rank(g.novelty.of(g.space, h, open, flips), h-r.gain(flips), open)
				g.lists[preferred].push(rank, entry{node: n})
				g.lists[regular].push(rank, entry{node: n})
			}
		})
	}
	return g.lookAhead(h)
}

// lookAhead executes as much of the relaxed plan as it can without losing a goal
// (Vidal, ICAPS 2004), and queues the end first. It reports whether that is a goal state.
func (g *greedy) lookAhead(h int32) bool {
	r := g.relaxation
	pending := slices.DeleteFunc(slices.Clone(r.plan), func(f fact) bool { return !r.isAction[f] })
	slices.SortStableFunc(pending, func(a, b fact) int { return cmp.Compare(r.facts[a].cost, r.facts[b].cost) })
	total := len(pending)
	for i := 0; i < len(pending); i++ {
		var next node
		var best []atom
		most := int32(0)
		r.achieve(pending[i], maxHelpful, func(a *schema, flips []atom) {
			if n, open, _ := g.child(a, flips); open <= g.open && r.gain(flips) > most {
				next, best, most = n, append(best[:0], flips...), r.gain(flips)
			}
		})
		if most == 0 {
			continue
		}
		r.eachAdded(best, func(f fact) { r.inPlan[f] = false })
		pending, i = slices.DeleteFunc(pending, func(f fact) bool { return !r.inPlan[f] }), -1
		if g.visit(next) {
			return true
		}
	}
	if done := int32(total - len(pending)); done > 1 {
		g.lists[preferred].push(g.rank(0, h-done, g.open), entry{node: g.current})
	}
	return false
}
