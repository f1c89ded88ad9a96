package replay

import (
	"encoding/binary"

	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// An atom is a ground atom that has been true, or a derived one that was asked for.
type atom struct {
	id        int
	predicate int
	args      []syntax.Object
	holds     bool

	// For a derived atom:
	version int     // of the state that holds is about
	queued  bool    // its rules are yet to be tried
	readers []*atom // to try again if it turns out true
}

// A column picks the atoms of a predicate that have an object at a position,
// or all of them for position -1.
type column struct {
	predicate, position int
	object              syntax.Object
}

// A store finds atoms by their arguments.
type store struct {
	atoms   map[string]*atom
	ofKind  [][]*atom // for each predicate
	indexed []int     // how many of those are in columns
	columns map[column][]*atom
	key     []byte
}

func (s *store) keyOf(symbol int, args []syntax.Object) []byte {
	s.key = binary.AppendUvarint(s.key[:0], uint64(symbol))
	for _, o := range args {
		s.key = binary.AppendUvarint(s.key, uint64(o))
	}
	return s.key
}

// find returns nil for an atom that is not stored.
func (s *store) find(predicate int, args []syntax.Object) *atom {
	return s.atoms[string(s.keyOf(predicate, args))]
}

func (s *store) findOrAdd(predicate int, args []syntax.Object) *atom {
	a := s.find(predicate, args)
	if a == nil {
		a = &atom{id: len(s.atoms), predicate: predicate, args: append([]syntax.Object(nil), args...)}
		s.atoms[string(s.key)] = a
		s.ofKind[predicate] = append(s.ofKind[predicate], a)
	}
	return a
}

// in returns the stored atoms in the column, whether they hold or not.
func (s *store) in(c column) []*atom {
	all := s.ofKind[c.predicate]
	if c.position < 0 {
		return all
	}
	for _, a := range all[s.indexed[c.predicate]:] {
		for position, o := range a.args {
			at := column{c.predicate, position, o}
			s.columns[at] = append(s.columns[at], a)
		}
	}
	s.indexed[c.predicate] = len(all)
	return s.columns[c]
}
