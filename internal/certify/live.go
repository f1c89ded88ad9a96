package certify

import (
	"cmp"
	"context"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/whole"
	"github.com/strata-planner/strata/internal/solver/deepen"
	"github.com/strata-planner/strata/sat"
)

// A liveSolver is that of an uncertified search, on the checker's formula.
type liveSolver struct {
	*translation
	solver *deepen.Solver // nil before the first attempt
	log    *lemmaLog      // nil if no proof is wanted
	spend  func(engine.Ticks)
}

// NewLive returns the built-in solver.
func NewLive() Solver { return newLive(defaultChunkBytes) }

// NewUnlogged is [NewLive] for a search whose evidence is never written.
func NewUnlogged() Solver { return &liveSolver{} }

func newLive(chunkBytes int) *liveSolver { return &liveSolver{log: newLemmaLog(chunkBytes)} }

func (l *liveSolver) open(q question) {
	l.translation = newTranslation(q.problem.Task, q.formula)
	options := deepen.Options{Unguided: !l.guidable(), OnWork: func(ticks engine.Ticks) { l.spend(ticks) }}
	if l.log != nil {
		options.Tracer = l.log
	}
	l.solver = deepen.New(l.template(), options)
}

func (l *liveSolver) attempt(ctx context.Context, q question, spend func(engine.Ticks)) (verdict, error) {
	if l.spend = spend; l.solver == nil {
		l.open(q)
	}
	l.solver.Hopeful = q.hopeful
	before := l.solver.Conflicts()
	status, err := l.solver.Solve(ctx, q.horizon, whole.SoleSlice)
	v := verdict{status: status, conflicts: l.solver.Conflicts() - before, layers: l.solver.Reach()}
	switch status {
	case sat.Unsatisfiable:
		v.proof = refutation{l.translation, l.solver.Builtin(), l.log, l.solver.Builtin().Refutation(), v.layers}.emit
	case sat.Satisfiable:
		v.steps = l.solver.Steps()
	case sat.Unknown:
	}
	if l.log != nil {
		err = cmp.Or(l.log.err, err)
	}
	return v, err
}

func (l *liveSolver) Close() error {
	if l.log == nil {
		return nil
	}
	return l.log.close()
}
