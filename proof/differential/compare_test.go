package differential

import (
	"fmt"
	"slices"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/internal/testkit/certtest"
)

// A formula lists clauses of DIMACS literals.
type formula [][]int

func splitClauses(numbers []int) (clauses formula) {
	for len(numbers) > 0 {
		end := slices.Index(numbers, 0)
		clauses, numbers = append(clauses, numbers[:end]), numbers[end+1:]
	}
	return clauses
}

// normalized takes each clause as a set of literals.
func (f formula) normalized() formula {
	clauses := make(formula, len(f))
	for i, clause := range f {
		clauses[i] = slices.Compact(slices.Sorted(slices.Values(clause)))
	}
	return clauses
}

// sameSequence suits certificates, whose proofs name clauses by position.
func sameSequence(built, proved formula) error {
	built, proved = built.normalized(), proved.normalized()
	for i := range min(len(built), len(proved)) {
		if !slices.Equal(built[i], proved[i]) {
			return fmt.Errorf("clause %d is %v in Go and %v in Coq", i+1, built[i], proved[i])
		}
	}
	if len(built) != len(proved) {
		return fmt.Errorf("there are %d clauses in Go and %d in Coq", len(built), len(proved))
	}
	return nil
}

// sameMultiset suits the reference formula, whose order is not specified.
func sameMultiset(built, proved formula) error {
	built, proved = built.normalized(), proved.normalized()
	slices.SortFunc(built, slices.Compare)
	slices.SortFunc(proved, slices.Compare)
	return sameSequence(built, proved)
}

func TestADroppedClauseIsNoticed(t *testing.T) {
	o := startOracle(t)
	plain := testkit.RandomTask(1, testkit.Features{})
	conditional := testkit.RandomTask(1, testkit.Features{ConditionalEffects: true})
	header := boundHeader(cert.Forall, certtest.Facts(t, conditional), 2, 1)
	provedBound, _ := o.bound(conditional, header)
	for name, test := range map[string]struct {
		built, proved formula
		compare       func(built, proved formula) error
	}{
		"reference":   {referenceClauses(must(encode.NewReference(plain)), 1), o.reference(plain, 1), sameMultiset},
		"certificate": {must(boundClauses(conditional, header)), provedBound, sameSequence},
	} {
		if err := test.compare(test.built, test.proved); err != nil || len(test.built) < 50 {
			t.Fatalf("%s: %d clauses, and error %v", name, len(test.built), err)
		}
		for i := range test.built {
			if test.compare(slices.Concat(test.built[:i], test.built[i+1:]), test.proved) == nil {
				t.Errorf("%s: Go's clause %d is not missed", name, i+1)
			}
			if test.compare(test.built, slices.Concat(test.proved[:i], test.proved[i+1:])) == nil {
				t.Errorf("%s: Coq's clause %d is not missed", name, i+1)
			}
		}
	}
}
