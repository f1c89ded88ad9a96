package mutex

import (
	"github.com/strata-planner/strata/internal/pddl/datalog"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

const maxSelectors = 7

// A shape is a predicate with the argument positions that select an atom's group.
type shape struct {
	predicate int32
	selectors uint8
	positions [maxSelectors]uint8
}

func (s shape) with(position int) shape {
	s.positions[s.selectors] = uint8(position)
	s.selectors++
	return s
}

// key writes the selecting arguments into buffer.
func (s shape) key(args []syntax.Object, buffer *[maxSelectors]syntax.Object) []syntax.Object {
	for i, position := range s.positions[:s.selectors] {
		buffer[i] = args[position]
	}
	return buffer[:s.selectors]
}

// A part is one predicate's share in a candidate.
type part struct {
	shape
	hash   uint64
	groups []int32 // for each atom of the predicate; made on first use
	proved bool    // some invariant has this part
}

type partTable struct {
	byShape map[shape]*part
	keys    [maxSelectors + 1]datalog.Relation // a group's number is the row of its key
}

func (s *search) part(form shape) *part {
	if s.parts.byShape == nil {
		s.parts.byShape = map[shape]*part{}
	}
	p := s.parts.byShape[form]
	if p == nil {
		// Any well-mixed function will do: a collision only loses a candidate.
		hash := uint64(len(s.parts.byShape)+1) * 0x9e3779b97f4a7c15
		hash = (hash ^ hash>>31) * 0xbf58476d1ce4e5b9
		p = &part{shape: form, hash: hash ^ hash>>29}
		s.parts.byShape[form] = p
	}
	return p
}

func (s *search) groupsOf(p *part) []int32 {
	if p.groups != nil {
		return p.groups
	}
	atoms, keys := &s.Predicates[p.predicate], &s.parts.keys[p.selectors]
	keys.Arity, p.groups = int(p.selectors), make([]int32, atoms.Count)
	var buffer [maxSelectors]syntax.Object
	for row := range p.groups {
		s.meter.Step()
		key := p.key(atoms.At(row), &buffer)
		if p.groups[row] = keys.Find(key); p.groups[row] < 0 {
			p.groups[row] = int32(keys.Count)
			keys.Add(key)
		}
	}
	s.effort -= atoms.Count
	if missing := keys.Count - len(s.counts); missing > 0 {
		s.counts = append(s.counts, make([]int32, missing)...)
	}
	return p.groups
}
