package datalog

// A join is a list of nested loops and tests over one binding.

import "github.com/strata-planner/strata/internal/pddl/syntax"

type stepKind uint8

const (
	scan    stepKind = iota // loop over a range of rows
	probe                   // loop over the rows with a key
	members                 // loop over a type
	present                 // test for a tuple
	absent                  // test for its absence
)

type bind struct {
	column, slot int
	typ          *syntax.Type
}

type compare struct {
	column int
	term   syntax.Term
}

type step struct {
	kind     stepKind
	from, to int32 // the rows that count; only a scan starts above 0
	literal  int   // index in the body
	relation *Relation
	index    *index
	key      []syntax.Term
	binds    []bind
	compares []compare
}

// Values returns the terms' objects under the program's binding. The result
// lasts until the next call of any method.
func (p *Program) Values(terms []syntax.Term) []syntax.Object {
	values, binding := p.scratch[:len(terms)], p.Binding
	for i, term := range terms {
		values[i] = term.Value(binding)
	}
	return values
}

// limit restricts a step to a range of rows.
func (p *Program) limit(s *step, from, to int32) {
	s.from, s.to = from, to
	if s.kind == probe {
		s.index.extend(to, p.scratch[:len(s.key)], p.meter)
	}
}

// join calls found for each match, until that returns false.
func (p *Program) join(steps []step, found func() bool) bool {
	p.meter.Step()
	for ; len(steps) > 0 && steps[0].kind >= present; steps = steps[1:] {
		s := &steps[0]
		row := s.relation.Find(p.Values(s.key))
		if (row >= 0 && row < s.to) != (s.kind == present) {
			return true
		}
	}
	if len(steps) == 0 {
		return found()
	}
	switch s, rest := &steps[0], steps[1:]; s.kind {
	case scan:
		for row := s.from; row < s.to; row++ {
			if p.match(s, row) && !p.join(rest, found) {
				return false
			}
		}
	case probe:
		for row := *s.index.locate(p.Values(s.key)) - 1; row >= 0 && row < s.to; row = s.index.next[row] - 1 {
			if p.match(s, row) && !p.join(rest, found) {
				return false
			}
		}
	default:
		for _, o := range s.binds[0].typ.Members {
			if p.Binding[s.binds[0].slot] = o; !p.join(rest, found) {
				return false
			}
		}
	}
	return true
}

func (p *Program) match(s *step, row int32) bool {
	p.meter.Step()
	tuple := s.relation.Objects[int(row)*s.relation.Arity:]
	for _, b := range s.binds {
		o := tuple[b.column]
		if !b.typ.Has(o) {
			return false
		}
		p.Binding[b.slot] = o
	}
	for _, c := range s.compares {
		if tuple[c.column] != c.term.Value(p.Binding) {
			return false
		}
	}
	return true
}

// A Query enumerates values for some variables, given those of the others.
type Query struct{ steps []step }

// NewQuery plans a query on the finished model.
func (p *Program) NewQuery(body []Literal, variables []syntax.Variable, free syntax.Slots) *Query {
	planner := p.newPlanner(body, variables)
	for slot := range variables {
		planner.bound[slot] = !free.Has(syntax.VariableTerm(slot))
	}
	planner.placeAll()
	for slot := free.From; slot < free.To; slot++ {
		planner.enumerate(syntax.VariableTerm(slot))
	}
	for i := range planner.steps {
		if s := &planner.steps[i]; s.relation != nil {
			p.limit(s, 0, int32(s.relation.Count))
		}
	}
	return &Query{planner.steps}
}

// Each binds the query's free variables to each answer in turn and calls found.
// It stops, and returns false, when found does.
func (p *Program) Each(q *Query, found func() bool) bool { return p.join(q.steps, found) }
