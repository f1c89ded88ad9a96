package cert

// This file executes operators on states. A state is the set of its atoms that
// the goal, a kept operator or an axiom reads, which decide all that can follow from it.

import (
	"encoding/binary"
	"slices"

	"github.com/strata-planner/strata/sas"
)

// A state is a bit set, held in a string so that it can key a map.
type state = string

type space struct {
	*invariants
	kept  []int
	costs []int64 // by operator
	// bit is each atom's place in a state. All that are not read share place 0,
	// which is never set.
	bit     []int32
	size    int      // of a state, in bytes
	read    [][]Atom // by variable
	setters [][]setter
	index   branch
	// executor is nil without axioms, and values is its scratch space.
	executor *sas.Executor
	values   sas.State
}

// A setter is an effect of a kept operator.
type setter struct {
	operator   int
	conditions []Atom
}

// A branch holds the operators whose precondition is the atoms on the way to it.
type branch struct {
	operators []int
	atoms     []Atom
	branches  []*branch
}

// newSpace strikes the ignored variables from the task's goal and preconditions, which
// loses no plan.
func newSpace(inv *invariants, kept []int, costs []int64, ignored []sas.Var) *space {
	s := &space{invariants: inv, costs: costs, bit: make([]int32, len(inv.variable)), read: make([][]Atom, len(inv.init)), setters: make([][]setter, len(inv.variable))}
	isIgnored := func(a Atom) bool { _, found := slices.BinarySearch(ignored, s.variable[a]); return found }
	var bits int32
	place := func(atoms []Atom) []Atom {
		for _, a := range atoms {
			if s.bit[a] == 0 {
				bits++
				s.bit[a], s.read[s.variable[a]] = bits, append(s.read[s.variable[a]], a)
			}
		}
		return atoms
	}
	s.goal = place(slices.DeleteFunc(s.goal, isIgnored))
	place(s.axiomsRead)
	for _, i := range kept {
		o := &s.operators[i]
		o.precondition = place(slices.DeleteFunc(o.precondition, isIgnored))
		for _, e := range o.effects {
			place(e.conditions)
		}
	}
	if s.size, s.kept = int(bits)/8+1, kept; len(ignored) > 0 {
		s.kept = s.distinct(kept)
	}
	for _, i := range s.kept {
		for _, e := range s.operators[i].effects {
			s.setters[e.sets] = append(s.setters[e.sets], setter{i, e.conditions})
		}
		// An atom that is false at first mostly stays so, and cuts most off.
		usual := slices.DeleteFunc(slices.Clone(s.operators[i].precondition), func(a Atom) bool { return !s.initially(a) })
		s.index.insert(append(slices.DeleteFunc(slices.Clone(s.operators[i].precondition), s.initially), usual...), i)
	}
	if len(s.source.Axioms) > 0 {
		s.executor, s.values = sas.NewExecutor(s.source), make(sas.State, len(s.init))
	}
	return s
}

// distinct keeps one of the operators that cost the same and do the same to a state.
func (s *space) distinct(operators []int) []int {
	seen := map[string]bool{}
	var key []byte
	return slices.DeleteFunc(operators, func(i int) bool {
		key = appendAtoms(binary.AppendVarint(key[:0], s.costs[i]), s.operators[i].precondition)
		for _, e := range s.operators[i].effects {
			if len(s.read[s.variable[e.sets]]) > 0 {
				key = binary.AppendUvarint(appendAtoms(key, e.conditions), uint64(e.sets))
			}
		}
		before := len(seen)
		seen[string(key)] = true
		return len(seen) == before
	})
}

func (b *branch) insert(precondition []Atom, operator int) {
	for _, a := range precondition {
		at, found := slices.BinarySearch(b.atoms, a)
		if !found {
			b.atoms, b.branches = slices.Insert(b.atoms, at, a), slices.Insert(b.branches, at, &branch{})
		}
		b = b.branches[at]
	}
	b.operators = append(b.operators, operator)
}

// applicable appends the kept operators below the branch that apply in a state.
func (s *space) applicable(operators []int, b *branch, in []byte) []int {
	operators = append(operators, b.operators...)
	for i, a := range b.atoms {
		if s.holds(in, a) {
			operators = s.applicable(operators, b.branches[i], in)
		}
	}
	return operators
}

func (s *space) holds(in []byte, a Atom) bool { return in[s.bit[a]>>3]>>(s.bit[a]&7)&1 == 1 }

func (s *space) holdAll(in []byte, atoms []Atom) bool {
	return !slices.ContainsFunc(atoms, func(a Atom) bool { return !s.holds(in, a) })
}

func (s *space) set(bits []byte, value Atom) {
	for _, a := range s.read[s.variable[value]] {
		if bits[s.bit[a]>>3] &^= 1 << (s.bit[a] & 7); a == value {
			bits[s.bit[a]>>3] |= 1 << (s.bit[a] & 7)
		}
	}
}

func (s *space) initial() state {
	bits := make([]byte, s.size)
	for _, a := range s.init {
		s.set(bits, a)
	}
	s.derive(bits)
	return state(bits)
}

// apply overwrites next with the state after an operator.
func (s *space) apply(next []byte, old []byte, operator int) {
	copy(next, old)
	for _, e := range s.operators[operator].effects {
		if s.holdAll(old, e.conditions) {
			s.set(next, e.sets)
		}
	}
	s.derive(next)
}

// derive recomputes the derived atoms. No axiom asks for a value that is not read.
func (s *space) derive(bits []byte) {
	for v := range s.values {
		s.values[v] = sas.Any
		if at := slices.IndexFunc(s.read[v], func(a Atom) bool { return s.holds(bits, a) }); at >= 0 {
			s.values[v] = sas.Value(s.read[v][at] - s.first[v])
		}
	}
	if s.executor != nil {
		s.executor.Derive(s.values)
	}
	for v, value := range s.values {
		if s.derived(s.first[v]) {
			s.set(bits, s.first[v]+Atom(value))
		}
	}
}

// landmark returns the kept operators that enter a zone: they have an effect
// that sets one of its atoms, and needs none. The zone is ascending.
func (s *space) landmark(zone []Atom) (operators []int) {
	inZone := func(a Atom) bool { _, found := slices.BinarySearch(zone, a); return found }
	for _, a := range zone {
		for _, e := range s.setters[a] {
			if !slices.ContainsFunc(s.operators[e.operator].precondition, inZone) && !slices.ContainsFunc(e.conditions, inZone) {
				operators = append(operators, e.operator)
			}
		}
	}
	slices.Sort(operators)
	return slices.Compact(operators)
}
