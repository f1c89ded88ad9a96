package improve

import (
	"context"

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
	// crossingShare is the part of a challenger's ticks that the crossing gets.
	crossingShare         = 8
	setUpTicksPerVariable = 20
)

// Run implements [engine.Engine].
func (e Restarts) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	return e.run(ctx, p, b, spend, e.challenge)
}

func (e Restarts) challenge(w *worker) func(plan) plan {
	allowances := make([]engine.Ticks, len(e.Sources))
	var challenger *line
	return func(best plan) plan {
		if challenger == nil {
			// The source that has wasted least goes next.
			source := w.random.IntN(len(allowances))
			for i, allowance := range allowances {
				if allowance < allowances[source] {
					source = i
				}
			}
			fresh, found := w.restart(e.Sources[source](w.random.Uint64()), firstRestartTicks+allowances[source])
			if !found {
				allowances[source] += firstRestartTicks + allowances[source]
				return best
			}
			allowances[source] -= allowances[source] / allowanceDecay
			challenger = w.newLine(fresh)
		} else {
			challenger.attempt(w)
		}
		found := challenger.plan
		if found.cost < best.cost {
			challenger = nil
		} else if challenger.stalled() {
			found, _ = w.shortcut(challenger.bandit.total/crossingShare, best, found)
			challenger = nil
		}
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
