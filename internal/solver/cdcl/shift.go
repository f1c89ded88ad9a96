package cdcl

// All layers are alike, so a derivation can be repeated some time points later, as long as
// the values of level 0 that it used are there too. The slack of a lemma says how much
// later. When the goal moves on, the lemmas with enough slack go with it.

import (
	"slices"

	"github.com/strata-planner/strata/sat"
)

const (
	// endless is the slack of what rests on the layers alone.
	endless = 1<<slackBits - 1
	// farthestLook caps the slack that a value of level 0 is tested for.
	farthestLook = 6
)

type shifting struct {
	// most is endless, or 0 if slack is not tracked.
	most int
	// assumed holds the slack of the derivation of each variable of level 1, as far as
	// the trail is known.
	assumed []uint8
	known   int
	copied  []sat.Lit
}

// TrackSlack prepares a layered solver for [Solver.Shift]. It cannot be used with a Hold.
func (s *Solver) TrackSlack() { s.shifting.most = endless }

// slackOf returns that of a clause without its literals of level 0, or most if that is less.
func (s *Solver) slackOf(clause antecedent, most int) int {
	if most > 0 && clause.inArena() {
		most = min(most, s.clauses.slack(clause.ref))
	}
	for i := 0; most > 0 && i < len(clause.lits); i++ {
		if lit := clause.lits[i] + clause.offset; s.Fixed(lit.Not()) {
			most = s.slackOfFixed(lit.Not(), most)
		}
	}
	return most
}

func (s *Solver) slackOfFixed(lit sat.Lit, most int) (slack int) {
	for slack < min(most, farthestLook) && s.Fixed(lit+sat.Lit(slack+1)*s.layers.stride) {
		slack++
	}
	return slack
}

// slackOfAssumed returns the slack with which the assumptions imply a variable of level 1.
func (s *Solver) slackOfAssumed(v sat.Var) int {
	h := &s.shifting
	h.assumed = extended(h.assumed, len(s.assignments))
	for h.known = max(h.known, s.levelStarts[0]); h.known < s.levelStarts[1]; h.known++ {
		implied, slack := s.trail[h.known].Var(), endless
		if s.assignments[implied].reason != noReason {
			clause := s.antecedentOf(implied)
			slack = s.slackOf(clause, slack)
			for _, lit := range clause.lits {
				if cause := (lit + clause.offset).Var(); cause != implied && s.assignments[cause].level == 1 {
					slack = min(slack, int(h.assumed[cause]))
				}
			}
			s.meter.ticks += int64(2 + len(clause.lits)/2)
		}
		h.assumed[implied] = uint8(slack)
	}
	return int(h.assumed[v])
}

// Shift copies the good lemmas that hold so many time points later too, each once. The
// activities and phases go with them.
func (s *Solver) Shift(points int) {
	s.settle()
	a, h, offset := &s.clauses, &s.shifting, sat.Lit(points)*s.layers.stride
	for ref, end := clauseRef(0), a.end(); ref < end && !s.refuted; ref = a.after(ref) {
		slack := a.slack(ref)
		if slack < min(points, endless) || *a.status(ref)&(shiftedFlag|replacedFlag) != 0 || a.glue(ref) > favouredGlue {
			continue
		}
		*a.status(ref) |= shiftedFlag
		h.copied = h.copied[:0]
		for _, lit := range a.literals(ref) {
			h.copied = append(h.copied, lit+offset)
		}
		if slack < endless {
			slack -= points
		}
		var id ID
		if s.proof != nil {
			id = a.id(ref) + ID(points)<<laterShift
		}
		s.adopt(h.copied, a.glue(ref), slack, id)
	}
	s.fillOrder(len(s.assignments))
	s.order.shift(int(offset / 2))
	s.fillOrder(0)
	s.meter.ticks += int64(a.end()/4) + int64(len(s.assignments)/4)
}

// adopt adds, at level 0, a lemma that was derived elsewhere.
func (s *Solver) adopt(lemma []sat.Lit, glue, slack int, id ID) {
	if slices.ContainsFunc(lemma, func(lit sat.Lit) bool { return int(lit) >= len(s.values) || s.values[lit] == True }) {
		return
	}
	whole, left := antecedent{lemma, 0, notInArena}, s.added[:0]
	for _, lit := range lemma {
		if s.values[lit] != False {
			left = append(left, lit)
		}
	}
	switch s.added = left; len(left) {
	case 0:
		s.refuted = true
		s.conclude(left, whole, id)
	case 1:
		s.conclude(left, whole, id)
		s.assign(left[0], noReason)
	default:
		if slack = s.slackOf(whole, slack); s.proof != nil {
			id = s.strengthen(left, whole, id)
		}
		ref := s.clauses.add(left, glue, id)
		*s.clauses.status(ref) |= sat.Lit(slack) << slackShift
		s.attach(ref)
	}
}
