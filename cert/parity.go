package cert

// This file checks a parity argument. A term is a pair of atoms, and a state is odd
// if an odd number of the terms hold in it. If no operator changes that, and the goal
// differs in it from the initial state, there is no plan.

import (
	"errors"
	"fmt"
	"slices"
)

// maxTerms keeps a small file from inflating into a large allocation.
const maxTerms = 1 << 22

// What is known of an atom or a term is one of these, or else the atom that it equals.
const (
	isFalse Atom = -1 - iota
	isTrue
	unknown
)

// A parity is a sum modulo 2: the set of what was added an odd number of times.
type parity map[Atom]bool

func (p parity) add(a Atom) {
	if p[a] && a != unknown || a == isFalse {
		delete(p, a)
	} else {
		p[a] = true
	}
}

func both(a, b Atom) Atom {
	switch {
	case a == isFalse || b == isFalse:
		return isFalse
	case a == isTrue || a == b:
		return b
	case b == isTrue:
		return a
	}
	return unknown
}

// given returns what is known of each atom where some hold.
func (inv *invariants) given(known []Atom) func(Atom) Atom {
	return func(a Atom) Atom {
		if inv.excludes(known, a) {
			return isFalse
		}
		for b := inv.first[inv.variable[a]]; b < inv.first[inv.variable[a]+1]; b++ {
			if b != a && !inv.excludes(known, b) {
				return a
			}
		}
		return isTrue
	}
}

func (inv *invariants) checkParity(kept []int, proof *body, count int64) error {
	sum, inGoal := parity{}, inv.given(inv.goal)
	terms := make([][][2]Atom, len(inv.init)) // by each of their variables
	for range count {
		a, b := Atom(proof.number("a term", 0, int64(len(inv.variable))-1)), Atom(proof.number("a term", 0, int64(len(inv.variable))-1))
		if proof.err != nil {
			return proof.err
		} else if inv.derived(a) || inv.derived(b) {
			return errors.New("a term holds a derived atom")
		}
		for _, v := range slices.Compact([]int{int(inv.variable[a]), int(inv.variable[b])}) {
			terms[v] = append(terms[v], [2]Atom{a, b})
		}
		if sum.add(both(inGoal(a), inGoal(b))); inv.initially(a) && inv.initially(b) {
			sum.add(isTrue)
		}
	}
	if len(sum) != 1 || !sum[isTrue] {
		return errors.New("the goal may have the parity of the initial state")
	}
	for _, i := range kept {
		if !inv.keepsParity(&inv.operators[i], terms) {
			return fmt.Errorf("(%s) may change the parity", inv.source.Operators[i].Name)
		}
	}
	return nil
}

func (inv *invariants) keepsParity(o *operator, terms [][][2]Atom) bool {
	change, before := parity{}, inv.given(o.precondition)
	after := func(a Atom) Atom {
		if effects := inv.effectsOn(o.effects, inv.variable[a]); len(effects) == 0 {
			return before(a)
		} else if effects[0].sets == a {
			return isTrue
		}
		return isFalse
	}
	for _, e := range o.effects {
		v := inv.variable[e.sets]
		if len(e.conditions) > 0 && len(terms[v]) > 0 {
			return false
		}
		for _, term := range terms[v] {
			// A term on two of the variables counts at the first.
			if first := inv.variable[min(term[0], term[1])]; first == v || len(inv.effectsOn(o.effects, first)) == 0 {
				change.add(both(before(term[0]), before(term[1])))
				change.add(both(after(term[0]), after(term[1])))
			}
		}
	}
	return len(change) == 0
}
