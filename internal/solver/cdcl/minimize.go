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
		cause := (lit + clause.offset).Var()
		level := s.assignments[cause].level
		if cause == v || level == 0 {
			continue
		}
		if a.marks[cause] == unmarked {
			// A chain of reasons that enters a level outside the lemma ends in its decision.
			verdict := essential
			if a.levelStamps[level] == s.conflicts && s.impliedByLemma(cause, depth+1) {
				verdict = redundant
			}
			a.mark(cause, verdict)
		}
		if a.marks[cause] == essential {
			return false
		}
	}
	a.slack = s.slackOf(clause, a.slack)
	return true
}
