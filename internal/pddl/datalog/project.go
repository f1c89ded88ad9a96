package datalog

// A projection is a join with conflict-directed backjumping (Prosser, 1993). Each
// loop learns which variables the outcome below it depended on, and ends at once
// if its own are not among them. That skips hopeless branches, and also further
// witnesses for variables that the caller does not keep.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// A variableSet has a bit for each slot. All high slots share the last bit.
type variableSet uint64

func setOf(terms ...syntax.Term) (set variableSet) {
	for _, term := range terms {
		if term.IsVariable() {
			set |= 1 << min(term.Slot(), 63)
		}
	}
	return set
}

type projectionStep struct {
	step
	reads, writes variableSet
	boundBefore   int // how many of the projection's slots
}

// A Projection is a query on relations that may change between its runs.
type Projection struct {
	steps []projectionStep
	slots []int // in the order in which they get values
	kept  variableSet
}

// NewProjection plans a query for the free variables that are not given.
func (p *Program) NewProjection(body []Literal, variables []syntax.Variable, given, free, kept []syntax.Term) *Projection {
	planner, q := p.newPlanner(body, variables), &Projection{kept: setOf(kept...)}
	for _, term := range given {
		if !planner.isBound(term) {
			planner.bound[term.Slot()], q.slots = true, append(q.slots, term.Slot())
		}
	}
	planner.placeAll()
	planner.enumerate(free...)
	for _, s := range planner.steps {
		next := projectionStep{step: s, boundBefore: len(q.slots)}
		if s.kind != members {
			next.reads = setOf(body[s.literal].Args...)
		}
		for _, b := range s.binds {
			next.writes |= setOf(syntax.VariableTerm(b.slot))
			q.slots = append(q.slots, b.slot)
		}
		q.steps = append(q.steps, next)
	}
	return q
}

// Project binds the free variables to answers and calls found, until that
// returns false. Every value of the kept variables that has an answer comes up,
// but for symmetry: if twins[o] is not negative, it is an earlier object that is
// interchangeable with o, and o is tried only if one of the two is in use already.
func (p *Program) Project(q *Projection, twins []syntax.Object, found func() bool) {
	run := projector{p, q, twins, found}
	run.from(q.steps)
}

type projector struct {
	*Program
	*Projection
	twins []syntax.Object
	found func() bool
}

// from returns the variables that must change for the steps to give anything new.
func (p *projector) from(steps []projectionStep) (blame variableSet) {
	for ; len(steps) > 0 && steps[0].kind >= present; steps = steps[1:] {
		p.meter.Step()
		if s := &steps[0]; (s.relation.Find(p.Values(s.key)) >= 0) != (s.kind == present) {
			return s.reads
		}
	}
	if len(steps) == 0 {
		if p.found() {
			return p.kept
		}
		return 0
	}
	s := &steps[0]
	blame = s.reads
	for at := p.first(s); at >= 0; at = s.after(at) {
		if s.kind == members {
			p.meter.Step()
			p.Binding[s.binds[0].slot] = s.binds[0].typ.Members[at]
		} else if !p.match(&s.step, at) {
			continue
		}
		if p.skipsTwin(s) {
			continue
		}
		below := p.from(steps[1:])
		if below&s.writes == 0 {
			return below
		}
		blame |= below
	}
	return blame
}

// first returns the first row or member that a loop tries, or -1.
func (p *projector) first(s *projectionStep) int32 {
	switch p.meter.Step(); s.kind {
	case members:
		s.to = int32(len(s.binds[0].typ.Members))
	case probe:
		p.limit(&s.step, 0, int32(s.relation.Count))
		return *s.index.locate(p.Values(s.key)) - 1
	default:
		s.to = int32(s.relation.Count)
	}
	return s.after(-1)
}

func (s *projectionStep) after(at int32) int32 {
	switch {
	case s.kind == probe:
		return s.index.next[at] - 1
	case at+1 < s.to:
		return at + 1
	}
	return -1
}

func (p *projector) skipsTwin(s *projectionStep) bool {
	for i, b := range s.binds {
		o := p.Binding[b.slot]
		twin := p.twins[o]
		if twin >= 0 && !slices.ContainsFunc(p.slots[:s.boundBefore+i], func(slot int) bool { return p.Binding[slot] == twin || p.Binding[slot] == o }) {
			return true
		}
	}
	return false
}
