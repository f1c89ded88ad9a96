package sattest

import (
	"math/rand/v2"

	"github.com/strata-planner/strata/sat"
)

// Pigeonhole returns the clauses that put holes+1 pigeons in holes of their
// own, which takes resolution exponentially long to refute. Pigeon p sits in
// hole h if variable p·holes+h is true.
func Pigeonhole(holes int) (clauses [][]sat.Lit) {
	sits := func(pigeon, hole int) sat.Var { return sat.Var(pigeon*holes + hole) }
	for pigeon := range holes + 1 {
		var somewhere []sat.Lit
		for hole := range holes {
			somewhere = append(somewhere, sits(pigeon, hole).Pos())
			for other := range pigeon {
				clauses = append(clauses, []sat.Lit{sits(other, hole).Neg(), sits(pigeon, hole).Neg()})
			}
		}
		clauses = append(clauses, somewhere)
	}
	return clauses
}

// RandomLits draws literals independently, so they may repeat or clash.
func RandomLits(random *rand.Rand, variables, count int) []sat.Lit {
	lits := make([]sat.Lit, count)
	for i := range lits {
		lits[i] = sat.Lit(random.IntN(2 * variables))
	}
	return lits
}

// Clauses reads clauses of DIMACS numbers.
func Clauses(numbers ...[]int) (clauses [][]sat.Lit) {
	for _, clause := range numbers {
		clauses = append(clauses, Lits(clause...))
	}
	return clauses
}

// Lits reads DIMACS numbers.
func Lits(numbers ...int) (lits []sat.Lit) {
	for _, number := range numbers {
		lits = append(lits, sat.FromDimacs(number))
	}
	return lits
}
