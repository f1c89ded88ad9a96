package cdcl

import "github.com/strata-planner/strata/sat"

// An ID names a clause in a proof. What a derivation rests on is named so that the same
// hints, moved on in time, prove a shifted lemma.
type ID uint64

// A Kind says which method of an ID tells its clause.
type Kind uint8

// The kinds of an ID.
const (
	Stored Kind = iota // an added clause or a lemma
	Unit               // a value of level 0
	Short              // a clause of the layer with one or two literals
	Long               // a longer one
)

// FirstLemma is the id of the first derived clause. Added clauses are numbered
// from 1, in the order of the calls to Add.
const FirstLemma ID = 1 << 32

// Below its kind, an ID has two numbers.
const (
	idKindShift = 62
	halfBits    = 31
	laterShift  = 33 // of a Stored id: how many time points the clause has moved on
)

func newID(kind Kind, high, low uint32) ID {
	return ID(kind)<<idKindShift | ID(high)<<halfBits | ID(low)
}

func (id ID) halves() (high, low uint32) {
	const mask = 1<<halfBits - 1
	return uint32(id >> halfBits & mask), uint32(id & mask)
}

// Kind returns the id's.
func (id ID) Kind() Kind { return Kind(id >> idKindShift) }

// Stored returns a clause, and how many time points later it is meant.
func (id ID) Stored() (clause ID, later int) { return id & (1<<laterShift - 1), int(id >> laterShift) }

// Literals returns those of a Short clause, or twice that of a unit.
func (id ID) Literals() (a, b sat.Lit) {
	high, low := id.halves()
	return sat.Lit(high), sat.Lit(low)
}

// Long returns a clause's index among the layer's long ones, and its time point.
func (id ID) Long() (index, time int) {
	high, low := id.halves()
	return int(high), int(low)
}

func unitID(lit sat.Lit) ID { return newID(Unit, uint32(lit), uint32(lit)) }

func shortID(a, b sat.Lit) ID { return newID(Short, uint32(a), uint32(b)) }

func (s *Solver) idOf(clause antecedent) ID {
	switch ref := clause.ref; {
	case ref < longInLayer:
		return s.clauses.id(ref)
	case ref < implyingInLayer:
		return newID(Long, uint32(ref-longInLayer), uint32((clause.offset+s.layers.stride)/s.layers.stride))
	case ref < notInArena:
		return shortID(clause.offset, s.trueLiteral(sat.Var(ref-implyingInLayer)))
	}
	return shortID(clause.lits[0], clause.lits[1])
}
