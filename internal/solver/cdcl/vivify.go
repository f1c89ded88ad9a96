package cdcl

// Vivification (Luo and others, 2017) makes the literals of a lemma false one by one. If
// that ends early or skips some, a shorter lemma takes its place.

import (
	"cmp"
	"slices"

	"github.com/strata-planner/strata/sat"
)

// Vivification gets vivifyPercent of the ticks of the search.
const vivifyPercent = 20

type vivifier struct {
	// candidates are valid until the next reduction. The best is the last.
	candidates []clauseRef
	// The last round was to end at until.
	until int64
	busy  bool
	lits  []sat.Lit
}

// planVivification follows a reduction.
func (s *Solver) planVivification() {
	v, a := &s.vivifier, &s.clauses
	if v.candidates = v.candidates[:0]; !s.alternation.on && s.steering.decider != nil {
		return
	}
	for ref := s.scope.clauses; ref < a.end(); ref = a.after(ref) {
		if glue := a.glue(ref); glue > 0 && glue <= favouredGlue && *a.status(ref)&vivifiedFlag == 0 && len(a.literals(ref)) > 2 {
			v.candidates = append(v.candidates, ref)
		}
	}
	slices.SortStableFunc(v.candidates, func(x, y clauseRef) int { return a.glue(y) - a.glue(x) })
	v.until = s.meter.now() + max(s.meter.now()-v.until, 0)*vivifyPercent/100
}

func (s *Solver) shouldVivify() bool {
	return len(s.vivifier.candidates) > 0 && s.meter.now() < s.vivifier.until
}

// vivify tries one candidate. It leaves what the new lemma implies for the search to propagate.
func (s *Solver) vivify() {
	v := &s.vivifier
	ref := v.candidates[len(v.candidates)-1]
	v.candidates = v.candidates[:len(v.candidates)-1]
	s.backtrack(1)
	v.lits = append(v.lits[:0], s.clauses.literals(ref)...)
	if slices.ContainsFunc(v.lits, func(lit sat.Lit) bool { return s.values[lit] == True || int(lit.Var()) >= s.inFocus() }) {
		return
	}
	*s.clauses.status(ref) |= vivifiedFlag
	slices.SortFunc(v.lits, func(x, y sat.Lit) int {
		return cmp.Or(cmp.Compare(s.order.activityOf(y.Var()), s.order.activityOf(x.Var())), cmp.Compare(x, y))
	})
	v.busy = true
	if s.refute(v.lits) {
		if s.collapseAssumed(); len(s.analysis.lemma) < len(v.lits) {
			*s.clauses.status(ref) |= replacedFlag
			s.keepLemma(min(s.clauses.glue(ref), max(len(s.analysis.lemma)-1, 1)), vivifiedFlag)
		}
	}
	if s.level() > 1 {
		s.backtrack(1)
	}
	v.busy = false
}

// refute decides against some literals until that is contradictory. It then leaves a lemma
// of the decisions and the literals of level 1 that took part.
func (s *Solver) refute(lits []sat.Lit) bool {
	a := &s.analysis
	a.lemma, a.slack = a.lemma[:0], s.shifting.most
	for _, lit := range lits {
		switch s.values[lit] {
		case False:
			continue
		case True:
			a.conflict, a.lemma = s.antecedentOf(lit.Var()), append(a.lemma, lit)
			a.mark(lit.Var(), inLemma)
		case Unassigned:
			s.levelStarts = append(s.levelStarts, len(s.trail))
			if s.assign(lit.Not(), noReason); s.propagate() {
				continue
			}
		}
		s.traceToDecisions()
		return true
	}
	return false
}

func (s *Solver) traceToDecisions() {
	a := &s.analysis
	done := len(a.marked)
	for clause := a.conflict; ; {
		s.markAbove(0, clause)
		a.slack = s.slackOf(clause, a.slack)
		s.meter.ticks += int64(2 + len(clause.lits))
		for ; done < len(a.marked); done++ {
			v := a.marked[done]
			if s.assignments[v].level > 1 && s.assignments[v].reason != noReason {
				break
			}
			a.lemma = append(a.lemma, s.trueLiteral(v).Not())
		}
		if done == len(a.marked) {
			a.clearMarks()
			return
		}
		clause = s.antecedentOf(a.marked[done])
		done++
	}
}
