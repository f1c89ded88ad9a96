package cdcl

import "github.com/strata-planner/strata/sat"

// minimize drops the literals of the lemma that its others imply (Sörensson and
// Biere, 2009).
func (s *Solver) minimize() {
	a := &s.analysis
	kept := a.lemma[:1]
	for _, lit := range a.lemma[1:] {
		if !s.impliedByLemma(lit.Var(), 0) {
			kept = append(kept, lit)
		}
	}
	a.lemma = kept
}

func (s *Solver) impliedByLemma(v sat.Var, depth int) bool {
	const maxDepth = 200
	if s.assignments[v].reason == noReason || depth > maxDepth {
		return false
	}
	a := &s.analysis
	clause := s.antecedentOf(v)
	s.meter.ticks += 4
	for _, lit := range clause.lits {
		if cause := (lit + clause.offset).Var(); cause != v && !s.followsFromLemma(cause, depth+1) {
			return false
		}
	}
	a.slack = s.slackOf(clause, a.slack)
	return true
}

// followsFromLemma reports whether a variable is fixed, in the lemma or implied by it.
func (s *Solver) followsFromLemma(v sat.Var, depth int) bool {
	a, level := &s.analysis, s.assignments[v].level
	if level == 0 {
		return true
	}
	if a.marks[v] == unmarked {
		// A chain of reasons that enters a level outside the lemma ends in its decision.
		verdict := essential
		if a.levelStamps[level] == s.conflicts && s.impliedByLemma(v, depth) {
			verdict = redundant
		}
		a.mark(v, verdict)
	}
	return a.marks[v] != essential
}
