package decoder

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/strata-planner/strata/sat"
)

// A ModelError says why a list of literals is not a model of a formula.
type ModelError struct {
	// Cause names the contradictory literal, or the clause and its position
	// in the formula, counted from 1.
	Cause string
}

func (e *ModelError) Error() string { return "not a model: " + e.Cause }

// A litSet has one bit for each literal.
type litSet []uint64

func newLitSet(model []sat.Lit) (litSet, error) {
	if len(model) == 0 {
		return nil, nil
	}
	set := make(litSet, slices.Max(model)/64+1)
	for _, lit := range model {
		if set.has(lit.Not()) {
			return nil, &ModelError{fmt.Sprintf("it holds both %v and %v", lit.Not(), lit)}
		}
		set[lit/64] |= 1 << (lit % 64)
	}
	return set, nil
}

func (s litSet) has(lit sat.Lit) bool {
	return int(lit/64) < len(s) && s[lit/64]>>(lit%64)&1 == 1
}

func (s litSet) satisfies(clauses iter.Seq[[]sat.Lit]) error {
	var position int64
	for clause := range clauses {
		position++
		if !slices.ContainsFunc(clause, s.has) {
			return &ModelError{fmt.Sprintf("clause %d (%s) has no true literal", position, abridge(clause))}
		}
	}
	return nil
}

// abridge keeps a message to one line: a frame clause may list every operator.
func abridge(clause []sat.Lit) string {
	const shown = 10
	var words []string
	for _, lit := range clause[:min(shown, len(clause))] {
		words = append(words, lit.String())
	}
	if len(clause) > shown {
		words = append(words, fmt.Sprintf("and %d more", len(clause)-shown))
	}
	return strings.Join(words, " ")
}
