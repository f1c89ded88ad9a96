package improve

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
)

// A path is the cheapest known way to a state of a window.
type path struct {
	arrival      edge // the last action, and the state before it
	cost, length int64
}

// greeds are the weights of the estimate to choose from, in quarters.
var greeds = []int64{4, 5, 6, 8, 12, 20}

// bestFirst re-plans a window by weighted A* under its cost as a bound. States
// are estimated only when they leave the queue. It returns the cheapest way that
// it finds within so many estimates, which may cost as much as the old one.
func (w *worker) bestFirst(v *window, estimates int) plan {
	e, states := w.newEstimator(v, rulerFor(v.inside)), w.newStore(v.free)
	defer func() { w.ticks += e.ticks }()
	best, bound := v.inside.actions, v.inside.cost
	greed := pick(w.random, greeds)
	state := slices.Clone(v.start)
	states.add(state)
	paths := []path{{}}
	// The queue holds allowed actions, by their index, with the states to apply them in.
	type move struct {
		allowed int32
		from    stateID
	}
	var queue heap.Heap[move]
	expand := func(id stateID) {
		here := paths[id]
		if w.HoldAll(state, v.goal) {
			best, bound = nil, here.cost-1
			for ; id != 0; id = paths[id].arrival.state {
				best = append(best, paths[id].arrival.action)
			}
			slices.Reverse(best)
			return
		}
		estimates--
		length, cost, solvable := e.estimate(state)
		// A relaxed plan may be dearer than a real one, but seldom by much.
		if !solvable || here.cost+cost-cost/8 > bound {
			return
		}
		for _, allowed := range e.ready {
			action, step := v.allowed[allowed], int64(e.lengths[allowed])
			if here.cost+w.cost(action) > bound || !w.HoldAll(state, w.Conditions(action)) {
				continue
			}
			left := length
			if e.helpful(allowed) {
				left -= step
			}
			queue.Push((4*(here.length+step)+greed*left)<<8+min(left>>5, 255), move{allowed, id})
		}
		w.ticks += 2 * int64(len(e.ready))
	}
	expand(0)
	for limit := w.ticks + longestAttempt; estimates > 0 && queue.Len() > 0 && w.ticks+e.ticks < limit && w.ctx.Err() == nil; {
		if 3*int64(16*queue.Len()+len(paths)*(8*states.width+48)) > w.memory {
			break
		}
		_, next := queue.Pop()
		action, from := v.allowed[next.allowed], paths[next.from]
		through := path{edge{action, next.from}, from.cost + w.cost(action), from.length + int64(e.lengths[next.allowed])}
		if through.cost > bound {
			continue
		}
		states.load(next.from, state)
		w.Apply(state, action)
		w.ticks += 8 + 2*w.applyTicks + int64(len(v.free)/6)
		id, isNew := states.addNear(next.from, state, w.changedBy(action))
		if isNew {
			paths = append(paths, through)
		} else if through.cost >= paths[id].cost {
			continue
		}
		paths[id] = through
		expand(id)
	}
	return w.price(best)
}
