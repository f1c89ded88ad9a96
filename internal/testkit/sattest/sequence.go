package sattest

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/sat"
)

// An oracle decides the same clauses as the solver under test.
type oracle interface {
	add(clause []sat.Lit)
	satisfiable(assumptions []sat.Lit) bool
}

// bruteForce lists every model as a set of bits.
type bruteForce []uint32

func newBruteForce(variables int) *bruteForce {
	models := make(bruteForce, 1<<variables)
	for model := range models {
		models[model] = uint32(model)
	}
	return &models
}

func holds(model uint32, lit sat.Lit) bool { return model>>lit.Var()&1 == 1 != lit.Negative() }

func (b *bruteForce) add(clause []sat.Lit) {
	*b = slices.DeleteFunc(*b, func(model uint32) bool {
		return !slices.ContainsFunc(clause, func(lit sat.Lit) bool { return holds(model, lit) })
	})
}

func (b *bruteForce) satisfiable(assumptions []sat.Lit) bool {
	return slices.ContainsFunc(*b, func(model uint32) bool {
		return !slices.ContainsFunc(assumptions, func(lit sat.Lit) bool { return !holds(model, lit) })
	})
}

type secondSolver struct {
	t      *testing.T
	solver sat.Solver
}

func (s secondSolver) add(clause []sat.Lit) { s.solver.Add(clause...) }

func (s secondSolver) satisfiable(assumptions []sat.Lit) bool {
	status, err := s.solver.Solve(s.t.Context(), assumptions, sat.Unlimited)
	if status == sat.Unknown {
		s.t.Fatalf("the second solver gave no answer: %v", err)
	}
	return status == sat.Satisfiable
}

// A session checks every answer of a solver.
type session struct {
	solver    sat.Solver
	oracle    oracle
	clauses   [][]sat.Lit
	mentioned map[sat.Var]bool
}

func newSession(solver sat.Solver, oracle oracle) *session {
	return &session{solver: solver, oracle: oracle, mentioned: map[sat.Var]bool{}}
}

func (s *session) mention(lits []sat.Lit) {
	for _, lit := range lits {
		s.mentioned[lit.Var()] = true
	}
}

func (s *session) add(clause []sat.Lit) {
	s.mention(clause)
	s.clauses = append(s.clauses, clause)
	s.oracle.add(clause)
	lent := slices.Clone(clause)
	s.solver.Add(lent...)
	clear(lent) // the solver must not have kept it
}

func (s *session) solve(ctx context.Context, assumptions []sat.Lit, budget sat.Budget) (sat.Status, error) {
	s.mention(assumptions)
	before, lent := s.solver.Conflicts(), slices.Clone(assumptions)
	status, err := s.solver.Solve(ctx, lent, budget)
	switch {
	case err != nil:
	case !slices.Equal(lent, assumptions):
		err = errors.New("the assumptions were changed")
	case s.solver.Conflicts() < before:
		err = errors.New("the effort went down")
	case status == sat.Satisfiable:
		err = s.checkModel(assumptions)
	case status == sat.Unsatisfiable:
		err = s.checkFailed(assumptions)
	case budget == sat.Unlimited:
		err = errors.New("no answer, though nothing limited the call")
	}
	if err != nil {
		err = fmt.Errorf("%v after %d clauses, under %v, with budget %d: %w", status, len(s.clauses), assumptions, budget, err)
	}
	return status, err
}

func (s *session) checkModel(assumptions []sat.Lit) error {
	for _, clause := range slices.AppendSeq(slices.Clone(s.clauses), slices.Chunk(assumptions, 1)) {
		if !slices.ContainsFunc(clause, s.solver.Value) {
			return fmt.Errorf("the model falsifies %v", clause)
		}
	}
	for v := range sat.Var(len(s.mentioned) + 20) {
		switch value := s.solver.Value(v.Pos()); {
		case value == s.solver.Value(v.Neg()):
			return fmt.Errorf("%v and its negation are both %t", v.Pos(), value)
		case value && !s.mentioned[v]:
			return fmt.Errorf("%v was never mentioned, but is true", v.Pos())
		}
	}
	return nil
}

func (s *session) checkFailed(assumptions []sat.Lit) error {
	failed := s.solver.Failed()
	for _, lit := range failed {
		if !slices.Contains(assumptions, lit) {
			return fmt.Errorf("%v failed, but was not assumed", lit)
		}
	}
	if s.oracle.satisfiable(failed) {
		return fmt.Errorf("there is a model of the failed assumptions %v", failed)
	}
	return nil
}

// play grows a formula across the point where it loses its last model, with
// questions in between. Clause lengths are drawn from the given ones.
func (s *session) play(ctx context.Context, random *rand.Rand, variables int, lengths []int) error {
	const rounds = 12
	for round := range rounds {
		// Later rounds bring new variables, as later layers do.
		known := min(variables, variables*(round+6)/rounds+1)
		for range random.IntN(variables + 1) {
			s.add(RandomLits(random, known, lengths[random.IntN(len(lengths))]))
		}
		for range 1 + random.IntN(2) {
			budget := sat.Unlimited
			if random.IntN(4) == 0 {
				budget = sat.Budget(random.IntN(20))
			}
			assumptions := RandomLits(random, variables, random.IntN(6))
			status, err := s.solve(ctx, assumptions, budget)
			if err != nil || status == sat.Unsatisfiable && len(assumptions) == 0 && random.IntN(2) == 0 {
				return err
			}
		}
	}
	return nil
}

func againstBruteForce(ctx context.Context, solver sat.Solver, seed uint64) error {
	random := rand.New(rand.NewPCG(seed, 1))
	variables := 1 + random.IntN(12)
	lengths := [][]int{{1, 2, 2, 3, 3, 3, 4, 7}, {3}, {2, 3, 4, 5}}[seed%3]
	return newSession(solver, newBruteForce(variables)).play(ctx, random, variables, lengths)
}

// Compare checks a solver against a second one, on random sequences of calls
// whose formulas are too large for brute force and take real search.
func Compare(t *testing.T, tested, second Factory, sequences int) {
	t.Helper()
	for seed := range uint64(sequences) {
		random := rand.New(rand.NewPCG(seed, 2))
		lengths := [][]int{{3}, {2, 3, 3, 3, 3, 4, 9}}[seed%2]
		solver, other := open(t, tested), open(t, second)
		err := newSession(solver, secondSolver{t, other}).play(t.Context(), random, 30+random.IntN(170), lengths)
		if err = errors.Join(err, solver.Close(), other.Close()); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}
