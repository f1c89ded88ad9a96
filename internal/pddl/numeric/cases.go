package numeric

// An operator is split into cases as a decision tree: it is evaluated on a partial state, and
// the first fluent or atom that this lacks is given each of its values in turn.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// A choice is a fluent's index, or the complement of an atom.
type choice int32

const open = -1

type splitter struct {
	*Task
	meter  *meter.Meter
	values [][]exact.Number // for each fluent

	chosen  []int32 // for each fluent, the index of its value, or open
	assumed []int8  // for each atom, 1 or 0, or open
	trail   []choice
	lacking choice
	lacks   bool
	guards  []*Comparison // of the operator at hand
	termsOf map[prop.Atom][][]prop.Lit
	// nodes is how many more may be visited. Once it is negative, cases are missing.
	nodes int
}

func (t *Task) newSplitter(values [][]exact.Number, m *meter.Meter) *splitter {
	s := &splitter{
		Task: t, meter: m, values: values, chosen: slices.Repeat([]int32{open}, len(t.Fluents)),
		assumed: slices.Repeat([]int8{open}, len(t.Skeleton.Atoms)), termsOf: map[prop.Atom][][]prop.Lit{},
	}
	for _, axiom := range t.Axioms {
		if a := axiom.Lit.Atom(); t.Skeleton.Atoms[a].Predicate == prop.Disjunction {
			s.termsOf[a] = append(s.termsOf[a], axiom.Condition)
		}
	}
	return s
}

func (s *splitter) lack(c choice) {
	if !s.lacks {
		s.lacking, s.lacks = c, true
	}
}

// Value implements [Reader].
func (s *splitter) Value(f int32) exact.Number {
	if s.chosen[f] == open {
		s.lack(choice(f))
		return exact.Undefined
	}
	return s.values[f][s.chosen[f]]
}

// Holds implements [Reader].
func (s *splitter) Holds(l prop.Lit) bool {
	switch a := l.Atom(); {
	case s.assumed[a] != open:
		return s.assumed[a] == 1 != l.Negative()
	case s.ComparisonOf(a) != nil:
		return s.admits(s.ComparisonOf(a))
	case s.Skeleton.Atoms[a].Predicate == prop.Disjunction:
		return slices.ContainsFunc(s.termsOf[a], func(term []prop.Lit) bool { return AllHold(s, term) })
	default:
		s.lack(^choice(a))
		return false
	}
}

func (s *splitter) admits(c *Comparison) bool {
	difference := c.Difference.Evaluate(s)
	if difference == exact.TooLong {
		s.nodes = -1
	}
	return c.Admits(difference)
}

func (s *splitter) decided(c *Comparison) bool {
	return !slices.ContainsFunc(c.Fluents, func(f int32) bool { return s.chosen[f] == open })
}

// within does some work with an operator's precondition assumed.
func (s *splitter) within(o *Operator, work func()) {
	s.guards = s.guards[:0]
	for _, l := range o.Precondition {
		if s.assumed[l.Atom()] = int8(1 - l&1); s.ComparisonOf(l.Atom()) != nil {
			s.guards = append(s.guards, s.ComparisonOf(l.Atom()))
		}
	}
	work()
	for _, l := range o.Precondition {
		s.assumed[l.Atom()] = open
	}
}

// each calls leaf wherever evaluate has all that it reads and is true, and no guard is false.
func (s *splitter) each(evaluate func() bool, leaf func()) {
	s.meter.Steps(16)
	if s.nodes--; s.nodes < 0 || slices.ContainsFunc(s.guards, func(c *Comparison) bool { return s.decided(c) && !s.admits(c) }) {
		return
	}
	s.lacks = false
	if ok := evaluate(); !s.lacks {
		if ok {
			leaf()
		}
		return
	}
	c := s.lacking
	s.trail = append(s.trail, c)
	if c >= 0 {
		for index := 0; index < len(s.values[c]) && s.nodes >= 0; index++ {
			s.chosen[c] = int32(index)
			s.each(evaluate, leaf)
		}
		s.chosen[c] = open
	} else {
		for s.assumed[^c] = range int8(2) {
			s.each(evaluate, leaf)
		}
		s.assumed[^c] = open
	}
	s.trail = s.trail[:len(s.trail)-1]
}

// eachResult visits the cases of an assignment.
func (s *splitter) eachResult(a *Assignment, leaf func(exact.Number, Outcome)) {
	var value exact.Number
	var outcome Outcome
	s.each(func() bool {
		value, outcome = a.Result(s)
		return true
	}, func() { leaf(value, outcome) })
}

// inputs lists the fluents that an assignment may read.
func (s *splitter) inputs(a *Assignment) (fluents []int32) {
	var visit func(lits []prop.Lit)
	visit = func(lits []prop.Lit) {
		for _, l := range lits {
			if c := s.ComparisonOf(l.Atom()); c != nil {
				fluents = c.Difference.AppendFluents(fluents)
			}
			for _, term := range s.termsOf[l.Atom()] {
				visit(term)
			}
		}
	}
	for _, u := range a.Updates {
		if fluents = u.Value.AppendFluents(fluents); family(u.Change) != syntax.Assign && !slices.Contains(fluents, a.Fluent) {
			fluents = append(fluents, a.Fluent)
		}
		visit(u.Condition)
	}
	return fluents
}

// mayHold reports whether the open fluents have values that satisfy a guard.
func (s *splitter) mayHold(c *Comparison) bool {
	at := slices.IndexFunc(c.Fluents, func(f int32) bool { return s.chosen[f] == open })
	if s.nodes--; at < 0 {
		return s.admits(c)
	}
	f, found := c.Fluents[at], false
	for index := len(s.values[f]) - 1; index >= 0 && !found && s.nodes >= 0; index-- {
		s.meter.Steps(8)
		s.chosen[f] = int32(index)
		found = s.mayHold(c)
	}
	s.chosen[f] = open
	return found
}
