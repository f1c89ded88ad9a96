package canonical

// Conditions in disjunctive normal form.

import (
	"cmp"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/sas"
)

// maxTerms bounds a normal form at every point on the way to it. Raising it
// changes no result: it only refuses fewer tasks.
const maxTerms = 4096

// A term is a conjunction of facts on different variables, in ascending order.
type term = []sas.Fact

func compareFacts(a, b sas.Fact) int {
	return cmp.Or(cmp.Compare(a.Var, b.Var), cmp.Compare(a.Value, b.Value))
}

func compareTerms(a, b term) int { return slices.CompareFunc(a, b, compareFacts) }

// terms returns the condition's terms. None holds another.
func (g *grounder) terms(c *syntax.Condition, s scope) (result []term) {
	if c.Kind == syntax.Literal {
		v, isVariable := g.variables[string(g.spell(c.Atom, s))]
		switch {
		case isVariable && c.Negated:
			return []term{{{Var: v, Value: isFalse}}}
		case isVariable:
			return []term{{{Var: v, Value: isTrue}}}
		case g.isKnown(c.Atom, s) != c.Negated:
			return []term{nil}
		}
		return nil
	}
	if c.Kind == syntax.Compare {
		return g.comparisonTerms(c, s)
	}
	if !isConjunction(c) {
		g.eachPart(c, s, func(part *syntax.Condition) {
			for _, t := range g.terms(part, s) {
				result = g.or(result, t)
			}
		})
		return result
	}
	result = []term{nil}
	g.eachPart(c, s, func(part *syntax.Condition) {
		if len(result) > 0 {
			result = g.and(result, g.terms(part, s))
		}
	})
	return result
}

func (g *grounder) and(left, right []term) (result []term) {
	if len(right) == 1 && len(right[0]) == 0 { // true, as a static atom mostly is
		return left
	}
	for _, a := range left {
		for _, b := range right {
			if both, consistent := merge(a, b); consistent {
				result = g.or(result, both)
			}
			g.meter.Step()
		}
	}
	return result
}

func merge(a, b term) (both term, consistent bool) {
	both = slices.Concat(a, b)
	slices.SortFunc(both, compareFacts)
	both = slices.Compact(both)
	for i := 1; i < len(both); i++ {
		if both[i].Var == both[i-1].Var {
			return nil, false
		}
	}
	return both, true
}

// or adds a term, and keeps only the terms that hold no other.
func (g *grounder) or(terms []term, added term) []term {
	for _, t := range terms {
		if g.meter.Step(); isSubset(t, added) {
			return terms
		}
	}
	terms = append(slices.DeleteFunc(terms, func(t term) bool { return isSubset(added, t) }), added)
	if len(terms) > maxTerms {
		meter.Abort(Refusal("a condition with so many alternatives"))
	}
	return terms
}

func isSubset(small, large term) bool {
	return len(small) <= len(large) && !slices.ContainsFunc(small, func(f sas.Fact) bool { return !slices.Contains(large, f) })
}
