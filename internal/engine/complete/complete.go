// Package complete refutes a completeness threshold (Kroening and Strichman, 2003): a
// horizon that has a plan if the task has any.
package complete

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/whole"
	"github.com/strata-planner/strata/internal/task/diameter"
)

// An Engine returns at once unless the threshold is small.
type Engine struct{}

// mostVariables caps the formula, at some tens of megabytes.
const mostVariables = 1 << 19

// Run implements [engine.Engine].
func (Engine) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	if spend(p.SetUpTicks()); ctx.Err() != nil {
		return ctx.Err()
	}
	bound, ticks, err := diameter.Bound(ctx, p.Task)
	if spend(ticks); err != nil || !bound.IsInt64() || bound.Int64() > mostVariables/int64(p.End) {
		return err
	}
	// In forall-steps the solver can break symmetries.
	slate, search := engine.NewSlate(), whole.Engine{Horizon: int(bound.Int64()), MaxHorizon: horizon.None, Measure: engine.Horizon}
	switch err := search.Run(ctx, p.In(encode.Forall), slate, spend); {
	case slate.Solved:
		return b.Offer(p.Finish(p.Actions(slices.Concat(slate.Plan...))))
	case slate.Lower[engine.Horizon] > bound.Int64():
		b.Unsolvable(nil)
	default:
		return err
	}
	return nil
}
