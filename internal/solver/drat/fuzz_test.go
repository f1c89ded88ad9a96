package drat_test

import (
	"errors"
	"testing"

	"github.com/strata-planner/strata/internal/solver/drat"
	"github.com/strata-planner/strata/internal/testkit/sattest"
	"github.com/strata-planner/strata/sat"
)

// cube returns the clauses that rule out each assignment to four variables, so
// that a refutation takes lemmas, and without the first there is none.
func cube() (clauses [][]sat.Lit) {
	for signs := range sat.Lit(16) {
		var clause []sat.Lit
		for v := range sat.Var(4) {
			clause = append(clause, v.Pos()|signs>>v&1)
		}
		clauses = append(clauses, clause)
	}
	return clauses
}

// FuzzElaborate reads any bytes as a proof. They must be refused as a faulty
// proof, or give LRAT that the test's own checker accepts.
func FuzzElaborate(f *testing.F) {
	var lines []proofLine
	// The lemmas with 9 define a new variable, which takes RAT steps.
	for _, clause := range sattest.Clauses([]int{9, -1}, []int{-9, 1}, []int{9, 2, 3}, []int{9, 2}, []int{9, 3}, []int{9}, []int{2, 3}, []int{2}, []int{3}) {
		lines = append(lines, proofLine{clause: clause})
	}
	lines = append([]proofLine{{clause: cube()[5]}, {true, cube()[5]}}, lines...)
	for _, asBinary := range []bool{false, true} {
		proof := encode(lines, asBinary)
		if result, err := elaborate(f, cube(), proof); err != nil || result.ratSteps == 0 {
			f.Fatalf("the seed has %d RAT steps, and gives %v", result.ratSteps, err)
		}
		f.Add(proof)
	}
	f.Add([]byte("c comment\r\nd 1 2 3 4 0\r\n536870912 -1 0\n0\n"))
	f.Fuzz(func(t *testing.T, proof []byte) {
		for dropped := range 2 {
			_, err := elaborate(t, cube()[dropped:], proof)
			if _, faulty := errors.AsType[*drat.ProofError](err); !faulty && (err != nil || dropped > 0) {
				t.Fatalf("without %d clauses: got %v", dropped, err)
			}
		}
	})
}
