package plans

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// A Trace says which slots of atoms each action of a plan reads and writes. An
// action does the same in every state that agrees on what it reads, so two
// actions commute unless one writes a slot that the other touches.
type Trace struct {
	// Reads has one more list than the plan has actions: the goal's.
	Reads, Writes lists.Lists[boolean.Slot]
	slots         int
}

type tracer struct {
	*boolean.Task
	state boolean.State
	seen  []int // by slot: the last position that read it, plus one
	now   int
	slots []boolean.Slot
}

// NewTrace executes a plan. An action reads only what settles its conditions.
func NewTrace(task *boolean.Task, actions []sat.Var) *Trace { return newTrace(task, actions, false) }

// newTrace can count every effect condition as read, as the definition of a
// forall-step does.
func newTrace(task *boolean.Task, actions []sat.Var, everyCondition bool) *Trace {
	t := &Trace{slots: task.Domains.Len()}
	r := tracer{Task: task, state: slices.Clone(task.Initial), seen: make([]int, len(task.Initial))}
	var written []boolean.Slot
	for _, action := range actions {
		r.now, r.slots, written = r.now+1, r.slots[:0], written[:0]
		r.explain(task.Conditions(action))
		for _, value := range task.Effects(action) {
			written = append(written, task.Slot(value))
		}
		for trigger, end := task.Triggers(action); trigger < end; trigger++ {
			if r.explain(task.Conditions(trigger)) {
				written = append(written, task.Slot(task.Effects(trigger)[0]))
			}
		}
		if everyCondition {
			r.readEffectConditions(&task.Source.Operators[task.Operator(action)])
		}
		t.Reads.Append(r.slots...)
		t.Writes.Append(written...)
		task.Apply(r.state, action)
	}
	r.now, r.slots = r.now+1, r.slots[:0]
	r.explain(task.Goal)
	t.Reads.Append(r.slots...)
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

func (r *tracer) readEffectConditions(operator *sas.Operator) {
	for i := range operator.Effects {
		for _, fact := range operator.Effects[i].Conditions {
			// The value asked for may never hold, and then has no slot.
			r.read(r.Lit(sas.Fact{Var: fact.Var, Value: r.Source.Init[fact.Var]}))
		}
	}
}

// A Ranking gives each action a rank no lower than those of the earlier actions
// with which it does not commute. Sorting by rank then leaves a plan.
type Ranking struct {
	*Trace
	read, written []int32 // by slot: the highest rank that did so
}

// NewRanking has ranked no action yet.
func (t *Trace) NewRanking() Ranking {
	return Ranking{t, make([]int32, t.slots), make([]int32, t.slots)}
}

// Floor returns the highest rank among the actions that a position must follow, or 0.
func (r Ranking) Floor(position int) (rank int32) {
	for _, slot := range r.Reads.At(position) {
		rank = max(rank, r.written[slot])
	}
	for _, slot := range r.Writes.At(position) {
		rank = max(rank, r.written[slot], r.read[slot])
	}
	return rank
}

// Assign ranks the next position.
func (r Ranking) Assign(position int, rank int32) {
	for _, slot := range r.Reads.At(position) {
		r.read[slot] = max(r.read[slot], rank)
	}
	for _, slot := range r.Writes.At(position) {
		r.written[slot] = rank
	}
}

// Steps puts each action of a plan in the earliest forall-step that it can have.
// The actions of a step execute in any order.
func Steps(task *boolean.Task, actions []sat.Var) (steps [][]sat.Var) {
	ranks := newTrace(task, actions, true).NewRanking()
	for position, action := range actions {
		step := ranks.Floor(position)
		ranks.Assign(position, step+1)
		if int(step) == len(steps) {
			steps = append(steps, nil)
		}
		steps[step] = append(steps[step], action)
	}
	return steps
}

// Singly gives each element of a plan a step of its own.
func Singly[T any](plan []T) [][]T { return slices.Collect(slices.Chunk(plan, 1)) }
