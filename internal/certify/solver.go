package certify

import (
	"context"
	"iter"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/sat"
)

// A Solver decides the horizons of one formula, and proves its refutations.
type Solver interface {
	// attempt works on a horizon, and may give up so that another gets its turn.
	attempt(ctx context.Context, q question, spend func(engine.Ticks)) (verdict, error)
	// Close releases the proofs.
	Close() error
}

// A question asks whether a problem's formula has a model at a horizon.
type question struct {
	problem *engine.Problem
	formula *cert.Formula
	horizon int
	hopeful bool
}

type verdict struct {
	status    sat.Status
	conflicts int64
	// steps lists the operators that a model holds.
	steps [][]int
	// proof refutes the formula with so many layers. It stays valid until a
	// later attempt gives another.
	proof  proof
	layers int
}

// solverLit converts a literal: the checker counts variables from 1.
func solverLit(lit cert.Lit) sat.Lit { return sat.Lit(lit - 2) }

func appendSolverLits(to []sat.Lit, lits []cert.Lit) []sat.Lit {
	for _, lit := range lits {
		to = append(to, solverLit(lit))
	}
	return to
}

// Clauses yields the formula for one horizon, in the order of the clause ids.
// Each slice is valid until the next.
func Clauses(formula *cert.Formula, horizon int) iter.Seq[[]sat.Lit] {
	return func(yield func([]sat.Lit) bool) {
		var clause []sat.Lit
		units := func(lits []cert.Lit) bool {
			for _, lit := range lits {
				if clause = append(clause[:0], solverLit(lit)); !yield(clause) {
					return false
				}
			}
			return true
		}
		if !units(formula.Initial()) {
			return
		}
		for time := range horizon {
			for lits := range formula.Step(time) {
				if clause = appendSolverLits(clause[:0], lits); !yield(clause) {
					return
				}
			}
		}
		units(formula.Goal(horizon))
	}
}
