package cert

// This file executes operators on states. A state is the set of its atoms that
// the goal, a kept operator or an axiom reads, which decide all that can follow from it.

import (
	"encoding/binary"
	"slices"

	"github.com/strata-planner/strata/sas"
)

type space struct {
	*invariants
	kept  []int
	costs []int64 // by operator
	// bit is each atom's place in a state, which is a bit set. All that are not read
	// share place 0, which is never set.
	bit     []uint32
	start   []uint32 // each variable's first place, and then the number of places
	size    int      // of a state, in bytes
	setters [][]int  // by atom, the kept operators with an effect that sets it
	index   branch
	// executor is nil without axioms, and values is its scratch space.
	executor *sas.Executor
	values   sas.State
}

// A branch holds the operators whose precondition is the atoms on the way to it.
type branch struct {
	operators []int
	places    []uint32
	branches  []*branch
}

// newSpace strikes the ignored variables from the task's goal and preconditions, which
// loses no plan.
func newSpace(inv *invariants, kept []int, costs []int64, ignored []sas.Var) *space {
	s := &space{invariants: inv, costs: costs, bit: make([]uint32, len(inv.variable)), start: slices.Repeat([]uint32{1}, len(inv.init)+1), setters: make([][]int, len(inv.variable))}
	isIgnored := func(a Atom) bool { _, found := slices.BinarySearch(ignored, s.variable[a]); return found }
	read := s.newSet()
	s.goal = slices.DeleteFunc(s.goal, isIgnored)
	read.add(slices.Concat(s.goal, s.axiomsRead)...)
	for _, i := range kept {
		o := &s.operators[i]
		o.precondition = slices.DeleteFunc(o.precondition, isIgnored)
		read.add(o.precondition...)
		for _, e := range o.effects {
			read.add(e.conditions...)
		}
	}
	for a, v := range s.variable {
		if s.start[v+1] = max(s.start[v], s.start[v+1]); read.has(Atom(a)) {
			s.bit[a], s.start[v+1] = s.start[v+1], s.start[v+1]+1
		}
	}
	if s.size, s.kept = int(s.start[len(s.init)])/8+1, kept; len(ignored) > 0 {
		s.kept = s.distinct(kept)
	}
	for _, i := range s.kept {
		for _, e := range s.operators[i].effects {
			s.setters[e.sets] = append(s.setters[e.sets], i)
		}
		// An atom that is false at first mostly stays so, and cuts most off.
		usual := slices.DeleteFunc(slices.Clone(s.operators[i].precondition), func(a Atom) bool { return !s.initially(a) })
		s.insert(append(slices.DeleteFunc(slices.Clone(s.operators[i].precondition), s.initially), usual...), i)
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
			if v := s.variable[e.sets]; s.start[v] < s.start[v+1] {
				key = binary.AppendUvarint(appendAtoms(key, e.conditions), uint64(e.sets))
			}
		}
		before := len(seen)
		seen[string(key)] = true
		return len(seen) == before
	})
}

func (s *space) insert(precondition []Atom, operator int) {
	b := &s.index
	for _, a := range precondition {
		at, found := slices.BinarySearch(b.places, s.bit[a])
		if !found {
			b.places, b.branches = slices.Insert(b.places, at, s.bit[a]), slices.Insert(b.branches, at, &branch{})
		}
		b = b.branches[at]
	}
	b.operators = append(b.operators, operator)
}

// applicable appends the kept operators below the branch that apply in a state.
func (b *branch) applicable(operators []int, in []byte) []int {
	operators = append(operators, b.operators...)
	for i, place := range b.places {
		if in[place/8]>>(place%8)&1 == 1 {
			operators = b.branches[i].applicable(operators, in)
		}
	}
	return operators
}

func (s *space) holds(in []byte, a Atom) bool { return in[s.bit[a]/8]>>(s.bit[a]%8)&1 == 1 }

func (s *space) holdAll(in []byte, atoms []Atom) bool {
	return !slices.ContainsFunc(atoms, func(a Atom) bool { return !s.holds(in, a) })
}

func (s *space) set(bits []byte, value Atom) {
	for place, end := s.start[s.variable[value]], s.start[s.variable[value]+1]; place < end; place++ {
		bits[place/8] &^= 1 << (place % 8)
	}
	bits[s.bit[value]/8] |= byte(min(s.bit[value], 1)) << (s.bit[value] % 8)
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
	if s.executor == nil {
		return
	}
	for v := range s.values {
		for s.values[v] = sas.Value(s.first[v+1]-s.first[v]) - 1; s.values[v] != sas.Any && !s.holds(bits, s.first[v]+Atom(s.values[v])); {
			s.values[v]--
		}
	}
	s.executor.Derive(s.values)
	for v, value := range s.values {
		if s.derived(s.first[v]) {
			s.set(bits, s.first[v]+Atom(value))
		}
	}
}

// landmark returns the kept operators that enter a zone: they have an effect
// that sets one of its atoms, and needs none.
func (s *space) landmark(zone []Atom) (operators []int) {
	in := s.newSet()
	in.add(zone...)
	for _, a := range zone {
		enters := func(e effect) bool { return e.sets == a && !slices.ContainsFunc(e.conditions, in.has) }
		for _, i := range s.setters[a] {
			if o := &s.operators[i]; !slices.ContainsFunc(o.precondition, in.has) && slices.ContainsFunc(o.effects, enters) {
				operators = append(operators, i)
			}
		}
	}
	slices.Sort(operators)
	return slices.Compact(operators)
}
