package external

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"time"

	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/internal/adapt"
)

// New returns a solver that runs the command once for each call of Solve, with
// the assumptions as unit clauses. Failed returns them all. If the command
// writes a proof, every refutation is checked; if not, it is believed.
//
// Budgets are spent as time. The program remembers nothing, so assumptions
// that ran out of time get at least twice as long when they come again.
func (c *Command) New() sat.Solver {
	return &solver{command: c, timedOut: map[string]time.Duration{}}
}

const (
	endOfClause = sat.Lit(math.MaxUint32)
	// shortestRun keeps starting the program a small part of running it.
	shortestRun = 250 * time.Millisecond
)

type solver struct {
	adapt.Clock
	command *Command
	clauses []sat.Lit
	// timedOut holds, by list of assumptions, the last time that was too short.
	timedOut map[string]time.Duration
	model    []bool
	failed   []sat.Lit
}

func (s *solver) Add(clause ...sat.Lit) {
	s.clauses = append(append(s.clauses, clause...), endOfClause)
}

func (s *solver) formula(assumptions []sat.Lit) iter.Seq[[]sat.Lit] {
	return func(yield func([]sat.Lit) bool) {
		for rest := s.clauses; len(rest) > 0; {
			end := slices.Index(rest, endOfClause)
			if !yield(rest[:end]) {
				return
			}
			rest = rest[end+1:]
		}
		slices.Chunk(assumptions, 1)(yield)
	}
}

func (s *solver) Solve(ctx context.Context, assumptions []sat.Lit, budget sat.Budget) (sat.Status, error) {
	start := time.Now()
	defer s.Charge(start)
	f, err := newFiles()
	if err != nil {
		return sat.Unknown, err
	}
	defer f.remove()
	formula := s.formula(assumptions)
	if err := f.writeFormula(ctx, formula); err != nil {
		return sat.Unknown, err
	}

	question := fmt.Sprint(assumptions)
	slice := max(s.Slice(budget), shortestRun, 8*time.Since(start), 2*s.timedOut[question])
	limited, cancel := context.WithTimeout(ctx, slice)
	defer cancel()
	answer, err := s.command.run(limited, f)
	switch {
	case errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil:
		s.timedOut[question] = slice
		return sat.Unknown, nil
	case answer.Status == sat.Satisfiable:
		s.model, err = s.command.checkModel(formula, answer.Model)
	case answer.Status == sat.Unsatisfiable:
		s.failed = slices.Clone(assumptions)
		if s.command.WritesProof() {
			err = s.command.checkProof(ctx, formula, f.proof)
		}
	}
	if err != nil {
		return sat.Unknown, f.blame(err)
	}
	return answer.Status, nil
}

func (s *solver) Value(lit sat.Lit) bool { return adapt.Value(s.model, lit) }

func (s *solver) Failed() []sat.Lit { return s.failed }

func (s *solver) Close() error { return nil }
