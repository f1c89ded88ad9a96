package improve

// A sweep is uniform-cost search that a quota thins out, as novelty does in width search. States
// fall into levels by their landmark count, and on each level only the cheapest few that make a
// value true are kept. It finds cheap plans that have nothing in common with the best one.

import (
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
	offerBytes = 32
	// A window's sweep has windowQuota, and windowTicks for each action, times the effort.
	windowQuota, windowTicks = 2, 50_000
)

// A grading puts states into levels. A state may lie lag levels behind the best, and one more
// for each fourfold quota.
type grading struct {
	count func(g *landmarks.Graph, past landmarks.Past, state boolean.State, needed []bool) int32
	lag   int32
	// A paced sweep finds only plans that are cheaper than the best.
	paced bool
}

// The first sees more progress. The second suits tasks whose goals have to be undone on the way.
var gradings = []grading{{(*landmarks.Graph).Count, 2, true}, {(*landmarks.Graph).CountUnordered, 6, false}}

var windowGrading = grading{(*landmarks.Graph).CountUnordered, 2, false}

// An offer is an edge, with an estimate of the level that it leads to.
type offer struct {
	states.Edge
	level int32
	claim claim
}

// A claim is an offer's ground to be taken.
type claim uint8

const (
	byQuota claim = iota
	// A free action without an alternative completes the choice before it.
	byForce
	// The pacer's offers have no level.
	byPacer
)

type sweep struct {
	*worker
	grading
	quota uint16
	pacer pacer
	goal  []sat.Lit
	// wanted marks the goal of a window, which adds to the levels. It is nil for the whole task.
	wanted    []bool
	landmarks *landmarks.Graph
	hFF       *relaxed.Additive
	registry  *states.Registry
	open      heap.Heap[offer]
	// taken counts the states that were kept, by their lag and by value.
	taken [][]uint16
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
	var pace int64
	quota := 1
	return func(best plan) (plan, finding) {
		if s == nil {
			if s, pace = w.newSweep(g, quota, nil), unaffordable; g.paced {
				s.pacer, pace = s.newPacer(best), best.cost
			}
		}
		fresh, result := s.advance(firstRestartTicks, best.cost+best.cost/overshoot)
		if result == succeeded && fresh.cost >= pace {
			result = failed
		}
		if result != underWay {
			if quota *= 2; quota > largestQuota || s.isFull() {
				quota = 1
			}
			s = nil
		}
		return fresh, result
	}
}

// sweepWindow is a [solver].
func (w *worker) sweepWindow(v *window, effort int) plan {
	if v.inside.cost == 0 {
		return v.inside
	}
	s := w.newSweep(windowGrading, min(windowQuota*effort, largestQuota), v.before)
	s.goal, s.wanted = v.goal, make([]bool, w.FirstAction.Pos())
	for _, value := range v.goal {
		s.wanted[value] = true
	}
	ticks := min(int64(effort)*int64(len(v.inside.actions))*windowTicks, longestAttempt)
	if p, result := s.advance(ticks, v.inside.cost+v.slack); result == succeeded {
		return p
	}
	return v.inside
}

// newSweep starts after some actions.
func (w *worker) newSweep(g grading, quota int, before []sat.Var) *sweep {
	g.lag += int32(bits.Len(uint(quota)) / 2)
	s := &sweep{
		worker: w, grading: g, quota: uint16(quota), goal: w.Goal, landmarks: w.Landmarks(), hFF: w.Relaxed().NewAdditive(nil),
		registry: w.Packer().NewRegistry(), taken: make([][]uint16, g.lag+1), front: math.MaxInt32 / 2, state: slices.Clone(w.Initial),
	}
	s.needed, s.pasts = make([]bool, len(s.landmarks.Landmarks)), make([]uint64, s.landmarks.Words())
	for _, action := range before {
		s.landmarks.Pass(s.pasts, s.state)
		w.Apply(s.state, action)
	}
	s.registry.Add(s.state)
	w.work(int64(w.End) + int64(len(before))*int64(len(s.needed)/4))
	return s
}

// advance goes on for about so many ticks, and gives up beyond a cost.
func (s *sweep) advance(ticks, most int64) (plan, finding) {
	for limit := s.ticks + ticks; s.ticks < limit && s.ctx.Err() == nil; s.work(s.registry.Work() + s.hFF.Work()) {
		if s.HoldAll(s.state, s.goal) {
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
	if action, ok := s.pacer.after(s.id); ok {
		s.push(offer{states.Edge{Parent: s.id, Action: action}, -1, byPacer})
	}
	own := s.level()
	if s.pacer.outpaces(own, s.spent) {
		return
	}
	var ticks int64
	s.applicable, ticks = s.Successors().AppendApplicable(s.applicable[:0], s.state)
	s.random.Shuffle(len(s.applicable), func(i, j int) { s.applicable[i], s.applicable[j] = s.applicable[j], s.applicable[i] })
	for _, place := range s.applicable {
		action := s.ActionAt(place)
		s.changes = s.AppendChanges(s.changes[:0], s.state, action)
		o := offer{states.Edge{Parent: s.id, Action: action}, own + s.levelChange(), byQuota}
		if len(s.applicable) == 1 && s.cost(action) == 0 {
			o.claim = byForce
		}
		if s.admits(o, s.changes) {
			s.push(o)
		}
	}
	s.ticks += ticks + int64(len(s.applicable))*(queueTicks+s.applyTicks)
}

func (s *sweep) push(o offer) {
	s.open.PushTied(min(s.spent+s.cost(o.Action), unaffordable), o.level, o)
}

// level returns that of the state to expand, and marks the landmarks that it needs.
func (s *sweep) level() int32 {
	s.landmarks.Pass(s.past(s.id), s.state)
	level := s.count(s.landmarks, s.past(s.id), s.state, s.needed)
	for i := 0; s.wanted != nil && i < len(s.goal); i++ {
		if !s.Holds(s.state, s.goal[i]) {
			level++
		}
	}
	s.ticks += int64(1 + len(s.needed)/2 + len(s.goal)/4)
	return level
}

// levelChange estimates what the changes at hand do to that.
func (s *sweep) levelChange() int32 {
	change := s.landmarks.Change(s.needed, s.state, s.changes)
	for i := 0; s.wanted != nil && i < len(s.changes); i++ {
		if value := s.changes[i]; s.wanted[value] {
			change--
		} else if s.wanted[s.state[s.Slot(value)]] {
			change++
		}
	}
	return change
}

// admits reports whether there is room for an offer that makes some values true.
func (s *sweep) admits(o offer, values []sat.Lit) bool {
	if o.claim != byQuota || o.level < s.front {
		return true
	} else if o.level > s.front+s.lag {
		return false
	}
	taken := s.taken[o.level-s.front]
	return taken == nil || slices.ContainsFunc(values, func(value sat.Lit) bool { return taken[value] < s.quota })
}

// next loads the cheapest new state for which there is still room.
func (s *sweep) next() bool {
	for s.open.Len() > 0 {
		var o offer
		s.spent, o = s.open.Pop()
		if s.ticks += queueTicks; s.accept(o) {
			return true
		}
	}
	return false
}

func (s *sweep) accept(o offer) bool {
	if first, end := s.Triggers(o.Action); first == end && !s.admits(o, s.Effects(o.Action)) {
		return false
	}
	s.registry.Load(o.Parent, s.state)
	if s.changes = s.AppendChanges(s.changes[:0], s.state, o.Action); !s.admits(o, s.changes) {
		return false
	}
	var isNew bool
	if s.id, isNew = s.registry.AddSuccessor(s.state, o.Edge); isNew {
		s.pasts = append(s.pasts, s.past(o.Parent)...)
	} else if o.claim != byPacer {
		return false
	}
	if s.Apply(s.state, o.Action); o.claim == byPacer {
		return s.pacer.advance(o.Parent, s.id)
	}
	// A dead end at the front would cut off the states behind it.
	if o.level < s.front && s.isDeadEnd() {
		return false
	}
	if o.claim == byQuota || o.level < s.front {
		s.take(o.level)
	}
	return true
}

func (s *sweep) isDeadEnd() bool {
	s.hFF.Explore(s.state, s.goal)
	_, solvable := s.hFF.RelaxedPlan(s.goal)
	return !solvable
}

func (s *sweep) take(level int32) {
	if level < s.front {
		gained := min(int(s.front-level), len(s.taken))
		copy(s.taken[gained:], s.taken)
		clear(s.taken[:gained])
		s.front = level
	}
	taken := s.taken[level-s.front]
	if taken == nil {
		taken = make([]uint16, s.FirstGate.Pos())
		s.taken[level-s.front] = taken
		s.ticks += int64(s.FirstGate / 8)
	}
	for _, value := range s.changes {
		taken[value] = min(taken[value]+1, s.quota)
	}
}
