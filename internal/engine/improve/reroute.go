package improve

// Rerouting is A* on a skeleton. As in partial-order reduction, a steady stay is put off
// until an action depends on it, or every vehicle would wander at every joint.

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

const (
	stopBytes, stopTicks = 200, 12
	// mostCleared is the largest map that is used again.
	mostCleared = 1 << 12
	everyField  = ^uint64(0)
)

// A stop is a node of that search: a joint, values for the loose slots, and the way there.
type stop struct {
	word uint64
	// pending holds the fields of the steady stay that led here, or else every field.
	pending     uint64
	joint, from int32
	action      sat.Var
	cost        int64
}

// A router keeps its memory from one search to the next.
type router struct {
	*skeleton
	toGo     [][]int64
	bound    int64
	stops    []stop
	queue    heap.Heap[int32]
	cheapest map[uint64]int64 // by joint and word
	// moves holds those of the skeleton's joints, and rows those of toGo.
	moves []move
	rows  []int64
}

// keep takes the moves with some appended, and returns those.
func (r *router) keep(all []move) (added []move) {
	if len(all) > len(r.moves) {
		added = slices.Clip(all[len(r.moves):])
	}
	r.moves = all
	return added
}

// reroute gives the loose slots their cheapest course among some actions, so that those of
// them in the goal end there. It gives up at a bound on the cost, or after so many expansions.
func (w *worker) reroute(start boolean.State, actions []sat.Var, loose []boolean.Slot, goal []sat.Lit, bound int64, expansions int) (_ plan, found bool) {
	s, r := w.newSkeleton(start, actions, loose), &w.router
	if s == nil {
		return plan{}, false
	}
	end, last, related := s.assign(goal), int32(len(s.joints)-1), s.related()
	r.skeleton, r.toGo, r.bound, r.stops = s, s.costsToGo(end), bound, r.stops[:0]
	if r.cheapest == nil || len(r.cheapest) > mostCleared {
		r.cheapest = map[uint64]int64{}
	}
	clear(r.cheapest)
	r.queue.Clear()
	r.arrive(stop{word: s.assign(start).word, pending: everyField, cost: s.price(s.joints[0].bystanders).cost})
	for ; expansions > 0 && r.queue.Len() > 0 && int64(len(r.stops)) < w.memory/stopBytes && w.ctx.Err() == nil; expansions-- {
		_, id := r.queue.Pop()
		here := r.stops[id]
		if here.joint == last && end.holds(here.word) {
			return w.price(r.path(id)), true
		}
		near := uint64(0)
		for i, f := range s.fields {
			if here.pending&f.mask == 0 {
				continue
			}
			near |= related[i]
			if here.joint == last && end.mask&f.mask != 0 && (here.word^end.word)&f.mask == 0 {
				near = everyField // the goal depends on it
			}
		}
		r.expand(id, near)
	}
	return plan{}, false
}

// related returns, by field, the fields that some move touches along with it.
func (s *skeleton) related() []uint64 {
	masks := map[uint64]bool{}
	note := func(moves []move) {
		for i := range moves {
			if i == 0 || moves[i].touches() != moves[i-1].touches() {
				masks[moves[i].touches()] = true
			}
		}
	}
	for cell := range s.steady.Len() {
		note(s.steady.At(cell))
	}
	for _, j := range s.joints {
		note(j.stays)
		note(j.advances)
	}
	related := make([]uint64, len(s.fields))
	for mask := range masks {
		for i, f := range s.fields {
			if mask&f.mask != 0 {
				related[i] |= mask
			}
		}
	}
	return related
}

// expand takes the stays that touch a field nearby, and the advances that depend on the last stay.
func (r *router) expand(id int32, near uint64) {
	here := r.stops[id]
	follow := func(moves []move, within uint64, joint int32, toll int64, steady bool) {
		for i := range moves {
			if m := &moves[i]; m.needs.holds(here.word) && (within == everyField || m.touches()&within != 0) {
				next := stop{here.word&^m.sets.mask | m.sets.word, everyField, joint, id, m.action, here.cost + m.cost + toll}
				if steady {
					next.pending = m.touches()
				}
				r.arrive(next)
			}
		}
		r.ticks += int64(1 + len(moves)/4)
	}
	j := &r.joints[here.joint]
	if j.advances != nil {
		follow(j.advances, here.pending, here.joint+1, r.price(r.joints[here.joint+1].bystanders).cost, false)
	}
	follow(j.stays, near, here.joint, 0, false)
	follow(r.steady.At(int(r.cells)), near, here.joint, 0, true)
	for _, f := range r.fields {
		follow(r.steady.At(int(f.cell(here.word))), near, here.joint, 0, true)
	}
	r.ticks += stopTicks
}

func (r *router) arrive(next stop) {
	row := r.toGo[next.joint]
	total := min(next.cost, unaffordable) + row[r.cells]
	r.ticks += int64(2 + len(r.fields)/4)
	for i := 0; i < len(r.fields) && total <= r.bound; i++ {
		total += row[r.fields[i].cell(next.word)]
	}
	if total > r.bound {
		return
	}
	key := uint64(next.joint)<<looseBits | next.word
	r.ticks += stopTicks / 2
	if known, ok := r.cheapest[key]; !ok || next.cost < known {
		r.cheapest[key], r.stops = next.cost, append(r.stops, next)
		// Later joints go first, and then chance decides, so that equal plans vary.
		const chances = 256
		r.queue.PushTied(total, r.random.Int32N(chances)-chances*next.joint, int32(len(r.stops)-1))
		r.ticks += stopTicks
	}
}

func (r *router) path(id int32) (actions []sat.Var) {
	for {
		here := r.stops[id]
		if id == 0 || r.stops[here.from].joint < here.joint {
			for _, action := range slices.Backward(r.joints[here.joint].bystanders) {
				actions = append(actions, action)
			}
		}
		if id == 0 {
			slices.Reverse(actions)
			return actions
		}
		actions, id = append(actions, here.action), here.from
	}
}
