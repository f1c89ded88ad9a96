package improve

import (
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

const unreached = math.MaxInt32

// A rule is an allowed action or one of its triggers, without deletes.
type rule struct {
	missing, distance int32 // conditions not yet reached, and the sum over the others
}

// An estimator finds cheap relaxed plans (Hoffmann and Nebel, 2001) for the goal
// of a window. It numbers the values of the free slots from 0 as facts, and takes
// every other condition to hold.
type estimator struct {
	*model
	window  *window
	first   []int32 // by free slot: the fact of its first value
	lengths []int32 // by allowed action
	goal    []int32
	isGoal  []bool

	// The rules start with those of the allowed actions, in their order.
	fresh, rules                 []rule
	owners                       []int32 // by rule: its allowed action
	conditions, results, waiting lists.Lists[int32]
	unconditional                []int32

	distances, supporters []int32 // by fact
	queue                 heap.Heap[int32]
	open                  []int32
	stamp                 int32
	wanted, chosen        []int32 // stamps by fact, and by allowed action

	// ready lists the allowed actions whose facts hold in the last state.
	ready []int32
	ticks int64
}

func (m *model) newEstimator(v *window, measure ruler) *estimator {
	e := &estimator{model: m, window: v, first: make([]int32, m.Domains.Len())}
	facts := 0
	for _, slot := range v.free {
		e.first[slot] = int32(facts)
		facts += len(m.Domains.At(int(slot)))
	}
	e.goal, e.isGoal = e.appendFacts(nil, v.goal), make([]bool, facts)
	for _, fact := range e.goal {
		e.isGoal[fact] = true
	}
	for i, action := range v.allowed {
		e.lengths = append(e.lengths, measure.length(m.cost(action)))
		e.addRule(i, m.Effects(action), m.Conditions(action), nil)
	}
	for i, action := range v.allowed {
		for trigger, end := m.Triggers(action); trigger < end; trigger++ {
			if !m.excluded(v, m.Conditions(trigger)) {
				e.addRule(i, m.Effects(trigger), m.Conditions(action), m.Conditions(trigger))
			}
		}
	}
	e.waiting = lists.Group(facts, func(emit func(int, int32)) {
		for r := range e.fresh {
			for _, fact := range e.conditions.At(r) {
				emit(int(fact), int32(r))
			}
		}
	})
	e.rules, e.chosen = slices.Clone(e.fresh), make([]int32, len(v.allowed))
	e.distances, e.supporters, e.wanted = make([]int32, facts), make([]int32, facts), make([]int32, facts)
	e.ticks = 4 * int64(e.conditions.Total()+len(e.rules))
	return e
}

func (e *estimator) appendFacts(facts []int32, lits []sat.Lit) []int32 {
	for _, lit := range lits {
		if slot := e.Slot(lit); e.window.isFree[slot] && e.places[lit] != notAValue {
			facts = append(facts, e.first[slot]+e.places[lit])
		}
	}
	return facts
}

func (e *estimator) addRule(owner int, results, conditions, more []sat.Lit) {
	e.open = e.appendFacts(e.appendFacts(e.open[:0], conditions), more)
	if len(e.open) == 0 {
		e.unconditional = append(e.unconditional, int32(len(e.fresh)))
	}
	e.fresh, e.owners = append(e.fresh, rule{int32(len(e.open)), e.lengths[owner]}), append(e.owners, int32(owner))
	e.conditions.Append(e.open...)
	e.open = e.appendFacts(e.open[:0], results)
	e.results.Append(e.open...)
}

// estimate returns the length and the cost of a relaxed plan, if there is one.
func (e *estimator) estimate(state boolean.State) (length, cost int64, solvable bool) {
	if !e.explore(state) {
		return 0, 0, false
	}
	e.stamp++
	e.open = append(e.open[:0], e.goal...)
	for i := 0; i < len(e.open); i++ {
		fact := e.open[i]
		if e.distances[fact] == 0 || e.wanted[fact] == e.stamp {
			continue
		}
		e.wanted[fact] = e.stamp
		e.open = append(e.open, e.conditions.At(int(e.supporters[fact]))...)
		if owner := e.owners[e.supporters[fact]]; e.chosen[owner] != e.stamp {
			e.chosen[owner] = e.stamp
			length, cost = length+int64(e.lengths[owner]), cost+e.cost(e.window.allowed[owner])
		}
	}
	return length, cost, true
}

// helpful reports whether an allowed action is in the last relaxed plan.
func (e *estimator) helpful(allowed int32) bool { return e.chosen[allowed] == e.stamp }

// explore computes additive distances until the goal has them.
func (e *estimator) explore(state boolean.State) bool {
	copy(e.rules, e.fresh)
	for fact := range e.distances {
		e.distances[fact] = unreached
	}
	e.queue.Clear()
	e.open, e.ready = e.open[:0], e.ready[:0]
	missing := len(e.goal)
	for _, slot := range e.window.free {
		fact := e.first[slot] + e.places[state[slot]]
		e.distances[fact], e.open = 0, append(e.open, fact)
		if e.isGoal[fact] {
			missing--
		}
	}
	for _, r := range e.unconditional {
		e.fire(r)
	}
	for _, fact := range e.open {
		e.reach(fact, 0)
	}
	ready := len(e.ready)
	for missing > 0 && e.queue.Len() > 0 {
		if distance, fact := e.queue.Pop(); int32(distance) == e.distances[fact] {
			if e.isGoal[fact] {
				missing--
			}
			e.reach(fact, int32(distance))
		}
	}
	e.ticks += int64(len(e.rules)/32 + len(e.distances)/16 + len(e.ready)/3)
	e.ready = slices.DeleteFunc(e.ready[:ready], func(r int32) bool { return int(r) >= len(e.lengths) })
	return missing == 0
}

func (e *estimator) reach(fact, distance int32) {
	const farthest = 1 << 29 // sums can grow exponentially
	rules, waiting := e.rules, e.waiting.At(int(fact))
	for _, index := range waiting {
		r := &rules[index]
		r.distance = min(r.distance+distance, farthest)
		if r.missing--; r.missing == 0 {
			e.fire(index)
		}
	}
	e.ticks += int64(2 + len(waiting)/8)
}

func (e *estimator) fire(r int32) {
	e.ready = append(e.ready, r)
	distance := e.rules[r].distance
	for _, fact := range e.results.At(int(r)) {
		if distance < e.distances[fact] {
			e.distances[fact], e.supporters[fact] = distance, r
			e.queue.Push(int64(distance), fact)
		}
	}
}
