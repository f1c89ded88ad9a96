package improve

// This file re-plans a window by forward search on h^FF, under its cost as a bound. Both
// searches are lazy: a state is estimated when it is taken up, and its moves are rated by that.

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sat"
)

// weights are those of the estimate to choose from, in quarters.
var weights = []int64{4, 5, 6, 8, 12, 20}

const (
	estimatesPerAction = 12
	// A relaxed plan may be dearer than a real one, but seldom by more than one part in so many.
	overestimate = 8

	subgraphTicks        = 8 // for each of its size
	moveBytes, pathBytes = 24, 24
)

// A path is the cheapest known way to a state of a window.
type path struct {
	arrival      states.Edge
	cost, length int64
}

// A step is an allowed action, by its index, with the state to apply it in.
type step struct {
	allowed int32
	from    states.ID
}

// A search is the state space of a window.
type search struct {
	*worker
	allowed    []sat.Var
	lengths    []int32 // by allowed action
	goal       []sat.Lit
	hFF        *relaxed.Additive
	registry   *states.Registry
	successors *states.Generator
	weight     int64
	// penalty is added for an action that is not in the relaxed plan.
	penalty int64

	best         []sat.Var
	bound, limit int64 // on the cost, and on the ticks
	paths        []path
	open         heap.Heap[step]
	state        boolean.State
	applicable   []int32
}

func (w *worker) newSearch(v *window) *search {
	s := &search{
		worker: w, allowed: v.allowed, lengths: make([]int32, len(v.allowed)), weight: pick(w.random, weights),
		best: v.inside.actions, bound: v.inside.cost + v.slack, paths: []path{{}}, state: slices.Clone(v.start),
	}
	measure := rulerFor(v.inside)
	for i, action := range v.allowed {
		s.lengths[i] = measure.length(w.cost(action))
	}
	s.hFF = relaxed.NewSubgraph(w.Task, v.allowed, v.free, v.start).NewAdditive(s.lengths)
	s.goal = slices.DeleteFunc(slices.Clone(v.goal), func(value sat.Lit) bool { return !v.isFree[w.Slot(value)] })
	s.registry = states.NewPacker(w.Task, func(value sat.Lit) bool { return v.isFree[w.Slot(value)] }).NewRegistry()
	s.successors = states.NewGenerator(w.Task, v.allowed)
	w.work(subgraphTicks * (s.hFF.Size() + int64(len(v.allowed))))
	s.limit = w.ticks + longestAttempt
	s.registry.Add(s.state)
	return s
}

// bestFirst is weighted A*. It returns the cheapest way that it finds, or else the old one.
func (w *worker) bestFirst(v *window, effort int) plan {
	s, estimates := w.newSearch(v), effort*estimatesPerAction*max(smallestWindow, len(v.inside.actions))
	for s.expand(0); estimates > 0 && s.open.Len() > 0 && s.goesOn(0); {
		_, next := s.open.Pop()
		if id, ok := s.follow(next); ok {
			estimates--
			s.expand(id)
		}
	}
	return w.price(s.best)
}

// beam is beam search: it keeps the best few states of each depth. So it spreads its
// estimates over the whole window, where best-first search spends them on one plateau.
func (w *worker) beam(v *window, effort int) plan {
	s, width := w.newSearch(v), effort*estimatesPerAction
	s.penalty = averageLength * w.random.Int64N(2)
	var layer heap.Heap[step]
	s.expand(0)
	for depth := 2 * len(v.inside.actions); depth > 0 && s.open.Len() > 0; depth-- {
		layer, s.open = s.open, layer
		s.open.Clear()
		for kept := 0; kept < width && layer.Len() > 0 && s.goesOn(layer.Len()); {
			_, next := layer.Pop()
			if id, ok := s.follow(next); ok && s.expand(id) {
				kept++
			}
		}
	}
	return w.price(s.best)
}

// goesOn counts the work so far, and reports whether there is time and room for more.
func (s *search) goesOn(otherSteps int) bool {
	s.work(queueTicks + s.hFF.Work() + s.registry.Work())
	bytes := s.registry.Bytes() + growthFactor*int64(moveBytes*(s.open.Len()+otherSteps)+pathBytes*len(s.paths))
	return s.ticks < s.limit && bytes <= s.memory && s.ctx.Err() == nil
}

// follow loads the end of a step, unless it is too dear or a way there is known that is no dearer.
func (s *search) follow(next step) (id states.ID, ok bool) {
	action, from := s.allowed[next.allowed], s.paths[next.from]
	through := path{states.Edge{Parent: next.from, Action: action}, from.cost + s.cost(action), from.length + int64(s.lengths[next.allowed])}
	if through.cost > s.bound {
		return 0, false
	}
	s.registry.Load(next.from, s.state)
	id, isNew := s.registry.AddSuccessor(s.state, through.arrival)
	if isNew {
		s.paths = append(s.paths, through)
	} else if through.cost >= s.paths[id].cost {
		return id, false
	}
	s.paths[id] = through
	s.Apply(s.state, action)
	return id, true
}

// expand opens the steps from the loaded state, unless that is a goal or has no hope.
func (s *search) expand(id states.ID) (opened bool) {
	if id, opened = s.runOn(id); !opened {
		return false
	}
	here := s.paths[id]
	s.hFF.Explore(s.state, s.goal)
	relaxedPlan, solvable := s.hFF.RelaxedPlan(s.goal)
	var length, cost int64
	for _, allowed := range relaxedPlan {
		length, cost = length+int64(s.lengths[allowed]), cost+s.cost(s.allowed[allowed])
	}
	if !solvable || here.cost+cost-cost/overestimate > s.bound {
		return false
	}
	for _, allowed := range s.applicable {
		own, left, penalty := int64(s.lengths[allowed]), length, s.penalty
		if s.hFF.Planned(allowed) {
			left, penalty = left-own, 0
		}
		if here.cost+s.cost(s.allowed[allowed]) <= s.bound {
			s.open.PushTied(weights[0]*(here.length+own)+s.weight*left+penalty, int32(left/averageLength), step{allowed, id})
		}
	}
	s.ticks += queueTicks * int64(len(s.applicable)) / 2
	return true
}

// runOn takes forced steps, which need no estimate, up to a state with a choice. It notes
// a goal on the way as the best.
func (s *search) runOn(id states.ID) (_ states.ID, ok bool) {
	for !s.HoldAll(s.state, s.goal) {
		var ticks int64
		s.applicable, ticks = s.successors.AppendApplicable(s.applicable[:0], s.state)
		if s.ticks += ticks; len(s.applicable) != 1 {
			return id, len(s.applicable) > 0
		}
		if id, ok = s.follow(step{s.applicable[0], id}); !ok || !s.goesOn(0) {
			return id, false
		}
	}
	s.best, s.bound = states.Path(id, func(id states.ID) states.Edge { return s.paths[id].arrival }), s.paths[id].cost-1
	return id, false
}
