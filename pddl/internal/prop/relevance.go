package prop

// Relevance works back from the goal, literal by literal. An operator that makes
// no wanted literal true can be left out of any plan, so optimal plans survive.

import "github.com/strata-planner/strata/pddl/internal/meter"

type relevance struct {
	*Task
	wanted []bool
	queue  []Lit
}

// KeepRelevant removes the operators, effects and axioms that cannot matter to
// the goal, and returns for each atom whether it still does.
func (t *Task) KeepRelevant(m *meter.Meter) []bool {
	r := relevance{Task: t, wanted: make([]bool, len(t.Always))}
	useful := r.search(m)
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
		if m.Step(); useful[i] {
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

// search returns for each operator whether it is useful.
func (r *relevance) search(m *meter.Meter) []bool {
	// The changes to each atom: indices of effects, and complements of those of axioms.
	owner := make([]int32, len(r.Effects))
	changes := Bucket(len(r.Atoms), func(add func(key, item int32)) {
		for i, o := range r.Operators {
			m.Step()
			for e := o.Effects.From; e < o.Effects.To; e++ {
				owner[e] = int32(i)
				add(r.Effects[e].Lit.Atom(), e)
			}
		}
		for i, axiom := range r.Axioms {
			add(axiom.Lit.Atom(), ^int32(i))
		}
	})
	useful := make([]bool, len(r.Operators))
	r.want(r.Goal, 0)
	for i := 0; i < len(r.queue); i++ {
		l := r.queue[i]
		for _, change := range changes.At(l.Atom()) {
			if m.Step(); change < 0 {
				r.want(r.Axioms[^change].Condition, l&1)
			} else if o := owner[change]; useful[o] {
				r.steer(&r.Effects[change])
			} else if r.Effects[change].Lit == l {
				useful[o] = true
				r.want(r.Operators[o].Precondition, 0)
				effects := r.EffectsOf(&r.Operators[o])
				for e := range effects {
					r.steer(&effects[e])
				}
			}
		}
	}
	return useful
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
