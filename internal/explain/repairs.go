package explain

// This file tries single changes, likeliest first, and ranks all that gave a plan.

import (
	"cmp"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/why"
)

const (
	// Each lane shows so many findings. That of the atoms gathers more, to choose causes among them.
	shown, gathered = 3, 8
	// A lane that is not needed for a repair has optionalRounds.
	optionalRounds = 2
	// Findings of one lane tend to be alike, so each takes rivalry from the score of the next.
	rivalry = 3
)

// A lane takes the changes of one sort.
type lane struct {
	sieve     sieve
	undecided []change
	found     []finding
}

const (
	atomLane = iota
	goalLane
	objectLane
	effectLane
	preconditionLane
	lanes
)

func laneOf(c change) int {
	if c.MakesGoal {
		return goalLane
	}
	return [...]int{why.GiveValue: objectLane, why.Retype: objectLane, why.AddEffect: effectLane, why.DropPrecondition: preconditionLane}[c.Kind]
}

type finding struct {
	Suggestion
	changes []change
	// follows reports whether actions could make another change after this one.
	follows func(change) bool
	doubt   float64
}

type repairs struct {
	lanes [lanes]lane
	// The first takes no change that makes a goal true, and the second all.
	several [2]*several
}

func (x *Explainer) openLanes() {
	all, partial := x.subject.changes()
	var sorted [lanes][]change
	for _, c := range all {
		sorted[laneOf(c)] = append(sorted[laneOf(c)], c)
	}
	for i := range x.lanes {
		x.lanes[i].sieve = x.subject.sift(sorted[i])
	}
	x.several[0] = &several{changes: sorted[atomLane], partial: partial}
	x.several[1] = &several{changes: slices.Concat(sorted[goalLane], sorted[atomLane]), partial: partial}
	x.begin()
	roots := x.subject.roots(x.ctx, x.until-x.ticks)
	if x.begin(); len(roots) == 1 {
		x.lanes[laneOf(roots[0])].undecided = roots
	} else if len(roots) > 1 && !slices.ContainsFunc(roots, func(c change) bool { return c.Kind > why.RemoveAtom }) {
		s := x.several[0]
		if slices.ContainsFunc(roots, func(c change) bool { return c.MakesGoal }) {
			s = x.several[1]
		}
		if outcome := x.solve(x.subject.edited(roots), x.budget); outcome.Solved {
			s.roots = []finding{x.finding(roots, outcome.Plan)}
			s.found = s.roots
		}
	}
}

func (x *Explainer) finding(changes []change, plan []string) finding {
	f := finding{Suggestion: x.subject.describe(x.ctx, changes), changes: changes}
	f.Plan = plan
	return f
}

// mend looks for single changes. After the first rounds, only a repair is still worth the effort.
func (x *Explainer) mend(round int) {
	if x.several[0] == nil {
		x.openLanes()
	}
	for i, wanted := range [lanes]int{gathered, 1, shown, shown, shown} {
		l := &x.lanes[i]
		needed := (i == atomLane || i == goalLane) && len(x.lanes[atomLane].found) == 0
		if round == 0 || len(l.found) == 0 && (needed || round < optionalRounds) {
			x.run(l, wanted)
		} else if round < optionalRounds && len(l.undecided) > 0 && l.undecided[0].Score > l.found[0].score() {
			likeliest := l.undecided[0]
			l.undecided = nil
			x.begin()
			x.confirm(l, likeliest)
		}
		for k := 0; k < len(l.found) && i == atomLane; k++ {
			if f := &l.found[k]; f.follows == nil {
				f.follows = x.subject.follows(x.ctx, f.changes[0])
			}
		}
	}
}

// mendSeveral looks for a repair of several changes, if there is none of one.
func (x *Explainer) mendSeveral(round int) {
	lastResort := len(x.lanes[goalLane].found) > 0
	if len(x.lanes[atomLane].found) == 0 && (round < optionalRounds || !lastResort) {
		if x.combine(x.several[0]); !lastResort && len(x.several[0].found) == 0 {
			x.combine(x.several[1])
		}
	}
}

// confirm gives a likely change the effort of a whole round, if it is the first to need that.
func (x *Explainer) confirm(l *lane, c change) {
	budget := x.budget
	if c.Score > 0 && len(l.undecided) == 0 && !slices.ContainsFunc(l.found, func(f finding) bool { return f.score() >= c.Score }) {
		budget *= questionsPerRound
	}
	before := x.ticks
	outcome := x.solve(x.subject.edited([]change{c}), budget)
	if outcome.Solved {
		l.found = append(l.found, x.finding([]change{c}, outcome.Plan))
	} else if !outcome.Decided {
		l.undecided, x.until = append(l.undecided, c), x.until+max(x.ticks-before-x.budget, 0)
	}
}

func (x *Explainer) run(l *lane, wanted int) {
	x.begin()
	waiting := l.undecided
	for l.undecided = nil; len(l.found) < wanted && !x.spent() && (len(waiting) > 0 || !l.sieve.done()); {
		if len(waiting) == 0 {
			c, passed := l.sieve.next(x.ctx)
			if !passed || slices.ContainsFunc(l.undecided, c.equal) || slices.ContainsFunc(l.found, func(f finding) bool { return c.equal(f.changes[0]) }) {
				continue
			}
			waiting = []change{c}
		}
		x.confirm(l, waiting[0])
		waiting = waiting[1:]
	}
	l.undecided = append(l.undecided, waiting...)
}

// smallest reports whether the first repair is proved to be so, or that there is none.
func (r *repairs) smallest() bool {
	switch {
	case r.several[0] == nil:
		return false
	case len(r.lanes[atomLane].found) > 0:
		return true
	case len(r.several[0].found) > 0:
		return r.several[0].proved
	}
	return len(r.lanes[goalLane].found) > 0 || r.several[1].proved
}

func (f finding) score() (score float64) {
	score = f.changes[0].Score
	for _, c := range f.changes {
		score = min(score, c.Score)
	}
	return score - f.doubt - why.EachFurther*float64(len(f.changes)-1)
}

func likelier(a, b finding) int { return cmp.Compare(b.score(), a.score()) }

// ranked merges the lanes by their scores, and keeps the order within each.
func (r *repairs) ranked() (all []finding) {
	if r.several[0] == nil {
		return nil
	}
	atoms := slices.Concat(causesFirst(r.lanes[atomLane].found), r.several[0].found)
	last := slices.Concat(r.lanes[goalLane].found, r.several[1].found)
	last = last[:min(len(last), 1)]
	if room := shown; len(atoms) >= room {
		if len(last) > 0 && likelier(last[0], atoms[room-1]) <= 0 {
			room--
		}
		atoms = atoms[:room]
	}
	var others []finding
	for _, l := range r.lanes[objectLane:] {
		for rank, f := range slices.SortedStableFunc(slices.Values(l.found), likelier) {
			if f.doubt = rivalry * float64(rank); rank < shown {
				others = append(others, f)
			}
		}
	}
	slices.SortStableFunc(others, likelier)
	for _, f := range slices.Concat(atoms, last) {
		for ; len(others) > 0 && others[0].goesBefore(f, len(all)); others = others[1:] {
			all = append(all, others[0])
		}
		all = append(all, f)
	}
	return append(all, others...)
}

// goesBefore compares another kind of change with a repair, for some place in the list. The first
// place goes to a far-fetched one only if there is nothing else.
func (f finding) goesBefore(repair finding, place int) bool {
	if repair.changes[0].MakesGoal && f.score() > 0 {
		return true
	}
	return f.score() > repair.score() && (place > 0 || f.score() > 0)
}

// causesFirst takes, again and again, the likeliest finding that is no symptom of one that is left.
func causesFirst(found []finding) (ordered []finding) {
	left := slices.SortedStableFunc(slices.Values(found), likelier)
	leadsTo := func(a, b finding) bool { return a.follows != nil && a.follows(b.changes[0]) }
	for len(left) > 0 {
		next := max(0, slices.IndexFunc(left, func(f finding) bool {
			return !slices.ContainsFunc(left, func(cause finding) bool { return leadsTo(cause, f) && !leadsTo(f, cause) })
		}))
		ordered = append(ordered, left[next])
		left = slices.Delete(left, next, next+1)
	}
	return ordered
}
