package cdcl

// Conflict analysis resolves back to the first unique implication point.

import (
	"github.com/strata-planner/strata/sat"
)

type mark uint8

const (
	unmarked  mark = iota
	inLemma        // or resolved away on the way to it
	redundant      // implied by the lemma's literals
	essential      // not implied by them
)

// analysis holds the scratch space of one conflict.
type analysis struct {
	conflict    antecedent
	lemma       []sat.Lit
	slack       int    // of the lemma
	marks       []mark // by variable
	marked      []sat.Var
	block       block
	levelStamps []int64 // the last conflict whose lemma had a literal at each level
}

func (a *analysis) mark(v sat.Var, m mark) {
	a.marks[v] = m
	a.marked = append(a.marked, v)
}

func (a *analysis) clearMarks() {
	for _, v := range a.marked {
		a.marks[v] = unmarked
	}
	a.marked = a.marked[:0]
}

// learn derives a lemma from the conflict, jumps back and asserts it.
func (s *Solver) learn() {
	a := &s.analysis
	s.resolve()
	glue := s.stampLevels()
	// A decider has few levels, and shrinking would leave little of its lemmas but the decisions.
	if s.minimize(); s.steering.byActivity {
		s.shrink()
	}
	s.collapseAssumed()
	a.clearMarks()
	if s.steering.byActivity {
		s.order.decay()
	}
	s.restarts.observe(glue)

	s.keepLemma(glue, 0)
}

// keepLemma jumps back to where the lemma has two unassigned literals, or asserts its one.
func (s *Solver) keepLemma(glue int, flags sat.Lit) {
	a := &s.analysis
	var id ID
	if s.proof != nil {
		id = s.proveLemma(a.lemma, a.conflict)
	}
	lemma := a.lemma
	if s.export(lemma, glue, a.slack); len(lemma) == 1 {
		s.backtrack(0)
		if s.proof != nil {
			s.proof.units[lemma[0].Var()] = id
		}
		s.assign(lemma[0], noReason)
		return
	}
	for watched := range 2 {
		for i := watched + 1; i < len(lemma); i++ {
			if s.levelOf(lemma[i]) > s.levelOf(lemma[watched]) {
				lemma[watched], lemma[i] = lemma[i], lemma[watched]
			}
		}
	}
	// A vivified lemma comes of no conflict of the search, so it starts over.
	level := int(s.levelOf(lemma[1]))
	asserts := flags&vivifiedFlag == 0 || level == 1
	if !asserts {
		level = 1
	}
	s.backtrack(level)
	ref := s.clauses.add(lemma, glue, id)
	*s.clauses.status(ref) |= flags | sat.Lit(a.slack)<<slackShift
	if s.attach(ref); asserts {
		s.assign(lemma[0], because(byClause, uint32(ref)))
	}
}

func (s *Solver) levelOf(lit sat.Lit) int32 { return s.assignments[lit.Var()].level }

// resolve leaves the lemma with its asserting literal first.
func (s *Solver) resolve() {
	a := &s.analysis
	a.lemma, a.slack = append(a.lemma[:0], 0), s.shifting.most
	clause, level := a.conflict, int32(s.level())
	unresolved, position := 0, len(s.trail)
	for {
		if clause.inArena() {
			*s.clauses.status(clause.ref) |= usedFlag
		}
		a.slack = s.slackOf(clause, a.slack)
		s.meter.ticks += int64(2 + 2*len(clause.lits))
		for _, lit := range clause.lits {
			lit += clause.offset
			v := lit.Var()
			if a.marks[v] != unmarked || s.assignments[v].level == 0 {
				continue
			}
			a.mark(v, inLemma)
			if s.steering.byActivity && s.gainsActivity(v) {
				s.bump(v)
			}
			if s.assignments[v].level == level {
				unresolved++
			} else {
				a.lemma = append(a.lemma, lit)
			}
		}
		for position--; a.marks[s.trail[position].Var()] == unmarked; {
			position--
		}
		if unresolved--; unresolved == 0 {
			a.lemma[0] = s.trail[position].Not()
			return
		}
		clause = s.antecedentOf(s.trail[position].Var())
	}
}

// stampLevels notes the levels of the lemma's other literals, and returns its
// glue: how many there are, and at least 1.
func (s *Solver) stampLevels() (glue int) {
	a := &s.analysis
	for len(a.levelStamps) <= s.level() {
		a.levelStamps = append(a.levelStamps, 0)
	}
	for _, lit := range a.lemma[1:] {
		if stamp := &a.levelStamps[s.levelOf(lit)]; *stamp != s.conflicts {
			*stamp = s.conflicts
			glue++
		}
	}
	return max(glue, 1)
}

// collapseAssumed replaces the consequences of a sole assumption by the
// assumption itself, if there are many. A few are kept, since the lemma then
// also serves other assumptions.
func (s *Solver) collapseAssumed() {
	const few = 4
	if len(s.assumptions) != 1 {
		return
	}
	a := &s.analysis
	assumed := 0
	for _, lit := range a.lemma {
		if s.levelOf(lit) == 1 {
			assumed++
		}
	}
	if assumed <= few {
		return
	}
	kept := a.lemma[:0]
	for _, lit := range a.lemma {
		if s.levelOf(lit) != 1 {
			kept = append(kept, lit)
		} else if a.slack > 0 {
			a.slack = min(a.slack, s.slackOfAssumed(lit.Var()))
		}
	}
	a.lemma = append(kept, s.assumptions[0].Not())
}
