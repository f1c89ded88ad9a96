package certify

import (
	"cmp"
	"context"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/sat"
)

// slice is the effort that a horizon gets before the schedule is asked again.
const slice sat.Budget = 5000

// ticksPerClause estimates the work of giving a solver one.
const ticksPerClause = 12

// A liveSolver grows by a step at a time and takes the goal as assumptions, so
// that what it learned at one horizon serves the next.
type liveSolver struct {
	solver  *cdcl.Solver
	log     *lemmaLog
	started bool
	layers  int
	inputs  int64
	clause  []sat.Lit
}

// NewLive returns the built-in solver.
func NewLive() Solver { return newLive(defaultChunkBytes) }

func newLive(chunkBytes int) *liveSolver {
	l := &liveSolver{solver: cdcl.New(), log: newLemmaLog(chunkBytes)}
	l.solver.Trace(l.log)
	return l
}

func (l *liveSolver) attempt(ctx context.Context, formula *cert.Formula, horizon int, spend func(engine.Ticks)) (verdict, error) {
	inputs := l.inputs
	if err := l.extend(ctx, formula, horizon); err != nil {
		return verdict{}, err
	}
	spend(ticksPerClause * (l.inputs - inputs))
	l.solver.OnWork(spend)
	goal := appendSolverLits(nil, formula.Goal(horizon))
	before := l.solver.Conflicts()
	status, err := l.solver.Solve(ctx, goal, slice)
	v := verdict{status: status, conflicts: l.solver.Conflicts() - before, value: l.solver.Value, layers: l.layers}
	if status == sat.Unsatisfiable {
		v.proof = refutation{l.log, refOf(l.solver.Refutation()), l.inputs, int64(len(goal))}.emit
	}
	return v, cmp.Or(l.log.err, err)
}

func (l *liveSolver) extend(ctx context.Context, formula *cert.Formula, layers int) error {
	if !l.started {
		l.started = true
		for _, lit := range formula.Initial() {
			l.add(lit)
		}
	}
	for ; l.layers < layers && ctx.Err() == nil; l.layers++ {
		for clause := range formula.Step(l.layers) {
			l.add(clause...)
		}
	}
	return ctx.Err()
}

func (l *liveSolver) add(clause ...cert.Lit) {
	l.inputs++
	l.clause = appendSolverLits(l.clause[:0], clause)
	l.solver.Add(l.clause...)
}

func (l *liveSolver) Close() error { return l.log.close() }
