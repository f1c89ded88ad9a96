package prop

// Unfolding replaces a condition that names disjunctions by the terms of its
// disjunctive normal form, each with a copy of the operator, effect or axiom.
// It does so only where the terms are few.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/pages"
)

const (
	// fewTerms is the number of copies that is always worth a disjunction less.
	fewTerms = 4
	// A task may grow by this factor and amount, if it is then free of axioms.
	growthFactor, growthAmount = 4, 20000
	manyTerms                  = 1 << 20
)

type unfolder struct {
	*Task
	meter    *meter.Meter
	axiomsOf Lists
	original []Effect // the axioms before unfolding
	counts   []int    // for each atom, its number of terms, up to manyTerms
	limit    int
	term     []Lit
}

// Unfold multiplies out disjunctions. If it returns true, the task needs normalizing.
func (t *Task) Unfold(m *meter.Meter) bool {
	if !slices.ContainsFunc(t.Axioms, t.namesDisjunction) {
		return false
	}
	u := unfolder{Task: t, meter: m, original: t.Axioms, limit: fewTerms}
	u.countTerms()
	if u.canRemoveAllAxioms() {
		u.limit = manyTerms - 1
	}
	operators, effects := t.Operators, t.Effects
	t.Operators, t.Effects, t.Axioms = make([]Operator, 0, len(operators)), make([]Effect, 0, len(effects)), nil
	for _, o := range operators {
		own := effects[o.Effects.From:o.Effects.To]
		u.terms(o.Precondition, u.limit, func(term Span) {
			o.Precondition, o.Effects.From = term, int32(len(t.Effects))
			for _, e := range own {
				u.terms(e.Condition, u.limit, func(term Span) { t.Effects = append(Grow(t.Effects, 1), Effect{term, e.Lit}) })
			}
			o.Effects.To = int32(len(t.Effects))
			t.Operators = append(Grow(t.Operators, 1), o)
		})
	}
	pages.Release(operators)
	pages.Release(effects)
	for _, axiom := range u.original {
		u.terms(axiom.Condition, fewTerms, func(term Span) { t.Axioms = append(Grow(t.Axioms, 1), Effect{term, axiom.Lit}) })
	}
	u.terms(t.Goal, 1, func(term Span) { t.Goal = term })
	return true
}

func (t *Task) namesDisjunction(axiom Effect) bool {
	return t.Atoms[axiom.Lit.Atom()].Predicate == Disjunction
}

func (u *unfolder) countTerms() {
	u.axiomsOf = Bucket(len(u.Atoms), func(add func(key, item int32)) {
		for i, axiom := range u.Axioms {
			add(axiom.Lit.Atom(), int32(i))
		}
	})
	u.counts = slices.Repeat([]int{1}, len(u.Atoms))
	for a, atom := range u.Atoms {
		if atom.Predicate == Disjunction {
			u.counts[a] = 0
			for _, axiom := range u.axiomsOf.At(Atom(a)) {
				u.counts[a] = min(manyTerms, u.counts[a]+u.count(u.Axioms[axiom].Condition))
			}
		}
		u.counts[a] = max(1, u.counts[a])
	}
}

func (u *unfolder) count(s Span) int {
	u.meter.Step()
	product := int64(1)
	for _, l := range u.In(s) {
		product = min(manyTerms, product*int64(u.counts[l.Atom()]))
	}
	return int(product)
}

func (u *unfolder) canRemoveAllAxioms() bool {
	if u.count(u.Goal) > 1 || slices.ContainsFunc(u.Axioms, func(axiom Effect) bool { return !u.namesDisjunction(axiom) }) {
		return false
	}
	var before, after float64
	for i := range u.Operators {
		o := &u.Operators[i]
		effects := 0.0
		for _, e := range u.EffectsOf(o) {
			effects += float64(u.count(e.Condition))
		}
		before += float64(o.Effects.Len())
		after += float64(u.count(o.Precondition)) * effects
	}
	return after <= growthFactor*before+growthAmount
}

// terms stores each term of the condition and passes it on. If there are more
// than limit, it unfolds only the disjunctions that have a single term.
func (u *unfolder) terms(condition Span, limit int, emit func(Span)) {
	if u.count(condition) > limit {
		limit = 1
	}
	from := len(u.term)
	u.expand(u.In(condition), limit, func() { emit(u.Store(u.term[from:])) })
}

// expand calls done with each term of lits at the end of u.term. It recurses
// along lits only where terms multiply, so a long conjunction takes no stack.
func (u *unfolder) expand(lits []Lit, limit int, done func()) {
	from := len(u.term)
	for i, l := range lits {
		if count := u.counts[l.Atom()]; count == 1 || count > limit {
			u.appendPlain(l)
			continue
		}
		for _, axiom := range u.axiomsOf.At(l.Atom()) {
			u.expand(u.In(u.original[axiom].Condition), limit, func() { u.expand(lits[i+1:], limit, done) })
		}
		u.term = u.term[:from]
		return
	}
	u.meter.Step()
	done()
	u.term = u.term[:from]
}

// appendPlain appends the literal or, for a disjunction of one term, that term.
func (u *unfolder) appendPlain(l Lit) {
	a := l.Atom()
	if u.Atoms[a].Predicate != Disjunction || u.counts[a] > 1 || len(u.axiomsOf.At(a)) == 0 {
		u.term = append(u.term, l)
		return
	}
	u.meter.Step()
	for _, part := range u.In(u.original[u.axiomsOf.At(a)[0]].Condition) {
		u.appendPlain(part)
	}
}
