// Package cdcl is conflict-driven clause learning (Marques-Silva and Sakallah, 1999;
// Eén and Sörensson, 2003): Strata's own incremental SAT solver.
//
// Beyond [sat.Solver] it offers what a planner needs: constraints that repeat
// in time are stored once ([NewLayered]), the caller can steer decisions
// ([Decider]), and every lemma can be logged with its LRAT hints ([Tracer]).
package cdcl

import (
	"slices"

	"github.com/strata-planner/strata/sat"
)

// A Truth is the value of a literal under a partial assignment.
type Truth int8

// The values of a literal.
const (
	False      Truth = -1
	Unassigned Truth = 0
	True       Truth = 1
)

// assignment says when and why a variable got its value.
type assignment struct {
	level  int32
	reason reason
}

// A Solver implements [sat.Solver]. Level 0 holds what follows from the clauses,
// level 1 all the assumptions, and each later level one decision.
type Solver struct {
	values      []Truth      // by literal
	assignments []assignment // by variable
	trail       []sat.Lit
	levelStarts []int // where each level above 0 starts on the trail
	propagated  int   // how much of the trail has been propagated
	refuted     bool  // the clauses have no model

	assumptions []sat.Lit
	failed      []sat.Lit
	conflicts   int64

	clauses     arena
	watches     watchLists
	layers      layers
	analysis    analysis
	order       activityOrder
	steering    steering
	alternation alternation
	vivifier    vivifier
	shifting    shifting
	sharing     sharing
	restarts    restartPolicy
	reducing    reducePolicy
	scope       scope
	proof       *proof
	meter       meter
	added       []sat.Lit // scratch for a new clause
}

var _ sat.Solver = (*Solver)(nil)

// New returns a solver without clauses.
func New() *Solver {
	s := &Solver{}
	s.order.increment = 1
	s.Steer(nil, true)
	s.reducing.next = firstReduction
	return s
}

// Add implements [sat.Solver].
func (s *Solver) Add(clause ...sat.Lit) { s.AddAs(s.proof.nextInput(), clause...) }

// AddAs adds a clause that has an id in the proof already.
func (s *Solver) AddAs(id ID, clause ...sat.Lit) {
	s.backtrack(0)
	lits := append(s.added[:0], clause...)
	slices.Sort(lits)
	lits = slices.Compact(lits)
	s.added = lits
	if len(lits) > 0 {
		s.grow(int(lits[len(lits)-1].Var()) + 1)
	}
	if s.refuted || s.alwaysTrue(lits) {
		return
	}
	open := 0
	for i, lit := range lits {
		if s.values[lit] == Unassigned {
			lits[open], lits[i] = lit, lits[open]
			open++
		}
	}
	switch open {
	case 0:
		s.refuted = true
		s.conclude(nil, antecedent{lits, 0, notInArena}, id)
	case 1:
		s.conclude(lits[:1], antecedent{lits, 0, notInArena}, id)
		s.assign(lits[0], noReason)
	default:
		s.attach(s.clauses.add(lits, 0, id))
	}
}

// alwaysTrue reports whether a sorted clause is a tautology or true at level 0.
func (s *Solver) alwaysTrue(clause []sat.Lit) bool {
	for i, lit := range clause {
		if s.values[lit] == True || i > 0 && clause[i-1] == lit.Not() {
			return true
		}
	}
	return false
}

// grow makes sure that the given number of variables exists.
func (s *Solver) grow(variables int) {
	known := len(s.assignments)
	if variables <= known {
		return
	}
	s.values = extended(s.values, 2*variables)
	s.assignments = extended(s.assignments, variables)
	s.watches.duties = extended(s.watches.duties, 2*variables)
	s.watches.indices = extended(s.watches.indices, 2*variables)
	s.analysis.marks = extended(s.analysis.marks, variables)
	s.trail = extended(s.trail, variables+1)[:len(s.trail)] // implyAll writes one ahead
	if s.steering.byActivity {
		s.fillOrder(known)
	}
	if s.proof != nil {
		s.proof.units = extended(s.proof.units, variables)
	}
}

// extended lengthens a slice; what it never held is zero. Stretches of zeros are
// not copied, so that the system need not provide their pages before they are used.
func extended[T comparable](slice []T, length int) []T {
	if length <= cap(slice) {
		return slice[:length]
	}
	longer := make([]T, length, max(length, 2*cap(slice)))
	var zero T
	for from := 0; from < len(slice); from += 1024 {
		part := slice[from:min(from+1024, len(slice))]
		if slices.ContainsFunc(part, func(item T) bool { return item != zero }) {
			copy(longer[from:], part)
		}
	}
	return longer
}

func (s *Solver) level() int { return len(s.levelStarts) }

// trueLiteral takes a variable that has a value.
func (s *Solver) trueLiteral(v sat.Var) sat.Lit {
	if s.values[v.Pos()] == True {
		return v.Pos()
	}
	return v.Neg()
}

func (s *Solver) assign(lit sat.Lit, why reason) {
	s.values[lit], s.values[lit.Not()] = True, False
	s.assignments[lit.Var()] = assignment{int32(len(s.levelStarts)), why}
	s.trail = append(s.trail, lit)
}

// backtrack undoes the levels above the given one.
func (s *Solver) backtrack(level int) {
	if level < s.level() {
		s.unassignFrom(s.levelStarts[level])
		s.levelStarts = s.levelStarts[:level]
	}
}

func (s *Solver) unassignFrom(position int) {
	undone, values := s.trail[position:], s.values
	for _, lit := range undone {
		*(*[2]Truth)(values[lit&^1:]) = [2]Truth{}
	}
	if s.steering.byActivity {
		s.returnToOrder(undone)
	}
	s.trail = s.trail[:position]
	s.propagated, s.shifting.known = min(s.propagated, position), min(s.shifting.known, position)
	s.steering.undone = true
}

// Value implements [sat.Solver].
func (s *Solver) Value(lit sat.Lit) bool {
	if int(lit) >= len(s.values) || s.values[lit] == Unassigned {
		return lit.Negative()
	}
	return s.values[lit] == True
}

// Failed implements [sat.Solver].
func (s *Solver) Failed() []sat.Lit { return slices.Clone(s.failed) }

// Conflicts implements [sat.Solver].
func (s *Solver) Conflicts() int64 { return s.conflicts }

// Close implements [sat.Solver]. There is nothing to release.
func (s *Solver) Close() error { return nil }
