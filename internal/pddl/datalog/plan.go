package datalog

// The planner orders a join greedily: tests as soon as their variables are
// bound, and otherwise the literal that promises the fewest matches.

import (
	"math"

	"github.com/strata-planner/strata/internal/pddl/syntax"
)

type planner struct {
	*Program
	body      []Literal
	variables []syntax.Variable
	bound     []bool
	placed    []bool
	steps     []step
}

func (p *Program) newPlanner(body []Literal, variables []syntax.Variable) planner {
	flags := make([]bool, len(variables)+len(body))
	return planner{
		Program: p, body: body, variables: variables,
		bound: flags[:len(variables)], placed: flags[len(variables):],
		steps: make([]step, 0, len(body)),
	}
}

// placeAll places the remaining literals.
func (p *planner) placeAll() {
	for {
		p.placeTests()
		best, fewest := -1, math.Inf(1)
		for i := range p.body {
			if !p.placed[i] && !p.body[i].Negated {
				if matches := p.estimate(&p.body[i]); matches < fewest {
					best, fewest = i, matches
				}
			}
		}
		if best < 0 {
			break
		}
		p.place(best, true)
	}
	for i := range p.body {
		if !p.placed[i] {
			p.enumerate(p.body[i].Args...)
		}
	}
}

func (p *planner) isBound(term syntax.Term) bool { return !term.IsVariable() || p.bound[term.Slot()] }

func (p *planner) placeTests() {
next:
	for i := range p.body {
		literal := &p.body[i]
		if p.placed[i] || literal.Relation.Distinct {
			continue
		}
		p.meter.Step()
		for _, arg := range literal.Args {
			if !p.isBound(arg) {
				continue next
			}
		}
		s := step{kind: present, literal: i, relation: literal.Relation, key: literal.Args}
		if literal.Negated {
			s.kind = absent
		}
		p.steps, p.placed[i] = append(p.steps, s), true
	}
}

// enumerate lets those of the terms that are still free range over their types.
func (p *planner) enumerate(terms ...syntax.Term) {
	for _, term := range terms {
		if !p.isBound(term) {
			p.bound[term.Slot()] = true
			p.steps = append(p.steps, step{kind: members, binds: []bind{{slot: term.Slot(), typ: p.variables[term.Slot()].Type}}})
			p.placeTests()
		}
	}
}

// estimate takes columns to be independent and uniform.
func (p *planner) estimate(literal *Literal) float64 {
	spread := p.spreadOf(literal.Relation)
	matches := float64(literal.Relation.Count)
	for column, arg := range literal.Args {
		allowed := 1
		if !p.isBound(arg) {
			allowed = len(p.variables[arg.Slot()].Type.Members)
		}
		if allowed < int(spread[column]) {
			matches = matches * float64(allowed) / float64(spread[column])
		}
	}
	return matches
}

func (p *Program) spreadOf(r *Relation) []int32 {
	if r.spread != nil && 2*r.Count <= 3*r.spreadAt {
		return r.spread
	}
	r.spread, r.spreadAt = make([]int32, r.Arity), r.Count
	for column := range r.spread {
		p.stamp++
		for at := column; at < len(r.Objects); at += r.Arity {
			if o := r.Objects[at]; p.stamps[o] != p.stamp {
				p.stamps[o] = p.stamp
				r.spread[column]++
			}
		}
	}
	return r.spread
}

// place adds the step that matches a literal, through an index if one is allowed and helps.
func (p *planner) place(i int, indexed bool) {
	literal := &p.body[i]
	s := step{kind: scan, literal: i, relation: literal.Relation, binds: make([]bind, 0, len(literal.Args))}
	var mask uint64
	for column, arg := range literal.Args {
		if indexed && column < 64 && p.isBound(arg) {
			mask |= 1 << column
			s.key = append(s.key, arg)
		}
	}
	for column, arg := range literal.Args {
		switch {
		case mask>>column&1 != 0:
		case p.isBound(arg):
			s.compares = append(s.compares, compare{column, arg})
		default:
			p.bound[arg.Slot()] = true
			s.binds = append(s.binds, bind{column, arg.Slot(), p.variables[arg.Slot()].Type})
		}
	}
	if mask != 0 {
		s.kind, s.index = probe, literal.Relation.indexOn(mask)
	}
	p.steps, p.placed[i] = append(p.steps, s), true
}
