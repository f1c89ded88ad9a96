package drat

import (
	"slices"

	"github.com/strata-planner/strata/sat"
)

// citeResolvents justifies a lemma as a resolution asymmetric tautology on its
// first literal. Only the core matters: the trimmed proof has deleted every
// other clause by this step.
func (e *elaborator) citeResolvents(lemma []sat.Lit) bool {
	opposite := lemma[0].Not()
	if e.isTrue(opposite) {
		// The resolvent with that literal's reason propagates no more than the lemma did.
		return false
	}
	if e.coreWith == nil {
		e.listWholeCore()
	}
	// No hint below can add a candidate: each is satisfied by the opposite literal.
	candidates := slices.DeleteFunc(e.coreWith[opposite], e.absent)
	e.coreWith[opposite] = candidates
	slices.Sort(candidates)
	var joined []sat.Lit
	for _, candidate := range candidates {
		e.hints = append(e.hints, candidateMark)
		e.cite(candidate)
		joined = append(joined[:0], lemma...)
		for _, lit := range e.literals(candidate) {
			if lit != opposite {
				joined = append(joined, lit)
			}
		}
		if resolvent, tautology := e.normalize(joined); !tautology && !e.citeImplication(resolvent) {
			return false
		}
	}
	return true
}

func (e *elaborator) listWholeCore() {
	e.coreWith = make([][]ref, len(e.values))
	for c := firstRef; int(c) < len(e.arena); c = e.after(c) {
		if e.core(c) && !e.absent(c) {
			e.listCore(c)
		}
	}
}

func (e *elaborator) listCore(c ref) {
	for _, lit := range e.literals(c) {
		e.coreWith[lit] = append(e.coreWith[lit], c)
	}
}
