// Package pattern is symbolic pattern planning (Cardellini, Giunchiglia and Maratea, 2024):
// whole-plan search in which a layer is a sequence of actions. Few layers then hold a long
// plan, and actions that commute have only one order, so it wins on combinatorial tasks.
package pattern

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/whole"
)

// An Engine returns at once from a task that has axioms or is too large.
type Engine struct {
	// MemoryBudget is how many bytes the layers may take.
	MemoryBudget int64
}

const (
	// The solver gives every variable a value, so large layers are hopeless.
	mostWrites = 1 << 17
	// ticksPerWrite estimates the work of building the template.
	ticksPerWrite = 100
	openHorizons  = 2
)

// Run implements [engine.Engine].
func (e Engine) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	writes := encode.PatternWrites(p.Task)
	if p.FirstGate < p.FirstAction || writes > mostWrites {
		return nil
	}
	if spend(int64(ticksPerWrite * writes)); ctx.Err() != nil {
		return ctx.Err()
	}
	// Its layers are no steps, so their refutations stay off the board.
	slate := engine.NewSlate()
	search := whole.Engine{Schedule: horizon.A{Width: openHorizons, Step: 1}, Horizon: horizon.None, MaxHorizon: horizon.None, Measure: engine.Horizon, MemoryBudget: e.MemoryBudget}
	if err := search.Run(ctx, p.In(encode.Pattern), slate, spend); !slate.Solved {
		return err
	}
	return b.Offer(p.Finish(p.Actions(slices.Concat(slate.Plan...))))
}
