package adapt

import (
	"context"
	"iter"

	"github.com/strata-planner/strata/sat"
)

// Until cuts the clauses short soon after the context ends. Whoever ranges over
// them must look at the context afterwards.
func Until(ctx context.Context, clauses iter.Seq[[]sat.Lit]) iter.Seq[[]sat.Lit] {
	const betweenLooks = 4096
	return func(yield func([]sat.Lit) bool) {
		count := 0
		for clause := range clauses {
			if count++; count%betweenLooks == 0 && ctx.Err() != nil || !yield(clause) {
				return
			}
		}
	}
}

// Value reads a literal in a model by variable. Variables beyond it are false.
func Value(model []bool, lit sat.Lit) bool {
	return (int(lit.Var()) < len(model) && model[lit.Var()]) != lit.Negative()
}

// TrueLiterals lists, for each variable below end, its literal that holds.
func TrueLiterals(end sat.Var, holds func(sat.Lit) bool) []sat.Lit {
	lits := make([]sat.Lit, end)
	for v := range end {
		if lits[v] = v.Neg(); holds(v.Pos()) {
			lits[v] = v.Pos()
		}
	}
	return lits
}
