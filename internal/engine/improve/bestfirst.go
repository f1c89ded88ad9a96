package improve

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sat"
)

// A path is the cheapest known way to a state of a window.
type path struct {
	arrival      states.Edge
	cost, length int64
}

// weights are those of the estimate to choose from, in quarters.
var weights = []int64{4, 5, 6, 8, 12, 20}

const (
	// A relaxed plan may be dearer than a real one, but seldom by more than one part in so many.
	overestimate = 8

	subgraphTicks        = 8 // for each of its size
	moveBytes, pathBytes = 24, 24
)

// bestFirst re-plans a window by lazy weighted A* on h^FF, under its cost as a bound. It
// returns the cheapest way that it finds within so many estimates, which may cost as much
// as the old one.
func (w *worker) bestFirst(v *window, estimates int) plan {
	measure, lengths := rulerFor(v.inside), make([]int32, len(v.allowed))
	for i, action := range v.allowed {
		lengths[i] = measure.length(w.cost(action))
	}
	hFF := relaxed.NewSubgraph(w.Task, v.allowed, v.free, v.start).NewAdditive(lengths)
	goal := slices.DeleteFunc(slices.Clone(v.goal), func(value sat.Lit) bool { return !v.isFree[w.Slot(value)] })
	registry := states.NewPacker(w.Task, func(value sat.Lit) bool { return v.isFree[w.Slot(value)] }).NewRegistry()
	successors := states.NewGenerator(w.Task, v.allowed)
	w.work(subgraphTicks * (hFF.Size() + int64(len(v.allowed))))

	best, bound, weight := v.inside.actions, v.inside.cost, pick(w.random, weights)
	state, paths := slices.Clone(v.start), []path{{}}
	registry.Add(state)
	// The open list holds allowed actions, by their index, with the states to apply them in.
	type move struct {
		allowed int32
		from    states.ID
	}
	var open heap.Heap[move]
	var applicable []int32
	expand := func(id states.ID) {
		here := paths[id]
		if w.HoldAll(state, goal) {
			best, bound = states.Path(id, func(id states.ID) states.Edge { return paths[id].arrival }), here.cost-1
			return
		}
		estimates--
		hFF.Explore(state, goal)
		relaxedPlan, solvable := hFF.RelaxedPlan(goal)
		var length, cost, ticks int64
		for _, allowed := range relaxedPlan {
			length, cost = length+int64(lengths[allowed]), cost+w.cost(v.allowed[allowed])
		}
		if !solvable || here.cost+cost-cost/overestimate > bound {
			return
		}
		applicable, ticks = successors.AppendApplicable(applicable[:0], state)
		for _, allowed := range applicable {
			step, left := int64(lengths[allowed]), length
			if hFF.Planned(allowed) {
				left -= step
			}
			if here.cost+w.cost(v.allowed[allowed]) <= bound {
				open.PushTied(weights[0]*(here.length+step)+weight*left, int32(left/averageLength), move{allowed, id})
			}
		}
		w.ticks += ticks + queueTicks*int64(len(applicable))/2
	}
	expand(0)
	for limit := w.ticks + longestAttempt; estimates > 0 && open.Len() > 0 && w.ticks < limit && w.ctx.Err() == nil; {
		if w.work(queueTicks + hFF.Work() + registry.Work()); registry.Bytes()+growthFactor*int64(moveBytes*open.Len()+pathBytes*len(paths)) > w.memory {
			break
		}
		_, next := open.Pop()
		action, from := v.allowed[next.allowed], paths[next.from]
		through := path{states.Edge{Parent: next.from, Action: action}, from.cost + w.cost(action), from.length + int64(lengths[next.allowed])}
		if through.cost > bound {
			continue
		}
		registry.Load(next.from, state)
		id, isNew := registry.AddSuccessor(state, through.arrival)
		if isNew {
			paths = append(paths, through)
		} else if through.cost >= paths[id].cost {
			continue
		}
		paths[id] = through
		w.Apply(state, action)
		expand(id)
	}
	return w.price(best)
}
