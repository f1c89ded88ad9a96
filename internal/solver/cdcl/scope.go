package cdcl

import "github.com/strata-planner/strata/sat"

// scope remembers the solver as it was before Hold.
type scope struct {
	open    bool
	clauses clauseRef
	refuted bool
}

// Hold assumes literals until [Solver.Release] or the next Hold. It suits a
// large set of assumptions, such as a start state, that several calls share:
// they are propagated once and never enter a lemma. In return, what is added or
// learned meanwhile is forgotten with them. It cannot be used with a [Tracer].
func (s *Solver) Hold(lits []sat.Lit) {
	s.Release()
	s.settle()
	s.scope = scope{true, s.clauses.end(), s.refuted}
	for _, lit := range lits {
		s.grow(int(lit.Var()) + 1)
		switch s.values[lit] {
		case Unassigned:
			s.assign(lit, noReason)
		case False:
			s.refuted = true
		case True:
		}
	}
	s.settle()
}

// Release ends a [Solver.Hold], if there is one.
func (s *Solver) Release() {
	if !s.scope.open {
		return
	}
	s.backtrack(0)
	s.unassignFrom(0)
	for ref := s.scope.clauses; ref < s.clauses.end(); ref = s.clauses.after(ref) {
		for _, lit := range s.clauses.literals(ref)[:2] {
			list := s.watches.of(lit)
			kept := (*list)[:0]
			for _, entry := range *list {
				if entry.ref&^binaryWatch < s.scope.clauses {
					kept = append(kept, entry)
				}
			}
			*list = kept
		}
	}
	s.clauses.words = s.clauses.words[:s.scope.clauses]
	s.refuted = s.scope.refuted
	s.scope, s.vivifier.candidates = scope{}, nil
	s.reducing = reducePolicy{next: s.conflicts + firstReduction}
}

// Fixed reports whether the solver knows that a literal follows from the clauses
// and what is held.
func (s *Solver) Fixed(lit sat.Lit) bool {
	return int(lit) < len(s.values) && s.values[lit] == True && s.levelOf(lit) == 0
}
