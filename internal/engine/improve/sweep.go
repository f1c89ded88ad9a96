package improve

// A sweep is uniform-cost search that a quota thins out, as novelty does in width search. States
// fall into levels by their landmark count, and on each level only the cheapest few that make a
// value true are kept. It finds cheap plans that have nothing in common with the best one.

import (
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/heuristic/landmarks"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sat"
)

const (
	largestQuota = 1 << 15
	// A sweep ends where it costs more than the best plan by one part in overshoot.
	overshoot  = 3
	offerBytes = 24
)

// A grading puts states into levels. A state may lie lag levels behind the best, and one more
// for each fourfold quota.
type grading struct {
	count func(g *landmarks.Graph, past landmarks.Past, state boolean.State, needed []bool) int32
	lag   int32
}

// The first sees more progress. The second suits tasks whose goals have to be undone on the way.
var gradings = []grading{{(*landmarks.Graph).Count, 2}, {(*landmarks.Graph).CountUnordered, 6}}

// An offer is an edge, with an estimate of the level that it leads to.
type offer struct {
	states.Edge
	level int32
}

type sweep struct {
	*worker
	grading
	quota     uint16
	landmarks *landmarks.Graph
	hFF       *relaxed.Additive
	registry  *states.Registry
	open      heap.Heap[offer]
	// taken counts, by level and value, the states that were kept.
	taken map[int32][]uint16
	front int32
	pasts []uint64 // by state

	// The state to expand next was reached for so much.
	id    states.ID
	state boolean.State
	spent int64

	needed     []bool
	applicable []int32
	changes    []sat.Lit
}

// sweeps is a source of fresh plans. It doubles the quota from one sweep to the next, and starts
// over when memory is full.
func (w *worker) sweeps(g grading) finder {
	var s *sweep
	quota := 1
	return func(best plan) (plan, finding) {
		if s == nil {
			s = w.newSweep(g, uint16(quota))
		}
		fresh, result := s.advance(firstRestartTicks, best.cost+best.cost/overshoot)
		if result != underWay {
			if quota *= 2; quota > largestQuota || s.isFull() {
				quota = 1
			}
			s = nil
		}
		return fresh, result
	}
}

func (w *worker) newSweep(g grading, quota uint16) *sweep {
	g.lag += int32(bits.Len16(quota) / 2)
	s := &sweep{
		worker: w, grading: g, quota: quota, landmarks: w.Landmarks(), hFF: w.Relaxed().NewAdditive(nil), registry: w.Packer().NewRegistry(),
		taken: map[int32][]uint16{}, front: math.MaxInt32 / 2, state: slices.Clone(w.Initial),
	}
	s.needed, s.pasts = make([]bool, len(s.landmarks.Landmarks)), make([]uint64, s.landmarks.Words())
	s.registry.Add(w.Initial)
	w.work(int64(w.End))
	return s
}

// advance goes on for about so many ticks, and gives up beyond a cost.
func (s *sweep) advance(ticks, most int64) (plan, finding) {
	for limit := s.ticks + ticks; s.ticks < limit && s.ctx.Err() == nil; s.work(s.registry.Work() + s.hFF.Work()) {
		if s.HoldAll(s.state, s.Goal) {
			return s.price(states.Path(s.id, s.registry.Origin)), succeeded
		}
		if s.expand(); !s.next() || s.spent > most || s.isFull() {
			return plan{}, failed
		}
	}
	return plan{}, underWay
}

func (s *sweep) isFull() bool {
	return s.registry.Bytes()+growthFactor*int64(offerBytes*s.open.Len()+8*len(s.pasts))+2*int64(len(s.taken))*int64(s.FirstGate.Pos()) > s.memory
}

func (s *sweep) past(id states.ID) landmarks.Past {
	return s.pasts[int(id)*s.landmarks.Words():][:s.landmarks.Words()]
}

func (s *sweep) expand() {
	s.landmarks.Pass(s.past(s.id), s.state)
	count := s.count(s.landmarks, s.past(s.id), s.state, s.needed)
	var ticks int64
	s.applicable, ticks = s.Successors().AppendApplicable(s.applicable[:0], s.state)
	s.random.Shuffle(len(s.applicable), func(i, j int) { s.applicable[i], s.applicable[j] = s.applicable[j], s.applicable[i] })
	for _, place := range s.applicable {
		action := s.ActionAt(place)
		s.changes = s.AppendChanges(s.changes[:0], s.state, action)
		if level := count + s.landmarks.Change(s.needed, s.state, s.changes); s.hasRoom(level, s.changes) {
			s.open.PushTied(min(s.spent+s.cost(action), unaffordable), level, offer{states.Edge{Parent: s.id, Action: action}, level})
		}
	}
	s.ticks += ticks + int64(len(s.needed)/2) + int64(len(s.applicable))*(queueTicks+s.applyTicks)
}

// hasRoom reports whether a level is near the front, and takes another state with one of some values.
func (s *sweep) hasRoom(level int32, values []sat.Lit) bool {
	if level > s.front+s.lag {
		return false
	}
	taken := s.taken[level]
	return taken == nil || slices.ContainsFunc(values, func(value sat.Lit) bool { return taken[value] < s.quota })
}

// next loads the cheapest new state for which there is still room.
func (s *sweep) next() bool {
	for s.open.Len() > 0 {
		cost, o := s.open.Pop()
		s.ticks += queueTicks
		if first, end := s.Triggers(o.Action); first == end && !s.hasRoom(o.level, s.Effects(o.Action)) {
			continue
		}
		s.registry.Load(o.Parent, s.state)
		if s.changes = s.AppendChanges(s.changes[:0], s.state, o.Action); !s.hasRoom(o.level, s.changes) {
			continue
		}
		id, isNew := s.registry.AddSuccessor(s.state, o.Edge)
		if !isNew {
			continue
		}
		s.pasts = append(s.pasts, s.past(o.Parent)...)
		// A dead end at the front would cut off the states behind it.
		if s.Apply(s.state, o.Action); o.level >= s.front || !s.isDeadEnd() {
			s.id, s.spent = id, cost
			s.take(o.level)
			return true
		}
	}
	return false
}

func (s *sweep) isDeadEnd() bool {
	s.hFF.Explore(s.state, s.Goal)
	_, solvable := s.hFF.RelaxedPlan(s.Goal)
	return !solvable
}

func (s *sweep) take(level int32) {
	if level < s.front {
		s.front = level
		maps.DeleteFunc(s.taken, func(other int32, _ []uint16) bool { return other > level+s.lag })
	}
	if s.taken[level] == nil {
		s.taken[level] = make([]uint16, s.FirstGate.Pos())
		s.ticks += int64(s.FirstGate / 8)
	}
	taken := s.taken[level]
	for _, value := range s.changes {
		taken[value] = min(taken[value]+1, s.quota)
	}
}
