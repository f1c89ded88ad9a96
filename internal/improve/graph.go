package improve

// Plan neighbourhood graph search (Nakhost and Müller, 2010): collect the states
// nearest to those of the plan, and take the cheapest path among them.

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

type edge struct {
	action sat.Var
	state  stateID
}

type vertex struct {
	first, end     int32 // its edges
	expanded, goal bool
}

type graph struct {
	*worker
	states      *store
	vertices    []vertex
	edges       []edge
	state, next boolean.State
}

// shortcut searches a graph of about the given ticks around some plans. It returns
// a plan no dearer than the first, and whether the graph filled its memory.
func (w *worker) shortcut(ticks int64, plans ...plan) (cheapest plan, full bool) {
	slots := make([]boolean.Slot, w.Domains.Len())
	for slot := range slots {
		slots[slot] = boolean.Slot(slot)
	}
	g := &graph{worker: w, states: w.newStore(slots), state: slices.Clone(w.Initial), next: slices.Clone(w.Initial)}
	var frontier heap.Heap[stateID]
	measure := rulerFor(plans[0])
	visit := func(id stateID, distance int64) {
		known := stateID(len(g.vertices))
		for _, e := range g.expand(id) {
			if e.state >= known {
				frontier.Push(distance+int64(measure.length(w.cost(e.action))), e.state)
			}
		}
	}
	for _, p := range plans {
		state := slices.Clone(w.Initial)
		for i := 0; i <= len(p.actions) && g.bytes() <= w.memory && w.ctx.Err() == nil; i++ {
			if i > 0 {
				w.Apply(state, p.actions[i-1])
			}
			id, _ := g.states.add(state)
			visit(id, 0)
		}
	}
	for limit := w.ticks + ticks; frontier.Len() > 0 && w.ticks < limit && g.bytes() <= w.memory && w.ctx.Err() == nil; {
		distance, id := frontier.Pop()
		visit(id, distance)
	}
	full = g.bytes() > w.memory
	if cheapest, found := g.cheapestPath(); found && cheapest.cost <= plans[0].cost {
		return cheapest, full
	}
	return plans[0], full
}

// bytes allows for slices that are being copied to grow.
func (g *graph) bytes() int64 {
	return 3 * (int64(len(g.vertices))*int64(8*g.states.width+56) + 8*int64(len(g.edges)))
}

// expand returns the edges of a state, unless it has been expanded before.
func (g *graph) expand(id stateID) []edge {
	g.addVertices()
	if g.vertices[id].expanded {
		return nil
	}
	g.states.load(id, g.state)
	copy(g.next, g.state)
	first, tried, atoms := len(g.edges), 0, g.Domains.Len()
	for _, value := range g.state[:atoms] {
		for _, action := range g.keyed.At(int(value)) {
			if tried++; !g.HoldAll(g.state, g.Conditions(action)) {
				continue
			}
			g.Apply(g.next, action)
			successor, _ := g.states.addNear(id, g.next, g.changedBy(action))
			g.edges = append(g.edges, edge{action, successor})
			for _, slot := range g.changedBy(action) {
				g.next[slot] = g.state[slot]
			}
			copy(g.next[atoms:], g.state[atoms:])
		}
	}
	g.vertices[id] = vertex{int32(first), int32(len(g.edges)), true, g.HoldAll(g.state, g.Goal)}
	g.addVertices()
	g.ticks += int64(10+atoms/3+tried/2) + int64(1+len(g.edges)-first)*(8+g.applyTicks+int64(g.states.width)/3)
	return g.edges[first:]
}

func (g *graph) addVertices() {
	g.vertices = append(g.vertices, make([]vertex, g.states.len()-len(g.vertices))...)
}

// cheapestPath is Dijkstra's algorithm. Every plan of the task either lies in the
// graph or passes a state that is not expanded, so the first such state or goal
// that it reaches bounds the cost of all plans.
func (g *graph) cheapestPath() (p plan, found bool) {
	if g.ctx.Err() != nil {
		return p, false
	}
	costs := slices.Repeat([]int64{unaffordable}, len(g.vertices))
	arrivals := make([]edge, len(g.vertices))
	var queue heap.Heap[stateID]
	queue.Push(0, 0)
	costs[0] = 0
	for bounded := false; queue.Len() > 0 && g.ctx.Err() == nil; {
		cost, id := queue.Pop()
		if cost > costs[id] {
			continue
		}
		v := g.vertices[id]
		if !bounded && (v.goal || !v.expanded) {
			bounded = true
			g.board.raise(cost)
		}
		if v.goal {
			var actions []sat.Var
			for ; id != 0; id = arrivals[id].state {
				actions = append(actions, arrivals[id].action)
			}
			slices.Reverse(actions)
			return plan{actions, cost}, true
		}
		for _, e := range g.edges[v.first:v.end] {
			if through := cost + g.cost(e.action); through < costs[e.state] {
				costs[e.state], arrivals[e.state] = through, edge{e.action, id}
				if !bounded || g.vertices[e.state].expanded {
					queue.Push(through, e.state)
				}
			}
		}
	}
	return p, false
}
