package improve

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/sat"
)

// A stop is a node of the A* search that reroutes: a place in the skeleton, values for
// the loose slots, and the way there.
type stop struct {
	places [mostLooseSlots]int32
	joint  int32
	from   int32
	action sat.Var
	cost   int64
}

// reroute finds the cheapest way to give a few slots other values in the course of
// a window, by A* within so many expansions. Its estimate adds up what each slot
// would cost on its own.
func (w *worker) reroute(v *window, expansions int) plan {
	s := w.newSkeleton(v)
	if s == nil {
		return v.inside
	}
	goal, last := s.placesIn(v.goal), int32(len(s.joints)-1)
	remaining := make([][][]int64, len(s.loose))
	for i := range s.loose {
		remaining[i] = s.costsToGo(i, goal[i])
	}
	tolls := s.tolls()
	var stops []stop
	var queue heap.Heap[int32]
	cheapest := map[uint64]int64{}
	// Among equal estimates the queue prefers later joints, if the costs leave it the bits.
	ties := int64(last + 1)
	if v.inside.cost > unaffordable/ties {
		ties = 1
	}
	arrive := func(next stop) {
		key, total := uint64(next.joint), next.cost+tolls[next.joint]
		for i, slot := range s.loose {
			key = key*uint64(len(s.Domains.At(int(slot)))) + uint64(next.places[i])
			if total += remaining[i][next.joint][next.places[i]]; total > v.inside.cost {
				return
			}
		}
		s.ticks += 12
		if known, ok := cheapest[key]; !ok || next.cost < known {
			cheapest[key], stops = next.cost, append(stops, next)
			queue.Push(total*ties+int64(last-next.joint)%ties, int32(len(stops)-1))
		}
	}
	follow := func(from int32, moves []*move, joint int32) {
		for _, m := range moves {
			if here := &stops[from]; s.matches(&here.places, &m.needs) {
				next := stop{here.places, joint, from, m.action, here.cost + m.cost}
				for i := range s.loose {
					if m.sets[i] != anyPlace {
						next.places[i] = m.sets[i]
					}
				}
				s.ticks += 2
				arrive(next)
			}
		}
		s.ticks += int64(4 + len(moves)/2)
	}
	arrive(stop{places: s.placesIn(v.start)})
	for ; expansions > 0 && queue.Len() > 0 && int64(len(stops)) < w.memory/stopBytes && w.ctx.Err() == nil; expansions-- {
		_, id := queue.Pop()
		joint := stops[id].joint
		if joint == last && s.matches(&stops[id].places, &goal) {
			var actions []sat.Var
			for ; id != 0; id = stops[id].from {
				actions = append(actions, stops[id].action)
			}
			slices.Reverse(actions)
			return w.price(actions)
		}
		follow(id, s.joints[joint].advances, joint+1)
		follow(id, s.joints[joint].stays, joint)
	}
	return v.inside
}

func (s *skeleton) matches(places, needs *[mostLooseSlots]int32) bool {
	for i, need := range needs[:len(s.loose)] {
		if need != anyPlace && need != places[i] {
			return false
		}
	}
	return true
}

// tolls returns, by joint, the least that the advances from there on cost.
func (s *skeleton) tolls() []int64 {
	tolls := make([]int64, len(s.joints))
	for j := len(s.joints) - 2; j >= 0; j-- {
		tolls[j] = unaffordable
		for _, m := range s.joints[j].advances {
			tolls[j] = min(tolls[j], tolls[j+1]+m.cost)
		}
	}
	return tolls
}

// costsToGo returns, by joint and place, what one loose slot must still pay for stays.
func (s *skeleton) costsToGo(i int, goal int32) [][]int64 {
	size := len(s.Domains.At(int(s.loose[i])))
	table, cells := make([][]int64, len(s.joints)), slices.Repeat([]int64{unaffordable}, size*len(s.joints))
	var changing []*move
	for j, joint := range slices.Backward(s.joints) {
		here := cells[j*size:][:size]
		table[j] = here
		// relax lowers here by a move that leads into a row of the table.
		relax := func(m *move, cost int64, then []int64) (lowered bool) {
			from, to := m.needs[i], m.needs[i]+1
			if from == anyPlace {
				from, to = 0, int32(size)
			}
			for place := from; place < to; place++ {
				next := m.sets[i]
				if next == anyPlace {
					next = place
				}
				if through := cost + then[next]; through < here[place] {
					here[place], lowered = through, true
				}
			}
			s.ticks += int64(to-from) / 4
			return lowered
		}
		if j == len(s.joints)-1 && goal == anyPlace {
			clear(here)
		} else if j == len(s.joints)-1 {
			here[goal] = 0
		}
		for _, m := range joint.advances {
			relax(m, 0, table[j+1])
		}
		changing = slices.DeleteFunc(append(changing[:0], joint.stays...), func(m *move) bool { return m.sets[i] == anyPlace })
		for lowered := true; lowered && s.ctx.Err() == nil; {
			lowered = false
			for _, m := range changing {
				cost := int64(0)
				if m.payer == i {
					cost = m.cost
				}
				lowered = relax(m, cost, here) || lowered
			}
			s.ticks += int64(2 * len(changing) / 3)
		}
		s.ticks += int64(4 + size/4 + (len(joint.stays)+2*len(joint.advances))/3)
	}
	return table
}
