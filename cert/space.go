package cert

// This file executes operators on states. A state is the set of its atoms that
// the goal or a kept operator reads, which decide all that can follow from it.

import "slices"

// A state is a bit set, held in a string so that it can key a map.
type state = string

type space struct {
	*task
	// bit is each atom's place in a state. All that are not read share place 0,
	// which is never set.
	bit     []int32
	size    int      // of a state, in bytes
	read    [][]Atom // by variable
	setters [][]setter
	index   branch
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

func newSpace(t *task, kept []int) *space {
	s := &space{task: t, bit: make([]int32, len(t.variable)), read: make([][]Atom, len(t.init)), setters: make([][]setter, len(t.variable))}
	var bits int32
	place := func(atoms []Atom) {
		for _, a := range atoms {
			if s.bit[a] == 0 {
				bits++
				s.bit[a], s.read[t.variable[a]] = bits, append(s.read[t.variable[a]], a)
			}
		}
	}
	place(t.goal)
	for _, i := range kept {
		place(t.operators[i].precondition)
		for _, e := range t.operators[i].effects {
			place(e.conditions)
			s.setters[e.sets] = append(s.setters[e.sets], setter{i, e.conditions})
		}
		s.index.insert(t.operators[i].precondition, i)
	}
	s.size = int(bits)/8 + 1
	return s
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
func (s *space) applicable(operators []int, b *branch, in state) []int {
	operators = append(operators, b.operators...)
	for i, a := range b.atoms {
		if s.holds(in, a) {
			operators = s.applicable(operators, b.branches[i], in)
		}
	}
	return operators
}

func (s *space) holds(in state, a Atom) bool { return in[s.bit[a]>>3]>>(s.bit[a]&7)&1 == 1 }

func (s *space) holdAll(in state, atoms []Atom) bool {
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
	return state(bits)
}

// apply overwrites next with the state after an operator.
func (s *space) apply(next []byte, old state, operator int) {
	copy(next, old)
	for _, e := range s.operators[operator].effects {
		if s.holdAll(old, e.conditions) {
			s.set(next, e.sets)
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
