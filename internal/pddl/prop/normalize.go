package prop

// Normalizing removes from each operator, axiom and the goal what is constant,
// repeated, or decided by its own conditions and the mutex groups.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/meter"
)

type normalizer struct {
	*Task
	meter    *meter.Meter
	groupsOf Lists // of each atom; empty if no groups are known

	holds  []bool // for each literal: always true, or assumed
	member []Lit  // for each group: the opposite of its assumed member, or 0
	trail  []Lit  // the assumptions

	// Marks on literals, valid for the operator whose number they hold.
	operator      int32
	certain, kept []int32
	idle          []bool // for each effect: what it sets holds already

	lost bool // something that could make a literal true was removed
}

// Normalize simplifies the task, given groups of atoms of which at most one
// holds. It reports whether fewer literals may be reachable now.
func (t *Task) Normalize(groups *Lists, m *meter.Meter) bool {
	n := normalizer{
		Task: t, meter: m, holds: slices.Clone(t.Always),
		certain: make([]int32, len(t.Always)), kept: make([]int32, len(t.Always)),
	}
	if groups.Len() > 0 {
		n.groupsOf, n.member = groups.Invert(len(t.Atoms)), make([]Lit, groups.Len())
	}
	operators := t.Operators[:0]
	for _, o := range t.Operators {
		if n.assume(&o.Precondition) {
			n.effects(&o)
		} else {
			o.Effects.To, n.lost = o.Effects.From, true
		}
		if n.retract(0); o.Effects.Len() > 0 {
			operators = append(operators, o)
		}
	}
	axioms := t.Axioms[:0]
	for _, axiom := range t.Axioms {
		// An axiom that needs its own head derives nothing.
		if n.assume(&axiom.Condition) && !n.holds[axiom.Lit] {
			axioms = append(axioms, axiom)
		} else {
			n.lost = true
		}
		n.retract(0)
	}
	t.Operators, t.Axioms, m.Operators = operators, axioms, len(operators)
	if t.FalseGoal == "" && !n.assume(&t.Goal) {
		n.explainGoal()
	}
	return n.lost
}

// known reports whether the literal follows from the assumptions.
func (n *normalizer) known(l Lit) bool { return n.holds[l] || l.Negative() && n.excluded(l) }

// excluded reports whether a mutex group implies the negative literal.
func (n *normalizer) excluded(l Lit) bool {
	if n.member != nil {
		for _, group := range n.groupsOf.At(l.Atom()) {
			if other := n.member[group]; other != 0 && other != l {
				return true
			}
		}
	}
	return false
}

// assume assumes a conjunction, and shrinks it to what was not known. It
// returns false, and leaves the span alone, on a contradiction.
func (n *normalizer) assume(s *Span) bool {
	n.meter.Step()
	lits, from := n.In(*s), len(n.trail)
	negatives := false
	for _, l := range lits {
		if l.Negative() {
			negatives = true
		} else if !n.assumeLit(l) {
			return false
		}
	}
	for i := 0; negatives && i < len(lits); i++ { // second, since atoms imply negations
		if lits[i].Negative() && !n.assumeLit(lits[i]) {
			return false
		}
	}
	s.To = s.From + int32(copy(lits, n.trail[from:]))
	return true
}

func (n *normalizer) assumeLit(l Lit) bool {
	if n.known(l) {
		return true
	}
	if n.known(l.Not()) {
		return false
	}
	n.holds[l], n.trail = true, append(n.trail, l)
	n.setMember(l, l.Not())
	return true
}

func (n *normalizer) setMember(l, to Lit) {
	if !l.Negative() && n.member != nil {
		for _, group := range n.groupsOf.At(l.Atom()) {
			n.member[group] = to
		}
	}
}

func (n *normalizer) retract(to int) {
	for _, l := range n.trail[to:] {
		n.holds[l] = false
		n.setMember(l, 0)
	}
	n.trail = n.trail[:to]
}

// effects simplifies the effects under the precondition, which is assumed.
func (n *normalizer) effects(o *Operator) {
	if n.plain(o) {
		return
	}
	n.operator++
	effects, idle := n.EffectsOf(o)[:0], n.idle[:0]
	for _, e := range n.EffectsOf(o) {
		from := len(n.trail)
		possible := e.Condition.Len() == 0 || n.assume(&e.Condition)
		holds := possible && n.known(e.Lit)
		n.retract(from)
		if !possible || holds && e.Lit.Negative() {
			n.lost = n.lost || !n.Always[e.Lit]
			continue
		}
		if e.Condition.Len() == 0 {
			if n.certain[e.Lit] == n.operator {
				continue
			}
			n.certain[e.Lit] = n.operator
		}
		effects, idle = append(effects, e), append(idle, holds)
	}
	n.idle = idle
	for _, e := range effects {
		if !n.overridden(e) {
			n.kept[e.Lit] = n.operator
		}
	}
	rest := effects[:0]
	for i, e := range effects {
		// An add of what holds already matters only against a delete.
		if !n.overridden(e) && (!idle[i] || n.kept[e.Lit.Not()] == n.operator) {
			rest = append(rest, e)
		}
	}
	o.Effects.To = o.Effects.From + int32(len(rest))
}

// plain reports whether the effects have no conditions, are on different atoms, and
// may each change the state. Most operators are like that.
func (n *normalizer) plain(o *Operator) bool {
	n.operator++
	for _, e := range n.EffectsOf(o) {
		if e.Condition.Len() > 0 || n.kept[e.Lit|1] == n.operator || !n.holds[e.Lit.Not()] && n.known(e.Lit) {
			return false
		}
		n.kept[e.Lit|1] = n.operator
	}
	return true
}

// overridden reports whether an unconditional effect makes this one pointless.
func (n *normalizer) overridden(e Effect) bool {
	return e.Condition.Len() > 0 && n.certain[e.Lit] == n.operator ||
		e.Lit.Negative() && n.certain[e.Lit.Not()] == n.operator
}

// explainGoal names one goal literal that never holds, or two that exclude each other.
func (n *normalizer) explainGoal() {
	name := func(l Lit) string {
		if text, ok := n.GoalText[l.Atom()]; ok {
			return text
		}
		return string(n.AppendName(nil, l))
	}
	goal, assumed := n.In(n.Goal), slices.Clone(n.trail)
	if i := slices.IndexFunc(goal, func(l Lit) bool { return n.Always[l.Not()] }); i >= 0 {
		n.FalseGoal = name(goal[i])
		return
	}
	failed := goal[slices.IndexFunc(goal, func(l Lit) bool { return n.known(l.Not()) })]
	for _, other := range assumed {
		if n.retract(0); n.assumeLit(other) && n.known(failed.Not()) {
			n.FalseGoal = name(other) + " together with " + name(failed)
			return
		}
	}
}
