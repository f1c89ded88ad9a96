package improve

// Plan neighbourhood graph search (Nakhost and Müller, 2010): collect the states
// nearest to those of the plan, and take the cheapest path among them.

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sat"
)

type edge struct {
	action sat.Var
	state  states.ID
}

type vertex struct {
	first, end     int32 // its edges
	expanded, goal bool
}

type graph struct {
	*worker
	registry   *states.Registry
	vertices   []vertex
	edges      []edge
	state      boolean.State
	applicable []int32
}

// shortcut searches a graph of about the given ticks around some plans. It returns
// a plan no dearer than the first, and whether the graph filled its memory.
func (w *worker) shortcut(ticks int64, plans ...plan) (cheapest plan, full bool) {
	g := &graph{worker: w, registry: w.Packer().NewRegistry(), state: slices.Clone(w.Initial)}
	var frontier heap.Heap[states.ID]
	measure := rulerFor(plans[0])
	visit := func(id states.ID, distance int64) {
		known := states.ID(len(g.vertices))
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
			id, _ := g.registry.Add(state)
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

func (g *graph) bytes() int64 {
	const vertexBytes, edgeBytes = 48, 8
	return g.registry.Bytes() + growthFactor*(vertexBytes*int64(len(g.vertices))+edgeBytes*int64(len(g.edges)))
}

// expand returns the edges of a state, unless it has been expanded before.
func (g *graph) expand(id states.ID) []edge {
	g.addVertices()
	if g.vertices[id].expanded {
		return nil
	}
	g.registry.Load(id, g.state)
	first := len(g.edges)
	var ticks int64
	g.applicable, ticks = g.Successors().AppendApplicable(g.applicable[:0], g.state)
	for _, place := range g.applicable {
		action := g.ActionAt(place)
		successor, _ := g.registry.AddSuccessor(g.state, states.Edge{Parent: id, Action: action})
		g.edges = append(g.edges, edge{action, successor})
	}
	g.vertices[id] = vertex{int32(first), int32(len(g.edges)), true, g.HoldAll(g.state, g.Goal)}
	g.addVertices()
	g.work(ticks + g.registry.Work() + queueTicks*int64(1+len(g.applicable)))
	return g.edges[first:]
}

func (g *graph) addVertices() {
	g.vertices = append(g.vertices, make([]vertex, g.registry.Len()-len(g.vertices))...)
}

// cheapestPath is Dijkstra's algorithm. Every plan of the task either lies in the
// graph or passes a state that is not expanded, so the first such state or goal
// that it reaches bounds the cost of all plans.
func (g *graph) cheapestPath() (p plan, found bool) {
	if g.ctx.Err() != nil || len(g.vertices) == 0 {
		return p, false
	}
	costs := slices.Repeat([]int64{unaffordable}, len(g.vertices))
	arrivals := make([]states.Edge, len(g.vertices))
	var queue heap.Heap[states.ID]
	queue.Push(0, 0)
	costs[0] = 0
	for bounded := false; queue.Len() > 0 && g.ctx.Err() == nil; {
		cost, id := queue.Pop()
		if cost > costs[id] {
			continue
		}
		v := g.vertices[id]
		if !bounded && (v.goal || !v.expanded) {
			if bounded = true; g.Measure != engine.Steps { // prices count actions, and a step may hold many
				g.board.Raise(g.Measure, cost, nil)
			}
		}
		if v.goal {
			return plan{states.Path(id, func(id states.ID) states.Edge { return arrivals[id] }), cost}, true
		}
		for _, e := range g.edges[v.first:v.end] {
			if through := cost + g.cost(e.action); through < costs[e.state] {
				costs[e.state], arrivals[e.state] = through, states.Edge{Parent: id, Action: e.action}
				if !bounded || g.vertices[e.state].expanded {
					queue.Push(through, e.state)
				}
			}
		}
	}
	return p, false
}
