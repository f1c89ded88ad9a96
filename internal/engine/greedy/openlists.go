package greedy

// All edges out of a state have that state's key, so an open list holds each state once,
// with a count of the edges that it has yet to give.

import (
	"math/rand/v2"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/heuristic/novelty"
	"github.com/strata-planner/strata/internal/task/states"
)

const (
	allByFF = iota
	allByNovelty
	preferredByFF
	preferredByLandmarks
	lists
)

// An entry of a list of preferred operators has those from next to end. In the other
// lists, next counts the applicable actions that have been taken.
type entry struct {
	state     states.ID
	next, end int32
}

type openList struct {
	heap.Heap[entry]
	// The list that has had the fewest turns goes next.
	turns int
	// applicable holds the actions of the state that was last at the front.
	applicable []int32
	front      states.ID
}

const pushTicks = 10

// push breaks ties first in, first out.
func (s *search) push(id states.ID, width novelty.Width, relaxedPlan []int32) {
	n, first := s.nodes[id], len(s.preferred)
	for _, place := range relaxedPlan {
		if int(place) < s.ActionCount() && s.HoldAll(s.state, s.Conditions(s.ActionAt(place))) {
			s.preferred = append(s.preferred, place)
		}
	}
	own := s.preferred[first:]
	s.random.Shuffle(len(own), func(i, j int) { own[i], own[j] = own[j], own[i] })
	s.open[allByFF].PushTied(int64(n.estimate), int32(id), entry{state: id})
	s.open[allByNovelty].PushTied(int64(width)<<60|int64(n.landmarks)<<30|int64(n.depth), int32(id), entry{state: id})
	if e := (entry{id, int32(first), int32(len(s.preferred))}); len(own) > 0 {
		s.open[preferredByFF].PushTied(int64(n.estimate), int32(id), e)
		s.open[preferredByLandmarks].PushTied(int64(n.landmarks), int32(id), e)
	}
	s.ticks += lists*pushTicks + int64(len(relaxedPlan)/2)
}

func (s *search) pop() (_ states.Edge, ok bool) {
	for {
		due := -1
		for i := range s.open {
			if s.open[i].Len() > 0 && (due < 0 || s.open[i].turns < s.open[due].turns) {
				due = i
			}
		}
		if due < 0 {
			return states.Edge{}, false
		}
		list := &s.open[due]
		e, places := list.Front(), s.preferred
		if due < preferredByFF {
			places = s.applicable(list, e.state)
			e.end = int32(len(places))
		}
		if e.next < e.end {
			list.turns++
			e.next++
			return states.Edge{Parent: e.state, Action: s.ActionAt(places[e.next-1])}, true
		}
		list.Pop()
		s.ticks += pushTicks
	}
}

// applicable lists the actions of a state, in an order that is random but the same each time.
func (s *search) applicable(list *openList, id states.ID) []int32 {
	if list.front != id || list.applicable == nil {
		s.load(id)
		places, ticks := s.Successors().AppendApplicable(list.applicable[:0], s.parent)
		s.shuffler.Seed(s.seed, uint64(id))
		rand.New(&s.shuffler).Shuffle(len(places), func(i, j int) { places[i], places[j] = places[j], places[i] })
		list.front, list.applicable, s.ticks = id, places, s.ticks+ticks+int64(len(places)/2)
	}
	return list.applicable
}
