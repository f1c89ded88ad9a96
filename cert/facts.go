package cert

// This file proves the facts that a certificate lists. The invariants are
// proved together by induction: they hold initially, and no operator leads
// from a state where all of them hold to a state where one does not.

import (
	"fmt"
	"math/bits"
	"slices"
)

// Facts are what an untrusted analysis found out about a task. Each list of
// numbers ascends strictly.
type Facts struct {
	// Never lists atoms that hold in no reachable state.
	Never []Atom `json:"never,omitempty"`
	// Mutexes lists groups of atoms of which no reachable state holds two.
	Mutexes [][]Atom `json:"mutexes,omitempty"`
	// Omitted lists operators that no shortest plan needs: the invariants
	// contradict their precondition, or they set nothing that the goal or an
	// operator that is not omitted asks for.
	Omitted []int `json:"omitted,omitempty"`
}

// An atomSet is a bit set. The empty set may be nil.
type atomSet []uint64

func (s atomSet) has(a Atom) bool { return s != nil && s[a/64]>>(a%64)&1 == 1 }
func (t *task) newSet() atomSet   { return make(atomSet, len(t.variable)/64+1) }

func (s atomSet) add(atoms ...Atom) {
	for _, a := range atoms {
		s[a/64] |= 1 << (a % 64)
	}
}

type invariants struct {
	*task
	never atomSet
	mutex []atomSet // for each atom, those that share a group with it
}

// keep proves the facts, and also returns the operators that they do not omit.
func (t *task) keep(facts Facts) (inv *invariants, kept []int, err error) {
	if inv, err = t.prove(facts); err == nil {
		kept, err = inv.omit(facts.Omitted)
	}
	return inv, kept, err
}

// prove checks the invariants among the facts.
func (t *task) prove(facts Facts) (*invariants, error) {
	inv, err := t.assume(facts)
	if err != nil {
		return nil, err
	}
	scratch := t.newSet()
	for i := range t.operators {
		if err := inv.keptBy(&t.operators[i], scratch); err != nil {
			return nil, fmt.Errorf("invariant not proved: (%s) %w", t.source.Operators[i].Name, err)
		}
	}
	return inv, nil
}

// assume indexes the invariants, and checks that they hold initially.
func (t *task) assume(facts Facts) (*invariants, error) {
	for _, atoms := range append([][]Atom{facts.Never}, facts.Mutexes...) {
		for i, a := range atoms {
			if a < 0 || int(a) >= len(t.variable) || i > 0 && a <= atoms[i-1] {
				return nil, fmt.Errorf("an invariant lists atom %d out of range or out of order", a)
			} else if t.derived(a) {
				return nil, fmt.Errorf("an invariant lists %s, which is derived", t.name(a))
			}
		}
	}
	inv := &invariants{t, t.newSet(), make([]atomSet, len(t.variable))}
	for _, a := range facts.Never {
		if t.initially(a) {
			return nil, fmt.Errorf("false invariant: %s holds initially", t.name(a))
		}
	}
	inv.never.add(facts.Never...)
	for _, group := range facts.Mutexes {
		for _, a := range group {
			if inv.mutex[a] == nil {
				inv.mutex[a] = t.newSet()
			}
			for _, b := range group {
				if a != b && t.initially(a) && t.initially(b) {
					return nil, fmt.Errorf("false invariant: both %s and %s hold initially", t.name(a), t.name(b))
				} else if a != b {
					inv.mutex[a].add(b)
				}
			}
		}
	}
	return inv, nil
}

// excludes reports whether the invariants rule out a where the known atoms hold.
func (inv *invariants) excludes(known []Atom, a Atom) bool {
	return inv.never.has(a) || slices.ContainsFunc(known, func(k Atom) bool { return inv.rivals(k, a) || inv.mutex[k].has(a) })
}

func (inv *invariants) contradict(atoms []Atom) bool {
	return slices.ContainsFunc(atoms, func(a Atom) bool { return inv.excludes(atoms, a) })
}

// keptBy is the step of the induction. An invariant only forbids atoms, so to
// break it some effect must set one of its atoms.
func (inv *invariants) keptBy(o *operator, partners atomSet) error {
	if inv.contradict(o.precondition) {
		return nil
	}
	for _, e := range o.effects {
		known := slices.Concat(o.precondition, e.conditions)
		if len(e.conditions) > 0 && inv.contradict(known) {
			continue
		}
		if inv.never.has(e.sets) && inv.mayHoldAfter(o, known, e.sets) {
			return fmt.Errorf("may reach %s", inv.name(e.sets))
		}
		for _, b := range inv.suspects(o, known, e.sets, partners) {
			if inv.mayHoldAfter(o, known, b) && inv.mayHoldAfter(o, known, e.sets) {
				return fmt.Errorf("may reach both %s and %s", inv.name(e.sets), inv.name(b))
			}
		}
	}
	return nil
}

// suspects returns the atoms that are mutex with a. For speed, it leaves out
// those for which mayHoldAfter is plainly false: the ones that a known atom
// excludes and that the operator does not set.
func (inv *invariants) suspects(o *operator, known []Atom, a Atom, scratch atomSet) (atoms []Atom) {
	if inv.mutex[a] == nil {
		return nil
	}
	copy(scratch, inv.mutex[a])
	for _, k := range known {
		for i, word := range inv.mutex[k] {
			scratch[i] &^= word
		}
	}
	for _, e := range o.effects {
		if inv.mutex[a].has(e.sets) {
			scratch.add(e.sets)
		}
	}
	for i, word := range scratch {
		for ; word != 0; word &= word - 1 {
			atoms = append(atoms, Atom(64*i+bits.TrailingZeros64(word)))
		}
	}
	return atoms
}

// mayHoldAfter is false only if a is false after the operator, from every state
// in which the invariants and the known atoms hold.
func (inv *invariants) mayHoldAfter(o *operator, known []Atom, a Atom) bool {
	// survives reports whether a state with the given atoms may escape all the
	// effects, that is, whether none of those that undo a is sure to fire.
	survives := func(atoms []Atom, effects []effect) bool {
		unknown := func(c Atom) bool { return !slices.Contains(atoms, c) }
		return !slices.ContainsFunc(effects, func(e effect) bool { return e.sets != a && !slices.ContainsFunc(e.conditions, unknown) })
	}
	effects := inv.effectsOn(o.effects, inv.variable[a])
	for i, e := range effects {
		if e.sets == a {
			if fires := slices.Concat(known, e.conditions); !inv.contradict(fires) && survives(fires, effects[i+1:]) {
				return true
			}
		}
	}
	return !inv.excludes(known, a) && survives(append(slices.Clip(known), a), effects)
}

// omit returns the other operators, if dropping the omitted ones from any plan
// leaves a plan. Each needed atom then holds at least whenever it did before. A
// condition of an effect or an axiom needs all values of its variable, so that the same fire.
func (inv *invariants) omit(omitted []int) (kept []int, err error) {
	needed := inv.newSet()
	needed.add(inv.goal...)
	needVariables := func(conditions []Atom) {
		for _, c := range conditions {
			for a := inv.first[inv.variable[c]]; a < inv.first[inv.variable[c]+1]; a++ {
				needed.add(a)
			}
		}
	}
	needVariables(inv.axiomsRead)
	rest := omitted
	for i, o := range inv.operators {
		if len(rest) > 0 && rest[0] == i {
			rest = rest[1:]
			continue
		}
		kept = append(kept, i)
		needed.add(o.precondition...)
		for _, e := range o.effects {
			needVariables(e.conditions)
		}
	}
	if len(rest) > 0 {
		return nil, fmt.Errorf("omitted operator %d is out of range or out of order", rest[0])
	}
	for _, i := range omitted {
		o := &inv.operators[i]
		useful := slices.IndexFunc(o.effects, func(e effect) bool {
			return needed.has(e.sets) && (inv.version < 2 || !slices.Contains(o.precondition, e.sets))
		})
		if useful >= 0 && !inv.contradict(o.precondition) {
			return nil, fmt.Errorf("(%s) is omitted, but may be needed for %s", inv.source.Operators[i].Name, inv.name(o.effects[useful].sets))
		}
	}
	return kept, nil
}
