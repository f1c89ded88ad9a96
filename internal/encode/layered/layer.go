// Package layered describes constraints that repeat at every point of a time line.
package layered

import (
	"iter"

	"github.com/strata-planner/strata/sat"
)

// A Layer is a set of constraints that repeats along a time line. Time point t
// owns the variables from t·Variables on.
//
// The constraints are written for time point 1, so a variable below Variables
// belongs to the time point before. Each clause has at least one literal of its
// own time point. Time point 0 gets the clauses that have no other.
type Layer struct {
	Variables int
	// Clauses yields clauses without a repeated variable. It yields the same
	// each time, and may reuse the slice.
	Clauses iter.Seq[[]sat.Lit]
	// Chains yields chains over the layer's own time point, in the same way.
	Chains iter.Seq[[]Link]
}

// A Link is a member of a chain. A chain forbids that a link that Blocks and a
// later link that is Blocked are both true. If every link is both, the chain
// says that at most one is true. A variable occurs once in a chain.
type Link struct {
	Lit             sat.Lit
	Blocks, Blocked bool
}

// At moves a literal of time point 0 to another time point.
func (y *Layer) At(l sat.Lit, time int) sat.Lit { return l + sat.Lit(2*y.Variables*time) }

// Own reports whether the clause mentions only its own time point.
func (y *Layer) Own(clause []sat.Lit) bool {
	for _, lit := range clause {
		if int(lit.Var()) < y.Variables {
			return false
		}
	}
	return true
}

// ClausesAt yields the copy of the clauses at a time point, without the chains.
func (y *Layer) ClausesAt(time int) iter.Seq[[]sat.Lit] {
	return func(yield func([]sat.Lit) bool) {
		var shifted []sat.Lit
		for clause := range y.Clauses {
			if time == 0 && !y.Own(clause) {
				continue
			}
			shifted = shifted[:0]
			for _, lit := range clause {
				shifted = append(shifted, y.At(lit, time-1))
			}
			if !yield(shifted) {
				return
			}
		}
	}
}

// Widened returns the layer with more variables, which follow its own at each time point.
func (y *Layer) Widened(more int) *Layer {
	shift := sat.Lit(2 * more)
	clauses := func(yield func([]sat.Lit) bool) {
		var clause []sat.Lit
		for narrow := range y.Clauses {
			clause = append(clause[:0], narrow...)
			for i, lit := range clause {
				if int(lit.Var()) >= y.Variables {
					clause[i] += shift
				}
			}
			if !yield(clause) {
				return
			}
		}
	}
	chains := func(yield func([]Link) bool) {
		var chain []Link
		for narrow := range y.Chains {
			chain = append(chain[:0], narrow...)
			for i := range chain {
				chain[i].Lit += shift
			}
			if !yield(chain) {
				return
			}
		}
	}
	return &Layer{y.Variables + more, clauses, chains}
}

// WithoutChains returns an equivalent layer that spells the chains out in
// clauses of linear size, with helpers as in [Layer.Widened].
func (y *Layer) WithoutChains() *Layer {
	helpers := 0
	for chain := range y.Chains {
		spellChain(chain, func() sat.Lit { helpers++; return 0 }, func(_, _ sat.Lit) {})
	}
	wide := y.Widened(helpers)
	clauses := func(yield func([]sat.Lit) bool) {
		for clause := range wide.Clauses {
			if !yield(clause) {
				return
			}
		}
		var clause []sat.Lit
		next, more := sat.Var(wide.Variables+y.Variables), true
		for chain := range wide.Chains {
			spellChain(chain, func() sat.Lit { next++; return (next - 1).Pos() }, func(a, b sat.Lit) {
				clause = append(clause[:0], a, b)
				more = more && yield(clause)
			})
			if !more {
				return
			}
		}
	}
	return &Layer{Variables: wide.Variables, Clauses: clauses, Chains: func(func([]Link) bool) {}}
}

// spellChain emits binary clauses. Once more than a few links block, a helper
// variable takes their place: it is true if one of them is.
func spellChain(chain []Link, newHelper func() sat.Lit, emit func(a, b sat.Lit)) {
	const pairwise = 3
	var blockers []sat.Lit
	for _, link := range chain {
		if link.Blocked {
			if len(blockers) > pairwise {
				helper := newHelper()
				for _, blocker := range blockers {
					emit(blocker.Not(), helper)
				}
				blockers = append(blockers[:0], helper)
			}
			for _, blocker := range blockers {
				emit(blocker.Not(), link.Lit.Not())
			}
		}
		if link.Blocks {
			blockers = append(blockers, link.Lit)
		}
	}
}
