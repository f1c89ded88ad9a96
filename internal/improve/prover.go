package improve

import (
	"math"

	"github.com/strata-planner/strata/internal/statespace"
	"github.com/strata-planner/strata/sas"
)

const (
	proverSlice = 1 << 17
	// proverTicks of a bounder take about as long as one tick here.
	proverTicks = 2
)

// A prover raises the lower bound, until it meets a cheapest plan or fills its memory.
type prover struct {
	bounder *statespace.Bounder
	done    bool
}

func (w *worker) prove() {
	p := &w.prover
	if p.bounder == nil {
		p.bounder = statespace.NewBounder(w.Source, statespace.Options{
			Operators: w.Operators(), MemoryBudget: max(w.memory, 1),
			OnPlan: func(cheapest sas.Plan, _ int64) { w.adopt(w.fromOperators(cheapest)) },
		})
	}
	p.bounder.Tighten(w.champion.plan.cost)
	outcome, ticks := p.bounder.Work(w.ctx, proverSlice)
	w.ticks += ticks / proverTicks
	w.board.raise(p.bounder.Lower())
	if outcome != statespace.Open {
		*p = prover{done: true}
	}
}

// share grows as the bounds close in, since a proof is then near and little is left to gain.
func (p *prover) share(best int64) float64 {
	switch {
	case p.done:
		return 0
	case p.bounder == nil:
		return 1
	}
	return 0.5 + 8*math.Pow(float64(p.bounder.Lower())/float64(max(best, 1)), 8)
}
