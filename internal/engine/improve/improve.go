// Package improve is large neighbourhood search on plans (Nakhost and Müller, 2010;
// Siddiqui and Haslum, 2015). Its three engines each make the board's plan cheaper, and
// run until that is known to be the cheapest.
package improve

import (
	"context"
	"math/rand/v2"

	"github.com/strata-planner/strata/internal/engine"
)

const (
	// longestAttempt caps the ticks of one try, at a second or two.
	longestAttempt = 1 << 27
	queueTicks     = 8
	// growthFactor allows for slices that are being copied to grow.
	growthFactor = 3
	// Repairs that have stalled pay up to stalledTick for a tick, which leaves the time to fresh plans.
	stalledTick = 3
)

// Options configure an engine.
type Options struct {
	Seed uint64
	// MemoryBudget is about how many bytes it may take.
	MemoryBudget int64
}

// A worker is an engine under way.
type worker struct {
	*model
	ctx    context.Context
	board  engine.Board
	random *rand.Rand
	memory int64
	router router
	// families is the record of the methods, which each line takes over from the last.
	families []record

	spend    func(engine.Ticks)
	ticks    engine.Ticks
	progress engine.Progress
	// dearest caps the price of a tick, which grows while there is no gain.
	dearest float64
}

func (o Options) newWorker(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) *worker {
	return &worker{model: newModel(p), ctx: ctx, board: b, random: rand.New(rand.NewPCG(o.Seed, 0)), memory: o.MemoryBudget, spend: spend, dearest: 1}
}

// run takes a function that starts a method. That makes one try at a plan that is
// cheaper than the best.
func (o Options) run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks), start func(*worker) func(best plan) plan) error {
	w := o.newWorker(ctx, p, b, spend)
	attempt, best := start(w), plan{cost: engine.NoPlan}
	for ctx.Err() == nil {
		bounds := b.Best()
		if bounds.Lower[p.Measure] >= bounds.Value {
			return nil
		}
		if bounds.Value < best.cost {
			best = w.fromSteps(bounds.Plan)
		}
		// Pruning may have made the plan cheaper already.
		if best.cost == bounds.Value {
			if found := attempt(best); found.cost < best.cost {
				best = found
				w.progress.Charge(0, true)
			}
		}
		if best.cost < bounds.Value {
			if err := b.Offer(p.Parallel(best.actions)); err != nil {
				return err
			}
		}
		w.work(1)
	}
	return ctx.Err()
}

// work counts ticks, and may hand the thread to another engine.
func (w *worker) work(ticks engine.Ticks) {
	w.ticks += ticks
	charge := w.progress.Charge(w.ticks-w.progress.Effort, false)
	w.spend(engine.Ticks(float64(charge) * min(w.progress.Staleness(), w.dearest)))
}

// Neighbourhoods repairs the best plan: it drops actions, takes shortcuts through the
// states around the plan, and re-plans windows of it.
type Neighbourhoods Options

// Run implements [engine.Engine].
func (e Neighbourhoods) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	return Options(e).run(ctx, p, b, spend, func(w *worker) func(plan) plan {
		var l *line
		w.dearest = stalledTick
		return func(best plan) plan {
			// The sizes of a line's windows suit the length that its plan had at first.
			if l == nil || best.cost < l.plan.cost && 2*len(best.actions) < l.length {
				l = w.newLine(best)
			} else if best.cost < l.plan.cost {
				l.plan, l.walk = best, best
			}
			l.attempt(w)
			return l.plan
		}
	})
}

func pick[T any](random *rand.Rand, items []T) T { return items[random.IntN(len(items))] }
