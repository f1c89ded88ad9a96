package improve

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/solver/deepen"
	"github.com/strata-planner/strata/internal/stretch"
	"github.com/strata-planner/strata/sat"
)

const firstFreshTicks = 1 << 20

// A source finds plans that owe nothing to the best one, by the searches for a
// first plan with other seeds. A search that fails gets twice the ticks next time,
// and the one that has wasted less goes next.
type source struct {
	goalTicks, wholeTicks int64
}

func (s *source) attempt(w *worker, best plan) (p plan, found bool) {
	byGoals, budget := true, &s.goalTicks
	if s.wholeTicks < s.goalTicks || s.wholeTicks == s.goalTicks && w.random.IntN(2) == 0 {
		byGoals, budget = false, &s.wholeTicks
	}
	ctx, cancel := context.WithCancel(w.ctx)
	defer cancel()
	w.ticks += 10 * int64(w.End)
	limit := w.ticks + firstFreshTicks + *budget
	spend := func(ticks int64) {
		if w.ticks += ticks / solverTicks; w.ticks > limit {
			cancel()
		}
	}
	var steps [][]sat.Var
	if byGoals {
		var err error
		steps, err = stretch.Search(ctx, w.template, stretch.Options{
			Seed: w.random.Uint64(), MemoryBudget: w.memory, OnVisit: func(visit stretch.Visit) { spend(visit.Ticks) },
		})
		found = err == nil
	} else {
		depth := w.depth(best.actions)
		steps, found = w.wholePlan(ctx, 1+depth/2+w.random.IntN(depth+1), spend)
	}
	if !found {
		*budget += firstFreshTicks + *budget
		return p, false
	}
	*budget -= *budget / 8
	return w.price(slices.Concat(steps...)), true
}

// wholePlan tries longer and longer horizons until the context ends.
func (w *worker) wholePlan(ctx context.Context, horizon int, spend func(int64)) ([][]sat.Var, bool) {
	const bytesPerVariable, conflictsPerHorizon = 128, 2000
	solver := deepen.New(w.template, deepen.Options{Seed: w.random.Uint64(), OnWork: spend})
	defer solver.Close()
	for ; ; horizon += 1 + horizon/4 {
		variables := int64(horizon) * int64(w.template.Layer().Variables)
		if variables*bytesPerVariable > w.memory {
			return nil, false
		}
		spend(variables / 2)
		if status, err := solver.Solve(ctx, horizon, conflictsPerHorizon); err != nil {
			return nil, false
		} else if status == sat.Satisfiable {
			return solver.Actions(), true
		}
	}
}
