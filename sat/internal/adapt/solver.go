package adapt

import (
	"context"
	"errors"

	"github.com/strata-planner/strata/sat"
)

// An Engine is a solver behind a C interface. It takes DIMACS numbers, many at
// a time, because a call into C costs more than adding a literal.
type Engine interface {
	// Add adds clauses, each ended by 0.
	Add(clauses []int32) error
	// Solve returns Unknown once the budget is spent or the context ends.
	Solve(ctx context.Context, assumptions []int32, budget sat.Budget) (sat.Status, error)
	// Values sets model[v-1] for each of the variables v.
	Values(variables []int32, model []bool)
	// Failed sets failed[i] if assumptions[i] took part in the refutation.
	Failed(assumptions []int32, failed []bool)
	Conflicts() int64
	Close() error
}

var errClosed = errors.New("the solver is closed")

const batchLiterals = 16 << 10

// solver is a [sat.Solver] on an Engine.
type solver struct {
	engine Engine
	// err is final: after it, the engine's clauses are not those that were added.
	err   error
	batch []int32
	// variables lists those that were mentioned, the only ones an engine may be
	// asked about. The two slices after it are by variable.
	variables        []int32
	mentioned, model []bool
	failed           []sat.Lit
	conflicts        int64
}

// NewSolver returns a solver that owns the engine.
func NewSolver(engine Engine) sat.Solver { return &solver{engine: engine} }

func (s *solver) appendNumbers(numbers []int32, lits []sat.Lit) []int32 {
	for _, lit := range lits {
		v := lit.Var()
		for int(v) >= len(s.mentioned) {
			s.mentioned, s.model = append(s.mentioned, false), append(s.model, false)
		}
		if !s.mentioned[v] {
			s.mentioned[v] = true
			s.variables = append(s.variables, int32(v)+1)
		}
		numbers = append(numbers, int32(lit.Dimacs()))
	}
	return numbers
}

func (s *solver) Add(clause ...sat.Lit) {
	s.batch = append(s.appendNumbers(s.batch, clause), 0)
	if len(s.batch) >= batchLiterals {
		s.flush()
	}
}

func (s *solver) flush() {
	if s.err == nil && len(s.batch) > 0 {
		s.err = s.engine.Add(s.batch)
	}
	s.batch = s.batch[:0]
}

func (s *solver) Solve(ctx context.Context, assumptions []sat.Lit, budget sat.Budget) (sat.Status, error) {
	if err := ctx.Err(); err != nil {
		return sat.Unknown, err
	}
	if s.flush(); s.err != nil {
		return sat.Unknown, s.err
	}
	numbers := s.appendNumbers(nil, assumptions)
	status, err := s.engine.Solve(ctx, numbers, budget)
	if err != nil {
		s.err = err
		return sat.Unknown, err
	}
	s.conflicts, s.failed = s.engine.Conflicts(), nil
	switch status {
	case sat.Satisfiable:
		s.engine.Values(s.variables, s.model)
	case sat.Unsatisfiable:
		failed := make([]bool, len(numbers))
		s.engine.Failed(numbers, failed)
		for i, lit := range assumptions {
			if failed[i] {
				s.failed = append(s.failed, lit)
			}
		}
	case sat.Unknown:
		return sat.Unknown, ctx.Err()
	}
	return status, nil
}

func (s *solver) Value(lit sat.Lit) bool { return Value(s.model, lit) }

func (s *solver) Failed() []sat.Lit { return s.failed }

func (s *solver) Conflicts() int64 { return s.conflicts }

func (s *solver) Close() error {
	engine := s.engine
	if engine == nil {
		return nil
	}
	s.engine, s.err = nil, errClosed
	return engine.Close()
}

// StatusOf reads the code by which solvers, as programs or functions, answer.
func StatusOf(code int) sat.Status {
	switch code {
	case 10:
		return sat.Satisfiable
	case 20:
		return sat.Unsatisfiable
	}
	return sat.Unknown
}

// OnEnd is [context.AfterFunc], except that stop also waits for a call of f
// that has begun. After it, f can reach neither a later call nor freed memory.
func OnEnd(ctx context.Context, f func()) (stop func()) {
	done := make(chan struct{})
	prevent := context.AfterFunc(ctx, func() {
		defer close(done)
		f()
	})
	return func() {
		if !prevent() {
			<-done
		}
	}
}
