package cdcl

// Shrinking (Fleury and Biere, 2021) replaces a lemma's literals of one level by a single one
// that implies them, where that brings in no new literal of a lower level.

import (
	"slices"

	"github.com/strata-planner/strata/sat"
)

// A block is the variables of one level that shrinking has met.
type block struct {
	has  []bool // by variable
	vars []sat.Var
}

func (b *block) add(v sat.Var) { b.has[v], b.vars = true, append(b.vars, v) }

func (b *block) empty() {
	for _, v := range b.vars {
		b.has[v] = false
	}
	b.vars = b.vars[:0]
}

// shrink goes from the highest level down, since a level may rest on the literals of lower ones.
func (s *Solver) shrink() {
	a := &s.analysis
	a.block.has = extended(a.block.has, len(s.assignments))
	kept, rest := a.lemma[:1], a.lemma[1:]
	slices.SortFunc(rest, func(x, y sat.Lit) int { return int(s.levelOf(y) - s.levelOf(x)) })
	for len(rest) > 0 {
		size := 1
		for size < len(rest) && s.levelOf(rest[size]) == s.levelOf(rest[0]) {
			size++
		}
		if point, ok := s.implicationPoint(rest[:size]); ok {
			kept = append(kept, point.Not())
		} else {
			kept = append(kept, rest[:size]...)
		}
		rest = rest[size:]
	}
	a.lemma = kept
}

// implicationPoint returns the last true literal of a level that falsifies these of the same
// level, given the lemma's lower ones.
func (s *Solver) implicationPoint(lits []sat.Lit) (sat.Lit, bool) {
	a, level := &s.analysis, s.levelOf(lits[0])
	if len(lits) == 1 || level == 1 { // the assumptions have no one decision
		return 0, false
	}
	defer a.block.empty()
	for _, lit := range lits {
		a.block.add(lit.Var())
	}
	for resolved, slack, position := 0, a.slack, s.levelStarts[level]-1; ; position-- {
		v := s.trail[position].Var()
		if !a.block.has[v] {
			continue
		}
		if resolved++; resolved == len(a.block.vars) {
			a.slack = min(a.slack, slack)
			return s.trail[position], true
		}
		clause := s.antecedentOf(v)
		slack = s.slackOf(clause, slack)
		s.meter.ticks += 4
		for _, lit := range clause.lits {
			switch cause := (lit + clause.offset).Var(); {
			case a.block.has[cause]:
			case s.assignments[cause].level == level:
				a.block.add(cause)
			case !s.followsFromLemma(cause, 0):
				return 0, false
			}
		}
	}
}
