package improve

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// A trace says which slots of atoms each action of a plan reads and writes. An
// action does the same in every state that agrees on what it reads, so two
// actions commute unless one writes a slot that the other touches.
type trace struct {
	// reads has one more list than the plan has actions: the goal's.
	reads, writes lists.Lists[boolean.Slot]
}

type tracer struct {
	*model
	state boolean.State
	seen  []int // by slot: the last position that read it, plus one
	now   int
	slots []boolean.Slot
}

func (m *model) trace(actions []sat.Var) *trace {
	t := &trace{}
	r := tracer{model: m, state: slices.Clone(m.Initial), seen: make([]int, len(m.Initial))}
	var written []boolean.Slot
	for _, action := range actions {
		r.now, r.slots, written = r.now+1, r.slots[:0], written[:0]
		r.explain(m.Conditions(action))
		for _, value := range m.Effects(action) {
			written = append(written, m.Slot(value))
		}
		for trigger, end := m.Triggers(action); trigger < end; trigger++ {
			if r.explain(m.Conditions(trigger)) {
				written = append(written, m.Slot(m.Effects(trigger)[0]))
			}
		}
		t.reads.Append(r.slots...)
		t.writes.Append(written...)
		m.Apply(r.state, action)
	}
	r.now, r.slots = r.now+1, r.slots[:0]
	r.explain(m.Goal)
	t.reads.Append(r.slots...)
	return t
}

// explain reads enough slots to settle a conjunction, and reports whether it holds.
func (r *tracer) explain(conjunction []sat.Lit) bool {
	for _, lit := range conjunction {
		if !r.Holds(r.state, lit) {
			r.read(lit)
			return false
		}
	}
	for _, lit := range conjunction {
		r.read(lit)
	}
	return true
}

func (r *tracer) read(lit sat.Lit) {
	slot := r.Slot(lit)
	if r.seen[slot] == r.now {
		return
	}
	r.seen[slot] = r.now
	if lit.Var() >= r.FirstGate {
		r.explain(r.Inputs(lit.Var()))
	} else {
		r.slots = append(r.slots, slot)
	}
}

// A ranking gives each action a rank no lower than those of the earlier actions
// with which it does not commute. Sorting by rank then leaves a plan.
type ranking struct {
	*trace
	read, written []int32 // by slot: the highest rank that did so
}

func (m *model) newRanking(t *trace) ranking {
	return ranking{t, make([]int32, m.Domains.Len()), make([]int32, m.Domains.Len())}
}

// floor returns the highest rank among the actions that a position must follow, or 0.
func (r ranking) floor(position int) (rank int32) {
	for _, slot := range r.reads.At(position) {
		rank = max(rank, r.written[slot])
	}
	for _, slot := range r.writes.At(position) {
		rank = max(rank, r.written[slot], r.read[slot])
	}
	return rank
}

func (r ranking) assign(position int, rank int32) {
	for _, slot := range r.reads.At(position) {
		r.read[slot] = max(r.read[slot], rank)
	}
	for _, slot := range r.writes.At(position) {
		r.written[slot] = rank
	}
}

// steps puts each action in the earliest step that it can have. The actions of a
// step execute in any order.
func (m *model) steps(actions []sat.Var) (steps [][]sat.Var) {
	ranks := m.newRanking(m.trace(actions))
	for position, action := range actions {
		step := ranks.floor(position)
		ranks.assign(position, step+1)
		if int(step) == len(steps) {
			steps = append(steps, nil)
		}
		steps[step] = append(steps[step], action)
	}
	return steps
}

// depth estimates how many steps some actions take in a formula: each
// follows those that change a slot that it touches.
func (m *model) depth(actions []sat.Var) (steps int) {
	changed := map[boolean.Slot]int{}
	for _, action := range actions {
		step := 0
		for _, lit := range slices.Concat(m.Conditions(action), m.Effects(action)) {
			step = max(step, changed[m.Slot(lit)])
		}
		for _, slot := range m.changedBy(action) {
			changed[slot] = step + 1
		}
		steps = max(steps, step+1)
	}
	return steps
}
