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

// place returns where a term has a variable, or would have it.
func place(t term, v sas.Var) (at int, found bool) {
	return slices.BinarySearchFunc(t, v, func(f sas.Fact, v sas.Var) int { return cmp.Compare(f.Var, v) })
}

// terms returns the condition's terms. None holds another.
func (g *grounder) terms(c *syntax.Condition, s scope) (result []term) {
	if c.Kind == syntax.Literal {
		if t, possible := g.withLiteral(nil, c, s); possible {
			return []term{t}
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
		if len(result) == 1 && part.Kind == syntax.Literal { // the usual case needs no product
			var possible bool
			if result[0], possible = g.withLiteral(result[0], part, s); !possible {
				result = nil
			}
		} else if len(result) > 0 {
			result = g.and(result, g.terms(part, s))
		}
	})
	return result
}

// withLiteral adds a literal to a term, in place.
func (g *grounder) withLiteral(t term, literal *syntax.Condition, s scope) (_ term, possible bool) {
	g.meter.Step()
	text := g.spell(literal.Atom, s)
	v, isVariable := g.variables[string(text)]
	if !isVariable {
		return t, g.known[string(text)] != literal.Negated
	}
	fact := sas.Fact{Var: v, Value: isTrue}
	if literal.Negated {
		fact.Value = isFalse
	}
	at, found := place(t, v)
	if found {
		return t, t[at] == fact
	}
	return slices.Insert(t, at, fact), true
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
