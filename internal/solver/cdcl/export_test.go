package cdcl

import "github.com/strata-planner/strata/sat"

// EachLemma visits the stored lemmas with their slack.
func (s *Solver) EachLemma(visit func(lemma []sat.Lit, slack int)) {
	for a, ref := &s.clauses, clauseRef(0); ref < a.end(); ref = a.after(ref) {
		if a.glue(ref) > 0 {
			visit(a.literals(ref), a.slack(ref))
		}
	}
}

// EndTurn has the other mode take over at the next decision, and says which one ends.
func (s *Solver) EndTurn() (byActivity bool) {
	s.alternation.until = 0
	return s.steering.byActivity
}
