package improve

import (
	"context"

	"github.com/strata-planner/strata/internal/engine"
)

// Polished runs an engine whose plans make detours. Before it offers the plan, it repairs
// that for as many ticks as the engine took, and lets no other engine in meanwhile.
type Polished struct {
	Options
	Rough engine.Engine
}

// A holder keeps a plan back from the board.
type holder struct {
	engine.Board
	plan  [][]int
	found bool
}

func (h *holder) Offer(steps [][]int) error {
	h.plan, h.found = steps, true
	return nil
}

// Run implements [engine.Engine].
func (e Polished) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	held, left := &holder{Board: b}, -p.SetUpTicks()
	if err := e.Rough.Run(ctx, p, held, func(ticks engine.Ticks) { left += ticks; spend(ticks) }); !held.found {
		return err
	} else if left <= 0 || len(held.plan) == 0 {
		return b.Offer(held.plan)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	w := e.newWorker(ctx, p, b, func(ticks engine.Ticks) {
		if left -= ticks; left <= 0 {
			cancel()
		}
	})
	l := w.newLine(w.fromSteps(held.plan))
	for ctx.Err() == nil && !l.stalled() {
		l.attempt(w)
	}
	return b.Offer(p.Parallel(l.plan.actions))
}
