package prop

// Relevance works back from the goal, literal by literal. An operator that makes
// no wanted literal true can be left out of any plan, so optimal plans survive.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/pages"
)

type relevance struct {
	*Task
	wanted []bool
	useful []bool // for each operator
	queue  []Lit
}

// KeepRelevant removes the operators, effects and axioms that cannot matter to
// the goal, and returns for each atom whether it still does.
func (t *Task) KeepRelevant(m *meter.Meter) []bool {
	r := relevance{Task: t, wanted: make([]bool, len(t.Always))}
	r.useful = make([]bool, len(t.Operators))
	r.want(t.Goal, 0)
	r.sweep(m)
	r.search(m)
	relevant := make([]bool, len(t.Atoms))
	for _, l := range r.queue {
		relevant[l.Atom()] = true
	}
	keep := func(effects []Effect) []Effect {
		kept := effects[:0]
		for _, e := range effects {
			if relevant[e.Lit.Atom()] {
				kept = append(kept, e)
			}
		}
		return kept
	}
	operators := t.Operators[:0]
	for i, o := range t.Operators {
		if m.Step(); r.useful[i] {
			o.Effects.To = o.Effects.From + int32(len(keep(t.EffectsOf(&o))))
			operators = append(operators, o)
		}
	}
	t.Operators, t.Axioms, m.Operators = operators, keep(t.Axioms), len(operators)
	return relevant
}

// want wants the literals, or with flip = 1 their opposites.
func (r *relevance) want(s Span, flip Lit) {
	for _, l := range r.In(s) {
		if l ^= flip; !r.wanted[l] {
			r.wanted[l] = true
			r.queue = append(r.queue, l)
		}
	}
}

// sweep finds most useful operators in a few passes, which cost far less than an
// index of all effects.
func (r *relevance) sweep(m *meter.Meter) {
	const passes = 4
	for pass := range passes {
		for i := range r.Operators {
			if pass%2 == 0 { // later operators tend to need earlier ones
				i = len(r.Operators) - 1 - i
			}
			if o := &r.Operators[i]; !r.useful[i] {
				if m.Step(); slices.ContainsFunc(r.EffectsOf(o), func(e Effect) bool { return r.wanted[e.Lit] }) {
					r.use(int32(i))
				}
			}
		}
	}
}

func (r *relevance) use(operator int32) {
	o := &r.Operators[operator]
	r.useful[operator] = true
	r.want(o.Precondition, 0)
	effects := r.EffectsOf(o)
	for e := range effects {
		r.steer(&effects[e])
	}
}

// search finds the remaining useful operators.
func (r *relevance) search(m *meter.Meter) {
	// The changes to each atom: indices of effects, and complements of those of axioms.
	owner := make([]int32, len(r.Effects))
	changes := Bucket(len(r.Atoms), func(add func(key, item int32)) {
		for i, o := range r.Operators {
			m.Step()
			for e := o.Effects.From; e < o.Effects.To; e++ {
				if !r.useful[i] || r.Effects[e].Condition.Len() > 0 {
					owner[e] = int32(i)
					add(r.Effects[e].Lit.Atom(), e)
				}
			}
		}
		for i, axiom := range r.Axioms {
			add(axiom.Lit.Atom(), ^int32(i))
		}
	})
	for i := 0; i < len(r.queue); i++ {
		l := r.queue[i]
		for _, change := range changes.At(l.Atom()) {
			if m.Step(); change < 0 {
				r.want(r.Axioms[^change].Condition, l&1)
			} else if o := owner[change]; r.useful[o] {
				r.steer(&r.Effects[change])
			} else if r.Effects[change].Lit == l {
				r.use(o)
			}
		}
	}
	pages.Release(owner)
	pages.Release(changes.items)
}

// steer wants an effect of a useful operator to fire if it helps, and not to if it harms.
func (r *relevance) steer(e *Effect) {
	if e.Condition.Len() == 0 {
		return
	}
	if r.wanted[e.Lit] {
		r.want(e.Condition, 0)
	}
	if r.wanted[e.Lit.Not()] {
		r.want(e.Condition, 1)
	}
}
