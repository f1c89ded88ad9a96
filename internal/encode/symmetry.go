package encode

// Symmetry breaking (Rintanen, 2003), on states in place of actions. If a swap leaves the
// state before a step as it is, then the state after it is lexicographically no less than
// its image. Otherwise the image of the rest of the plan would be a greater plan of as many
// steps. So the greatest plan of each horizon stays.

import (
	"github.com/strata-planner/strata/internal/task/symmetry"
	"github.com/strata-planner/strata/sat"
)

// Breaking returns a template with fewer plans, that has one at the same horizons for the
// goal that the swaps were found for. The encoding must treat all actions alike, as
// [Forall] and [Sequential] do.
func (t *Template) Breaking(swaps []symmetry.Swap) *Template {
	pairs := 0
	for _, swap := range swaps {
		pairs += len(swap)
	}
	wide, other := t.layer.Widened(pairs), *t
	other.layer = *wide
	other.layer.Clauses = func(yield func([]sat.Lit) bool) {
		for clause := range wide.Clauses {
			if !yield(clause) {
				return
			}
		}
		w, next := layerWriter{own: sat.Var(wide.Variables).Pos(), yield: yield}, sat.Var(t.layer.Variables)
		for _, swap := range swaps {
			w.leader(swap, next)
			next += sat.Var(len(swap))
		}
	}
	return &other
}

// leader has a helper for each pair, which is true if the state agrees with its image up
// to that pair.
func (w *layerWriter) leader(swap symmetry.Swap, helpers sat.Var) {
	symmetricBefore := (helpers + sat.Var(len(swap)) - 1).Pos()
	for i, pair := range swap {
		a, b, equal := w.own+pair[0], w.own+pair[1], w.own+(helpers+sat.Var(i)).Pos()
		for _, clause := range [][3]sat.Lit{{symmetricBefore.Not(), a, b.Not()}, {a.Not(), b.Not(), equal}, {a, b, equal}} {
			if w.clause = append(w.clause, clause[:]...); i > 0 {
				w.clause = append(w.clause, (equal - 2).Not())
			}
			w.flush()
		}
	}
}
