package explicit

import (
	"context"
	"testing"

	"github.com/strata-planner/strata/internal/engine"
)

// MixFinely has everything take turns from the start, and as often as it can.
func MixFinely(t *testing.T) {
	oldTurn, oldStart := turn, lateStart
	turn, lateStart = 1, 0
	t.Cleanup(func() { turn, lateStart = oldTurn, oldStart })
}

// Alone runs one way to a proof, which on a small task another would forestall.
type Alone struct {
	Method  string
	Proving bool
}

// Methods are those of [Alone].
var Methods = []string{"tables", "both heuristics", "dead ends", "counting", "parity", "resource", "stock", "induction"}

func (e Alone) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	const budget, steps = 1 << 30, 60
	v, err := newView(ctx, p, e.Proving)
	if err != nil {
		return err
	}
	var a argument
	switch e.Method {
	case "tables", "both heuristics":
		r := AStar{Proving: e.Proving, MemoryBudget: budget}.newRace(v, b, spend)
		if e.Method == "tables" {
			r.racers = r.racers[len(r.racers)-1:]
		} else {
			r.racers = r.racers[:1]
		}
		for range len(p.Kept) % 4 * steps / 3 {
			r.tables.Improve()
		}
		return r.run(ctx, spend)
	case "dead ends":
		c := newClosure(v, budget)
		for range steps {
			(&deadEnds{closure: c, budget: budget}).step(ctx)
		}
		a = c
	case "counting":
		a = &counting{view: v, budget: budget}
	case "parity":
		a = &parity{view: v, budget: budget}
	case "resource":
		a = &shortage{view: v, budget: budget}
	case "induction":
		n := newInduction(ctx, v, budget)
		defer n.stop()
		a = n
	case "stock":
		a = &stock{shortage: shortage{view: v, budget: budget}}
	}
	return v.contend(ctx, []*contender{{a, 1, 0}}, b, spend)
}
