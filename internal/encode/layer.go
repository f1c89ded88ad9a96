package encode

// The clauses that all pruned encodings share. They make the state after a step
// a function of the state before it and of the actions in it.

import (
	"slices"

	"github.com/strata-planner/strata/internal/encode/layered"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

func newTemplate(task *boolean.Task, encoding Encoding) *Template {
	t := frameOf(task)
	rules := newInterference(task, encoding)
	t.order = rules.order
	own := (task.End + 1).Pos()
	t.layer = layered.Layer{
		Variables: int(task.End + 1),
		Clauses: func(yield func([]sat.Lit) bool) {
			w := layerWriter{Task: task, own: own, yield: yield}
			w.state()
			w.step(encoding == Forall)
			w.frames()
		},
		Chains: func(yield func([]layered.Link) bool) {
			w := chainWriter{own: own, yield: yield}
			w.atMostOneValue(task)
			rules.write(&w)
		},
	}
	return t
}

// A layerWriter is one pass over the clauses. A literal of the task stands for
// the time point before, and with own added for the layer's own.
type layerWriter struct {
	*boolean.Task
	own     sat.Lit
	yield   func([]sat.Lit) bool
	stopped bool
	clause  []sat.Lit
}

func (w *layerWriter) flush() {
	w.stopped = w.stopped || !w.yield(w.clause)
	w.clause = w.clause[:0]
}

func (w *layerWriter) implies(cause, consequence sat.Lit) {
	w.clause = append(w.clause, cause.Not(), consequence)
	w.flush()
}

// conjunction defines a variable by literals of its own time point and the one before.
func (w *layerWriter) conjunction(output sat.Var, own, before []sat.Lit) {
	for _, lit := range own {
		w.implies(w.own+output.Pos(), w.own+lit)
	}
	for _, lit := range before {
		w.implies(w.own+output.Pos(), lit)
	}
	w.clause = append(w.clause, w.own+output.Pos())
	for _, lit := range own {
		w.clause = append(w.clause, w.own+lit.Not())
	}
	for _, lit := range before {
		w.clause = append(w.clause, lit.Not())
	}
	w.flush()
}

// state writes what holds within a time point.
func (w *layerWriter) state() {
	for slot := range w.Domains.Len() {
		if values := w.Domains.At(slot); len(values) != 2 {
			for _, value := range values {
				w.clause = append(w.clause, w.own+value)
			}
			w.flush()
		}
	}
	for a, b := range w.Invariants.Pairs() {
		// A constant excludes no reachable fact, so both are atoms.
		w.implies(w.own+w.Lit(a), w.own+w.Lit(b).Not())
	}
	for gate := w.FirstGate; gate < w.FirstAction; gate++ {
		w.conjunction(gate, w.Inputs(gate), nil)
	}
	for _, lit := range w.Goal {
		w.implies(w.own+w.End.Pos(), w.own+lit)
	}
}

// step writes conditions and effects. If preconditions must prevail, those that
// an action does not change itself still hold after the step.
func (w *layerWriter) step(prevail bool) {
	for action := w.FirstAction; action < w.FirstTrigger; action++ {
		for _, lit := range w.Conditions(action) {
			w.implies(w.own+action.Pos(), lit)
			if prevail && prevails(w.Task, action, lit) {
				w.implies(w.own+action.Pos(), w.own+lit)
			}
		}
	}
	for trigger := w.FirstTrigger; trigger < w.End; trigger++ {
		w.conjunction(trigger, w.Guards(trigger), w.Conditions(trigger))
	}
	for v := w.FirstAction; v < w.End; v++ {
		for _, value := range w.Effects(v) {
			w.implies(w.own+v.Pos(), w.own+value)
		}
	}
}

// frames says that an atom changes only through an achiever. For the negation
// of one of many values that follows from the rest, but propagation needs it to
// reason backwards from the goal.
func (w *layerWriter) frames() {
	for lit := sat.Var(1).Pos(); lit < w.FirstGate.Pos(); lit++ {
		if !w.Framed(lit) {
			continue
		}
		w.clause = append(w.clause, w.own+lit.Not(), lit)
		for _, achiever := range w.Achievers(lit) {
			w.clause = append(w.clause, w.own+achiever.Pos())
		}
		w.flush()
	}
}

// A chainWriter is one pass over the chains.
type chainWriter struct {
	own     sat.Lit
	yield   func([]layered.Link) bool
	stopped bool
	chain   []layered.Link
}

func (w *chainWriter) add(lit sat.Lit, blocks, blocked bool) {
	if len(w.chain) > 0 || blocks {
		w.chain = append(w.chain, layered.Link{Lit: w.own + lit, Blocks: blocks, Blocked: blocked})
	}
}

// flush yields the part of the chain that forbids anything.
func (w *chainWriter) flush() {
	end := len(w.chain)
	for end > 0 && !w.chain[end-1].Blocked {
		end--
	}
	if end > 1 {
		w.stopped = w.stopped || !w.yield(w.chain[:end])
	}
	w.chain = w.chain[:0]
}

func (w *chainWriter) atMostOneValue(task *boolean.Task) {
	for slot := range task.Domains.Len() {
		if values := task.Domains.At(slot); len(values) > 2 {
			for _, value := range values {
				w.add(value, true, true)
			}
			w.flush()
		}
	}
	for _, group := range task.Invariants.Groups() {
		if !slices.ContainsFunc(group, func(fact sas.Fact) bool { return fact.Var != group[0].Var }) {
			continue
		}
		seen := map[sat.Var]bool{boolean.True.Var(): true}
		for _, fact := range group {
			if lit := task.Lit(fact); !seen[lit.Var()] {
				seen[lit.Var()] = true
				w.add(lit, true, true)
			}
		}
		w.flush()
	}
}
