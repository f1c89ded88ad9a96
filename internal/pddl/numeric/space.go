package numeric

import (
	"github.com/strata-planner/strata/internal/pddl/datalog"
	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/prop"
)

// A Space is a state registry with one state at hand, which operators change in place.
type Space struct {
	*Task
	// CutOff says that a number was too long, so that some states may be missing.
	CutOff bool

	meter   *meter.Meter
	truth   []bool // for each atom of the skeleton
	values  []exact.Number
	derived bool // the derived atoms are up to date

	basic   []prop.Atom
	states  datalog.Relation
	packed  []int32
	codes   map[exact.Number]int32 // of the values that are not small and whole
	numbers []exact.Number
	fired   []prop.Lit
	results []result
}

type result struct {
	fluent int32
	value  exact.Number
}

// NewSpace has the initial state at hand.
func (t *Task) NewSpace(m *meter.Meter) *Space {
	s := &Space{Task: t, meter: m, truth: make([]bool, len(t.Skeleton.Atoms)), codes: map[exact.Number]int32{}}
	for _, a := range t.Atoms {
		if !t.Derived(a) && t.ComparisonOf(a) == nil {
			s.basic, s.truth[a] = append(s.basic, a), t.Skeleton.Atoms[a].Initially
		}
	}
	for _, f := range t.Fluents {
		s.values = append(s.values, f.Initial)
	}
	s.states.Arity = len(t.Fluents) + len(s.basic)/32 + 1
	s.packed = make([]int32, s.states.Arity)
	return s
}

// Value implements [Reader].
func (s *Space) Value(fluent int32) exact.Number { return s.values[fluent] }

// Holds implements [Reader].
func (s *Space) Holds(l prop.Lit) bool {
	a := l.Atom()
	if index := s.comparisonOf[a]; index >= 0 {
		c := &s.Comparisons[index]
		return c.Admits(s.Difference(c))
	}
	if !s.derived && s.Derived(a) {
		s.derive()
	}
	return s.truth[a] != l.Negative()
}

// Difference evaluates that of a comparison.
func (s *Space) Difference(c *Comparison) exact.Number {
	s.meter.Steps(4)
	difference := c.Difference.Evaluate(s)
	s.CutOff = s.CutOff || difference == exact.TooLong
	return difference
}

func (s *Space) derive() {
	s.derived = true
	for _, axiom := range s.Axioms {
		s.truth[axiom.Lit.Atom()] = false
	}
	layer := func(axiom Effect) int32 { return s.Skeleton.Atoms[axiom.Lit.Atom()].Layer }
	for rest := s.Axioms; len(rest) > 0; {
		size, grown := 0, false
		for ; size < len(rest) && layer(rest[size]) == layer(rest[0]); size++ {
			if head := rest[size].Lit.Atom(); !s.truth[head] && AllHold(s, rest[size].Condition) {
				s.truth[head], grown = true, true
			}
		}
		if s.meter.Steps(size); !grown {
			rest = rest[size:]
		}
	}
}

// Apply takes an operator if it is applicable, and else leaves the state as it is.
func (s *Space) Apply(o *Operator) bool {
	if s.meter.Step(); !AllHold(s, o.Precondition) {
		return false
	}
	s.meter.Steps(len(o.Effects) + 4*len(o.Assignments))
	s.fired, s.results = s.fired[:0], s.results[:0]
	for i := range o.Assignments {
		switch value, outcome := o.Assignments[i].Result(s); {
		case outcome == Fails:
			return false
		case value == exact.TooLong:
			s.CutOff = true
			return false
		case outcome == Sets:
			s.results = append(s.results, result{o.Assignments[i].Fluent, value})
		}
	}
	for _, e := range o.Effects {
		if AllHold(s, e.Condition) {
			s.fired = append(s.fired, e.Lit)
		}
	}
	for _, adds := range [...]bool{false, true} {
		for _, l := range s.fired {
			if l.Negative() != adds {
				s.truth[l.Atom()] = adds
			}
		}
	}
	for _, r := range s.results {
		s.values[r.fluent] = r.value
	}
	s.derived = false
	return true
}

// Len returns the number of stored states.
func (s *Space) Len() int { return s.states.Count }

// Bytes returns about how much memory they take.
func (s *Space) Bytes() int64 {
	const perState, perNumber = 16, 100
	return 4*int64(cap(s.states.Objects)) + perState*int64(s.Len()) + perNumber*int64(len(s.numbers))
}

// Store returns the number of the state at hand, which counts from 0 in the order of arrival.
func (s *Space) Store() (id int32, isNew bool) {
	const small = 1 << 30
	s.meter.Steps(16 + len(s.values) + len(s.basic)/4)
	for f, value := range s.values {
		if n, isWhole := value.Whole(); isWhole && -small < n && n < small {
			s.packed[f] = int32(n) << 1
			continue
		}
		code, known := s.codes[value]
		if !known {
			code, s.numbers = int32(len(s.numbers))<<1|1, append(s.numbers, value)
			s.codes[value] = code
		}
		s.packed[f] = code
	}
	bits := s.packed[len(s.values):]
	clear(bits)
	for i, a := range s.basic {
		if s.truth[a] {
			bits[i>>5] |= 1 << (i & 31)
		}
	}
	return s.states.Intern(s.packed)
}

// Packed returns a stored state. It starts with a code for each fluent's value.
func (s *Space) Packed(id int32) []int32 { return s.states.At(int(id)) }

// Load puts a stored state at hand.
func (s *Space) Load(id int32) {
	s.meter.Steps(4 + len(s.values)/2 + len(s.basic)/4)
	packed := s.Packed(id)
	for f := range s.values {
		if code := packed[f]; code&1 == 0 {
			s.values[f] = exact.Int(int64(code >> 1))
		} else {
			s.values[f] = s.numbers[code>>1]
		}
	}
	bits := packed[len(s.values):]
	for i, a := range s.basic {
		s.truth[a] = bits[i>>5]>>(i&31)&1 != 0
	}
	s.derived = false
}

// EachSuccessor has each successor of a stored state at hand in turn, until visit is false.
func (s *Space) EachSuccessor(id int32, visit func(operator int32, cost exact.Number) bool) {
	s.Load(id)
	s.meter.Steps(len(s.Operators))
	for i := range s.Operators {
		if o := &s.Operators[i]; AllHold(s, o.Precondition) {
			if cost := o.CostIn(s); !s.Apply(o) {
				continue
			} else if !visit(int32(i), cost) {
				return
			}
			s.Load(id)
		}
	}
}
