package improve

import (
	"cmp"
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
)

// Restarts finds plans that owe nothing to the best one, by the engines for a first plan
// with other seeds. It repairs each until it stalls, and then crosses it with the best.
type Restarts struct {
	Options
	// Sources make those engines.
	Sources []func(seed uint64) engine.Engine
}

const (
	firstRestartTicks = 1 << 21
	// A source that fails gets twice the ticks next time, and one that succeeds loses
	// one part in allowanceDecay.
	allowanceDecay = 8
	// A source pays 1 for a tick if its plan is as good as the best, and dearestTick if it
	// has none. In between, excessWeight times the part by which its plan is dearer is added.
	dearestTick, excessWeight = 4, 12
	// crossingShare is the part of a challenger's ticks that the crossing gets.
	crossingShare         = 8
	setUpTicksPerVariable = 20
)

// Run implements [engine.Engine].
func (e Restarts) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	return e.run(ctx, p, b, spend, e.challenge)
}

// A source is the record of an engine for fresh plans.
type source struct {
	newEngine func(seed uint64) engine.Engine
	allowance engine.Ticks
	// debt is what it has paid for its ticks, repairs included. The least goes next.
	debt float64
}

func (e Restarts) challenge(w *worker) func(plan) plan {
	var sources []*source
	for _, newEngine := range e.Sources {
		sources = append(sources, &source{newEngine: newEngine, allowance: firstRestartTicks})
	}
	var (
		challenger *line
		from       *source
		began      engine.Ticks
	)
	return func(best plan) plan {
		if challenger == nil {
			from, began = slices.MinFunc(sources, func(a, b *source) int { return cmp.Compare(a.debt, b.debt) }), w.ticks
			fresh, found := w.restart(from.newEngine(w.random.Uint64()), from.allowance)
			if !found {
				from.allowance, from.debt = 2*from.allowance, from.debt+dearestTick*float64(w.ticks-began)
				return best
			}
			from.allowance -= (from.allowance - firstRestartTicks) / allowanceDecay
			challenger = w.newLine(fresh)
			challenger.patience = max(challenger.patience, w.ticks-began)
		} else {
			challenger.attempt(w)
		}
		found := challenger.plan
		if found.cost >= best.cost && !challenger.stalled() {
			return best
		}
		excess := max(0, float64(found.cost-best.cost)/float64(best.cost))
		from.debt += min(1+excessWeight*excess, dearestTick) * float64(w.ticks-began)
		if found.cost >= best.cost {
			found, _ = w.shortcut(challenger.bandit.total/crossingShare, best, found)
		}
		challenger = nil
		return found
	}
}

// restart runs an engine for so many ticks, on a board of its own.
func (w *worker) restart(source engine.Engine, ticks engine.Ticks) (_ plan, found bool) {
	ctx, cancel := context.WithCancel(w.ctx)
	defer cancel()
	w.work(setUpTicksPerVariable * int64(w.End))
	limit, board := w.ticks+ticks, engine.NewSlate()
	// A failure is no more than a wasted try.
	_ = source.Run(ctx, w.In(encode.Exists), board, func(ticks engine.Ticks) {
		if w.work(ticks); w.ticks > limit {
			cancel()
		}
	})
	return w.fromSteps(board.Plan), board.Solved
}
