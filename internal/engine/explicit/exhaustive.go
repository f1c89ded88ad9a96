package explicit

// This file lets the arguments for unsolvability take turns.

import (
	"cmp"
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/sat"
)

// Exhaustive finds out whether a problem has a plan at all, unless it fills its memory
// first. It takes turns with searches for arguments that need fewer states, or none.
type Exhaustive struct {
	// Proving keeps to the arguments that a certificate can hold.
	Proving      bool
	MemoryBudget int64
}

// Each other argument has the share 1. A task that has a resource or a stock most likely fails by it.
const countingShare, resourceShare, stockShare, inductionShare, deadEndShare = 2, 8, 8, 1, 0.25

// The arguments that seldom apply start so many times later than the others.
const later = 3

// lateStart leaves small tasks to the arguments that need no setting up. It is a variable so
// that tests can do without.
var lateStart = float64(1 << 20)

// An argument works a little on a proof that there is no plan.
type argument interface {
	step(ctx context.Context) outcome
}

type outcome struct {
	ticks          engine.Ticks
	ended, refuted bool
	why            *engine.Evidence
	plan           []sat.Var // of the view, if solved
	solved         bool
}

type contender struct {
	argument
	share, clock float64
}

// Run implements [engine.Engine].
func (e Exhaustive) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	if spend(p.SetUpTicks()); ctx.Err() != nil {
		return ctx.Err()
	}
	v, err := newView(ctx, p, e.Proving)
	if err != nil {
		return err
	}
	closure, late := newClosure(v, e.MemoryBudget), lateStart*(1+float64(p.SetUpTicks())/(1<<20))
	induction := newInduction(ctx, v, e.MemoryBudget/2)
	defer induction.stop()
	return v.contend(ctx, []*contender{
		{&counting{view: v, budget: e.MemoryBudget}, countingShare, 0},
		{&parity{view: v, budget: e.MemoryBudget / 8}, 1, late},
		{&shortage{view: v, budget: e.MemoryBudget / 2}, resourceShare, late},
		{&stock{shortage: shortage{view: v, budget: e.MemoryBudget / 2}}, stockShare, later * late},
		{induction, inductionShare, later * late},
		{&deadEnds{closure: closure, budget: e.MemoryBudget / tablesPart}, deadEndShare, late},
		{closure, 1, float64(turn)}, // after a short count, whose certificate is smaller
	}, b, spend)
}

func (v view) contend(ctx context.Context, contenders []*contender, b engine.Board, spend func(engine.Ticks)) error {
	for ticks := int64(0); ctx.Err() == nil && len(contenders) > 0; {
		next := slices.MinFunc(contenders, func(a, b *contender) int { return cmp.Compare(a.clock, b.clock) })
		result := next.step(ctx)
		switch next.clock += float64(result.ticks) / next.share; {
		case result.refuted && v.proving:
			b.Unsolvable(result.why)
			return nil
		case result.refuted:
			b.Unsolvable(nil)
			return nil
		case result.solved:
			return b.Offer(v.plan(result.plan))
		case result.ended:
			contenders = slices.DeleteFunc(contenders, func(c *contender) bool { return c == next })
		}
		if ticks += result.ticks; ticks > engine.BatchTicks {
			spend(ticks)
			ticks = 0
		}
	}
	return ctx.Err()
}
