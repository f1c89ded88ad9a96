package improve

import (
	"context"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/sat"
)

// CostBound tightens a bound on the cost of the whole task, on a live solver. When a
// horizon has nothing lighter than the best plan, it takes a longer one.
type CostBound Options

// horizonGrowth is the part of a refuted horizon that the next one adds.
const horizonGrowth = 4

// Run implements [engine.Engine].
func (e CostBound) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	return Options(e).run(ctx, p, b, spend, (*worker).costBound)
}

func (w *worker) costBound() func(plan) plan {
	var formula *bounded
	horizon := 0
	return func(best plan) plan {
		if formula == nil {
			horizon = max(horizon+1+horizon/horizonGrowth, w.depth(best))
			if formula = w.newBounded(horizon, best); formula == nil {
				horizon = 0
				w.work(fewClauses + w.ticks) // puts the next try off
				return best
			}
		}
		switch found, status := w.tighten(formula, best); status {
		case sat.Satisfiable:
			return w.drop(found)
		case sat.Unsatisfiable:
			formula = nil
		case sat.Unknown:
		}
		return best
	}
}
