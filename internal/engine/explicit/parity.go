package explicit

// This file looks for a parity argument: a potential over atoms, or over pairs of them, whose
// remainder modulo 2 no operator changes, and which tells the goal from the start (Christen,
// Eriksson, Pommerening and Helmert, 2022). Its terms solve a system of linear equations.

import (
	"context"
	"io"
	"slices"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/task/regroup"
	"github.com/strata-planner/strata/sas"
)

// maxPairedAtoms keeps the pairs to those that a certificate can list.
const maxPairedAtoms = 1 << 10

type truth int8

const (
	open truth = iota
	holds
	fails
)

// An equation says that the sum of its unknowns is even. They ascend, and unknown 0 is 1.
type equation []int32

type parity struct {
	view
	budget int64
	// atoms are those that the goal decides, and no operator sets without knowing their value.
	atoms      []sas.Fact
	byVariable [][]int32
	// paired says that terms have two atoms. Single ones are tried first.
	paired bool
	// pivots holds equations by their last unknown.
	pivots map[int32]equation
	done   int // operators
	bytes  int64
	ticks  engine.Ticks
}

// given returns what the facts say of an atom.
func (p *parity) given(known []sas.Fact, atom sas.Fact) truth {
	excluded := func(value sas.Value) bool {
		p.ticks += int64(len(known))
		return slices.ContainsFunc(known, func(fact sas.Fact) bool { return p.mutex(fact, sas.Fact{Var: atom.Var, Value: value}) })
	}
	if excluded(atom.Value) {
		return fails
	}
	for value := range sas.Value(len(p.original.Source.Variables[atom.Var].Values)) {
		if value != atom.Value && !excluded(value) {
			return open
		}
	}
	return holds
}

// chooseAtoms takes one value of a binary variable, since the other says the same.
func (p *parity) chooseAtoms() {
	source, goal := p.original.Source, regroup.Goal(p.original.Task)
	values := make([][]sas.Fact, len(source.Variables))
	for v, variable := range source.Variables {
		for value := range variable.Values {
			atom := sas.Fact{Var: sas.Var(v), Value: sas.Value(value)}
			if !variable.Derived() && (value == 0 || len(variable.Values) > 2) && p.original.Lit(atom).Var() > 0 && p.given(goal, atom) != open {
				values[v] = append(values[v], atom)
			}
		}
	}
	var known []sas.Fact
	for _, index := range p.original.Kept {
		o := &source.Operators[index]
		known = o.AppendPrecondition(known[:0])
		for i, e := range o.Effects {
			if len(p.original.EffectConditions(o, i)) > 0 {
				values[e.Var] = nil
			} else if e.Old == sas.Any {
				values[e.Var] = slices.DeleteFunc(values[e.Var], func(atom sas.Fact) bool { return p.given(known, atom) == open })
			}
		}
		p.ticks += int64(len(known))
	}
	p.byVariable = make([][]int32, len(values))
	for _, atom := range slices.Concat(values...) {
		p.byVariable[atom.Var], p.atoms = append(p.byVariable[atom.Var], int32(len(p.atoms))), append(p.atoms, atom)
	}
}

func (p *parity) unknown(a, b int32) int32 {
	if !p.paired {
		return 1 + a
	}
	return 1 + max(a, b)*int32(len(p.atoms)) + min(a, b)
}

// appendTerms appends the terms that hold with some atoms and name one of them, beside others.
func (p *parity) appendTerms(e equation, atoms, others []int32) equation {
	for i, a := range atoms {
		if e = append(e, p.unknown(a, a)); p.paired {
			for _, b := range slices.Concat(atoms[:i], others) {
				e = append(e, p.unknown(a, b))
			}
		}
	}
	return e
}

// begin has the goal differ from the start.
func (p *parity) begin() (consistent bool) {
	var first, last []int32
	goal := regroup.Goal(p.original.Task)
	for i, atom := range p.atoms {
		if p.original.Holds(p.original.Initial, p.original.Lit(atom)) {
			first = append(first, int32(i))
		}
		if p.given(goal, atom) == holds {
			last = append(last, int32(i))
		}
	}
	p.pivots, p.done, p.bytes = map[int32]equation{}, 0, 0
	return p.add(p.appendTerms(p.appendTerms(equation{0}, first, nil), last, nil))
}

// keep has an operator keep the parity, whatever the atoms that it leaves open.
func (p *parity) keep(o *sas.Operator) (consistent bool) {
	known := o.AppendPrecondition(nil)
	var before, after, unchanged []int32
	for _, e := range o.Effects {
		for _, i := range p.byVariable[e.Var] {
			if p.given(known, p.atoms[i]) == holds {
				before = append(before, i)
			}
			if p.atoms[i].Value == e.New {
				after = append(after, i)
			}
		}
	}
	for i := int32(0); p.paired && int(i) < len(p.atoms); i++ {
		if slices.ContainsFunc(o.Effects, func(e sas.Effect) bool { return e.Var == p.atoms[i].Var }) {
			continue
		}
		switch p.given(known, p.atoms[i]) {
		case holds:
			unchanged = append(unchanged, i)
		case open:
			var e equation
			for _, a := range slices.Concat(before, after) {
				e = append(e, p.unknown(a, i))
			}
			if !p.add(e) {
				return false
			}
		}
	}
	return p.add(p.appendTerms(p.appendTerms(nil, before, unchanged), after, unchanged))
}

// add is Gaussian elimination. It takes unknowns in any order, and with repeats.
func (p *parity) add(unknowns equation) (consistent bool) {
	slices.Sort(unknowns)
	e, scratch := unknowns[:0], equation(nil)
	for _, u := range unknowns {
		if len(e) > 0 && e[len(e)-1] == u {
			e = e[:len(e)-1]
		} else {
			e = append(e, u)
		}
	}
	for len(e) > 0 && e[len(e)-1] != 0 {
		pivot, known := p.pivots[e[len(e)-1]]
		if p.ticks += int64(4 + (len(e)+len(pivot))/4); !known {
			p.pivots[e[len(e)-1]], p.bytes = slices.Clone(e), p.bytes+int64(64+4*len(e))
			return true
		}
		e, scratch = appendSum(scratch[:0], e, pivot), e
	}
	return len(e) == 0
}

func appendSum(sum, a, b equation) equation {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			sum, a = append(sum, a[0]), a[1:]
		case a[0] > b[0]:
			sum, b = append(sum, b[0]), b[1:]
		default:
			a, b = a[1:], b[1:]
		}
	}
	return append(append(sum, a...), b...)
}

// step implements [argument].
func (p *parity) step(context.Context) (result outcome) {
	var consistent bool
	switch p.ticks = 1; {
	case p.byVariable == nil:
		p.chooseAtoms()
		consistent = p.begin()
	case p.done == len(p.original.Kept):
		return outcome{ended: true, refuted: true, why: p.evidence()}
	default:
		consistent = p.keep(&p.original.Source.Operators[p.original.Kept[p.done]])
		p.done++
	}
	if !consistent && !p.paired && len(p.atoms) <= maxPairedAtoms {
		p.paired = true
		consistent = p.begin()
	}
	return outcome{ticks: p.ticks, ended: !consistent || p.bytes > p.budget}
}

// evidence solves the equations, with each free unknown 0.
func (p *parity) evidence() *engine.Evidence {
	write := func(_ context.Context, to io.Writer) error {
		var terms []int64
		odd, count := map[int32]bool{0: true}, int32(len(p.atoms))
		for a := range count {
			for b := range a + 1 {
				if a != b && !p.paired {
					continue
				}
				u, sum := p.unknown(a, b), false
				for _, other := range p.pivots[u] {
					sum = sum != odd[other]
				}
				if sum {
					odd[u], terms = true, append(terms, int64(p.original.Invariants.Atom(p.atoms[a])), int64(p.original.Invariants.Atom(p.atoms[b])))
				}
			}
		}
		w := newNumberWriter(to)
		w.put(int64(len(terms) / 2))
		w.put(terms...)
		return w.Flush()
	}
	return &engine.Evidence{Header: cert.Header{Claim: cert.Claim{Kind: cert.GoalUnreachable}}, Version2: always, Body: write}
}

func always() bool { return true }
