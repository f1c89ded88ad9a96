package lifted

// Conditions are split into the literals that a join can match, and the rest,
// which is tested on each match.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/datalog"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// A conjunction is a condition with its outer existential quantifiers left out.
type conjunction struct {
	literals  []*syntax.Condition
	rest      []*syntax.Condition
	witnesses []syntax.Term // the variables of those quantifiers
}

func (c *conjunction) add(part *syntax.Condition) {
	switch part.Kind {
	case syntax.Literal:
		c.literals = append(c.literals, part)
	case syntax.And, syntax.Exists:
		c.witnesses = append(c.witnesses, termsIn(part.Bound)...)
		for i := range part.Parts {
			c.add(&part.Parts[i])
		}
	default:
		c.rest = append(c.rest, part)
	}
}

func termsIn(slots syntax.Slots) (terms []syntax.Term) {
	for slot := slots.From; slot < slots.To; slot++ {
		terms = append(terms, syntax.VariableTerm(slot))
	}
	return terms
}

// A schema is an action prepared for joins.
type schema struct {
	*syntax.Action
	index int
	body  []datalog.Literal
	rest  []*syntax.Condition
	free  []syntax.Term
	// kept are the variables that the outcome of a match depends on.
	kept []syntax.Term
	all  *datalog.Projection
}

func (s *space) newSchema(index int) *schema {
	a := &schema{Action: &s.task.Actions[index], index: index}
	var precondition conjunction
	precondition.add(&a.Precondition)
	a.body, a.rest = s.costLiterals(a.Action), precondition.rest
	for _, l := range precondition.literals {
		a.body = append(a.body, s.literal(l))
	}
	a.free = append(termsIn(syntax.Slots{To: a.Arity}), precondition.witnesses...)
	keep := func(atom *syntax.Atom) { a.kept = append(a.kept, atom.Args...) }
	for _, c := range a.rest {
		eachAtom(c, keep)
	}
	syntax.EachEffect(&a.Effect, func(e *syntax.Effect) {
		eachAtom(&e.Condition, keep)
		for _, atom := range slices.Concat(e.Adds, e.Deletes) {
			keep(&atom)
		}
	})
	return a
}

func (s *space) literal(l *syntax.Condition) datalog.Literal {
	return datalog.Literal{Relation: &s.predicates[l.Atom.Symbol].holds, Args: l.Atom.Args, Negated: l.Negated}
}

// costLiterals say that the action's cost is defined.
func (s *space) costLiterals(action *syntax.Action) (body []datalog.Literal) {
	for _, term := range action.Cost.Terms {
		body = append(body, datalog.Literal{Relation: &s.costs[term.Symbol], Args: term.Args})
	}
	return body
}

func eachAtom(c *syntax.Condition, visit func(*syntax.Atom)) {
	syntax.EachLiteral(c, func(literal *syntax.Condition) { visit(&literal.Atom) })
}

// holds evaluates a condition in the current state, under the current binding.
func (s *space) holds(c *syntax.Condition, variables []syntax.Variable) bool {
	s.meter.Step()
	switch c.Kind {
	case syntax.Literal:
		p, args := &s.predicates[c.Atom.Symbol], s.Values(c.Atom.Args)
		if s.task.Predicates[c.Atom.Symbol].Static() {
			return (p.holds.Find(args) >= 0) != c.Negated
		}
		row := p.known.Find(args)
		return (row >= 0 && s.atoms[p.atoms[row]].holds) != c.Negated
	case syntax.And, syntax.Or:
		for i := range c.Parts {
			if s.holds(&c.Parts[i], variables) == (c.Kind == syntax.Or) {
				return c.Kind == syntax.Or
			}
		}
		return c.Kind == syntax.And
	}
	universal := c.Kind == syntax.Forall
	return s.forEach(c.Bound, variables, func() bool { return s.holds(&c.Parts[0], variables) == universal }) == universal
}

// forEach binds the variables to all their values in turn, until visit returns false.
func (s *space) forEach(bound syntax.Slots, variables []syntax.Variable, visit func() bool) bool {
	if bound.From == bound.To {
		return visit()
	}
	for _, o := range variables[bound.From].Type.Members {
		if s.Binding[bound.From] = o; !s.forEach(syntax.Slots{From: bound.From + 1, To: bound.To}, variables, visit) {
			return false
		}
	}
	return true
}
