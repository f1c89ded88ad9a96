// Package gini adapts an instance of the gini solver, github.com/go-air/gini,
// without importing it:
//
//	g := gogini.New()      // gogini "github.com/go-air/gini"
//	solver := gini.New(g)  // a sat.Solver
//
// The instance may already hold clauses. The adapter's variables are fresh ones,
// and [Solver.Lit] connects the two.
package gini

import (
	"context"
	"slices"
	"time"

	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/internal/adapt"
)

// An Instance is the part of *gini.Gini that the adapter uses. L is gini's
// literal type: the variable, from 1, shifted left once, with the low bit set
// for negation.
type Instance[L ~uint32] interface {
	Lit() L
	Add(m L)
	Assume(ms ...L)
	Try(d time.Duration) int
	Value(m L) bool
	Why(buf []L) []L
}

// A Solver is a [sat.Solver] on an instance of gini. Gini has no conflict
// limit, so the solver spends its budgets as time.
type Solver[L ~uint32] struct {
	instance Instance[L]
	clock    adapt.Clock
	// positive holds gini's literal for each variable, or 0 until it is needed.
	positive []L
	// seen tells the variables that reached gini, which panics if it is asked
	// for the value of another.
	seen []bool
	// refuted says that the clauses have no model. Gini forgets that at the next Add, and
	// may then end the process.
	refuted bool
	// stale says that gini holds the conflict of a refutation under assumptions. It may
	// end the process on that too, unless a clause comes before the next call.
	stale  bool
	spare  L
	clause []sat.Lit
	failed []sat.Lit
}

// New returns a solver that adds its clauses to the instance. It solves with
// Try, which leaves a deadline behind: do not call the instance's Solve later.
func New[L ~uint32](instance Instance[L]) *Solver[L] { return &Solver[L]{instance: instance} }

// Lit returns gini's literal for one of the solver's, for use in clauses that
// are added to the instance directly. The variable counts as mentioned only
// once it has passed through Add or Solve.
func (s *Solver[L]) Lit(lit sat.Lit) L {
	v := lit.Var()
	for int(v) >= len(s.positive) {
		s.positive, s.seen = append(s.positive, 0), append(s.seen, false)
	}
	if s.positive[v] == 0 {
		s.positive[v] = s.instance.Lit()
	}
	return s.positive[v] ^ L(lit&1)
}

func (s *Solver[L]) mention(lit sat.Lit) L {
	m := s.Lit(lit)
	s.seen[lit.Var()] = true
	return m
}

// Add implements [sat.Solver]. Gini does not document empty clauses, repeated
// literals or tautologies, so none of the caller's reaches it.
func (s *Solver[L]) Add(clause ...sat.Lit) {
	s.clause = append(s.clause[:0], clause...)
	slices.Sort(s.clause)
	s.clause = slices.Compact(s.clause)
	if len(s.clause) == 0 {
		s.refuted = true
		return
	}
	for i, lit := range s.clause[1:] {
		if lit == s.clause[i].Not() {
			return
		}
	}
	for _, lit := range s.clause {
		s.instance.Add(s.mention(lit))
	}
	s.instance.Add(0)
}

// Gini cannot be interrupted, so it runs in turns and the context is checked
// between them. Each turn restarts the search, so they lengthen as a call does.
const shortestTurn, longestTurn = 10 * time.Millisecond, 250 * time.Millisecond

// Solve implements [sat.Solver].
func (s *Solver[L]) Solve(ctx context.Context, assumptions []sat.Lit, budget sat.Budget) (sat.Status, error) {
	s.failed = nil
	start, slice := time.Now(), s.clock.Slice(budget)
	defer s.clock.Charge(start)
	for elapsed := time.Duration(0); elapsed < slice && ctx.Err() == nil; elapsed = time.Since(start) {
		if s.refuted {
			return sat.Unsatisfiable, nil
		}
		s.clearConflict()
		for _, lit := range assumptions {
			s.instance.Assume(s.mention(lit))
		}
		// The turn is positive: otherwise Try would leave the assumptions queued.
		switch s.instance.Try(min(max(elapsed/2, shortestTurn), longestTurn, slice-elapsed)) {
		case 1:
			return sat.Satisfiable, nil
		case -1:
			s.collectFailed(assumptions)
			s.refuted, s.stale = len(s.failed) == 0, true
			return sat.Unsatisfiable, nil
		}
	}
	return sat.Unknown, ctx.Err()
}

// clearConflict adds a tautology, if one is needed.
func (s *Solver[L]) clearConflict() {
	if !s.stale {
		return
	}
	if s.stale = false; s.spare == 0 {
		s.spare = s.instance.Lit()
	}
	for _, m := range [...]L{s.spare, s.spare ^ 1, 0} {
		s.instance.Add(m)
	}
}

func (s *Solver[L]) collectFailed(assumptions []sat.Lit) {
	why := s.instance.Why(nil)
	slices.Sort(why)
	for _, lit := range assumptions {
		if _, failed := slices.BinarySearch(why, s.Lit(lit)); failed {
			s.failed = append(s.failed, lit)
		}
	}
}

// Value implements [sat.Solver].
func (s *Solver[L]) Value(lit sat.Lit) bool {
	v := lit.Var()
	return (int(v) < len(s.seen) && s.seen[v] && s.instance.Value(s.positive[v])) != lit.Negative()
}

// Failed implements [sat.Solver].
func (s *Solver[L]) Failed() []sat.Lit { return s.failed }

// Conflicts implements [sat.Solver].
func (s *Solver[L]) Conflicts() int64 { return s.clock.Conflicts() }

// Close does nothing: the instance belongs to the caller.
func (s *Solver[L]) Close() error { return nil }
