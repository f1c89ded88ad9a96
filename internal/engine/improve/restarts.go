package improve

import (
	"cmp"
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
)

// Restarts finds plans that owe nothing to the best one, by sweeps and by the engines for a
// first plan with other seeds. It repairs each until it stalls, and then crosses it with the best.
type Restarts struct {
	Options
	// Sources make those engines.
	Sources []func(seed uint64) engine.Engine
}

const (
	firstRestartTicks, mostRestartTicks = 1 << 21, 1 << 60
	// A source that fails gets twice the ticks next time, and one that succeeds loses
	// one part in allowanceDecay.
	allowanceDecay = 8
	// A source pays emptyTick for a tick if it has no plan. Otherwise it pays 1, plus excessWeight
	// times the part by which its plan is dearer than the best, up to dearestTick.
	emptyTick, excessWeight, dearestTick = 4, 12, 16
	// It pays winningTick if its plan is better. While it is under way, its last price grows
	// by impatience with each turn.
	winningTick, impatience = 0.5, 1.1
	// crossingShare is the part of a challenger's ticks that the crossing gets.
	crossingShare         = 8
	setUpTicksPerVariable = 20
)

// Run implements [engine.Engine].
func (e Restarts) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	return e.run(ctx, p, b, spend, e.challenge)
}

// A finder works on a fresh plan for a while.
type finder func(best plan) (plan, finding)

type finding int

const (
	underWay finding = iota
	succeeded
	failed
)

// A source is the record of a finder.
type source struct {
	find finder
	// debt is what it has paid for its ticks, repairs included. The least goes next.
	debt float64
	// price is what it last paid for a tick.
	price float64
}

func (e Restarts) challenge(w *worker) func(plan) plan {
	var sources []*source
	for _, g := range gradings {
		sources = append(sources, &source{find: w.sweeps(g), price: 1})
	}
	for _, newEngine := range e.Sources {
		sources = append(sources, &source{find: w.reruns(newEngine)})
	}
	var (
		challenger *line
		from       *source
		began      engine.Ticks
	)
	return func(best plan) plan {
		if challenger == nil {
			from, began = slices.MinFunc(sources, func(a, b *source) int { return cmp.Compare(a.debt, b.debt) }), w.ticks
			fresh, result := from.find(best)
			if from.price = min(from.price*impatience, emptyTick); result == failed {
				from.price = emptyTick
			}
			if result != succeeded {
				from.debt += from.price * float64(w.ticks-began)
				return best
			}
			challenger = w.newLine(fresh)
			challenger.patience = max(challenger.patience, w.ticks-began)
		} else {
			challenger.attempt(w)
		}
		rival := challenger.plan
		if rival.cost >= best.cost && !challenger.stalled() {
			return best
		}
		ticks := w.ticks - began
		if from.price = winningTick; rival.cost >= best.cost {
			from.price = min(1+excessWeight*float64(rival.cost-best.cost)/float64(best.cost), dearestTick)
			rival, _ = w.shortcut(challenger.bandit.total/crossingShare, best, rival)
		}
		from.debt += from.price * float64(ticks)
		challenger = nil
		return rival
	}
}

// reruns finds plans by an engine, with a new seed each time.
func (w *worker) reruns(newEngine func(seed uint64) engine.Engine) finder {
	allowance := engine.Ticks(firstRestartTicks)
	return func(plan) (plan, finding) {
		fresh, solved := w.restart(newEngine(w.random.Uint64()), allowance)
		if !solved {
			allowance = min(2*allowance, mostRestartTicks)
			return plan{}, failed
		}
		allowance -= (allowance - firstRestartTicks) / allowanceDecay
		return fresh, succeeded
	}
}

// restart runs an engine for so many ticks, on a board of its own.
func (w *worker) restart(source engine.Engine, ticks engine.Ticks) (_ plan, solved bool) {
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
