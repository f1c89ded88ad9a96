package explicit

// This file makes an argument of property-directed reachability. The checker has no rule for its
// clauses. But they tell which variables matter, and without the others the states may be few
// enough for a closed set.

import (
	"context"
	"iter"
	"slices"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// certainDiscount is for the closed set, since the task is then known to have no plan.
const certainDiscount = 16

type induction struct {
	view
	budget int64
	// next resumes the search for clauses, and stop ends it.
	next    func() (engine.Ticks, bool)
	stop    func()
	clauses []clause
	// matters is by variable of the original, and closure has only those.
	matters  []bool
	closure  *closure
	deadEnds *deadEnds
	searched engine.Ticks
}

// newInduction returns an argument that must be stopped.
func newInduction(ctx context.Context, v view, memoryBudget int64) *induction {
	n := &induction{view: v, budget: memoryBudget}
	n.next, n.stop = iter.Pull(func(yield func(engine.Ticks) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		var total engine.Ticks
		n.clauses = inductiveClauses(ctx, v.original, memoryBudget, func(ticks engine.Ticks) {
			if total += ticks; total >= turn {
				if !yield(total) {
					cancel()
				}
				total = 0
			}
		})
	})
	return n
}

// step implements [argument].
func (n *induction) step(ctx context.Context) outcome {
	if n.closure != nil {
		return n.search(ctx)
	} else if ticks, more := n.next(); more {
		return outcome{ticks: ticks}
	} else if n.clauses == nil || !n.proving {
		return outcome{ended: true, refuted: n.clauses != nil}
	}
	n.matters = make([]bool, len(n.original.Source.Variables))
	for _, value := range slices.Concat(n.clauses...) {
		n.matters[n.original.Fact(value).Var] = true
	}
	return n.project(ctx)
}

func (n *induction) project(ctx context.Context) outcome {
	var ignored []sas.Var
	for v, matters := range n.matters {
		if !matters {
			ignored = append(ignored, sas.Var(v))
		}
	}
	projection, err := n.regroup(ctx, func(int) int64 { return 0 }, ignored)
	if err == nil {
		n.closure, n.searched = newClosure(projection, n.budget), 0
		n.deadEnds = &deadEnds{closure: n.closure, budget: n.budget / tablesPart}
	}
	return outcome{ticks: n.SetUpTicks(), ended: err != nil}
}

// search gives a turn to the closure or its tables.
func (n *induction) search(ctx context.Context) (result outcome) {
	if n.deadEnds != nil && float64(n.deadEnds.spent) < deadEndShare*float64(n.searched) {
		if result = n.deadEnds.step(ctx); result.ended {
			n.deadEnds, result.ended = nil, false
		}
	} else if result = n.closure.step(ctx); result.solved {
		return n.refine(ctx, result.plan)
	} else {
		n.searched += turn
	}
	result.ticks = min(result.ticks, turn)/certainDiscount + 1
	return result
}

// refine takes a plan of the projection, which the clauses ruled out with the help of mutexes.
// The variables on which it first fails matter too.
func (n *induction) refine(ctx context.Context, plan []sat.Var) outcome {
	source := n.original.Source
	executor := sas.NewExecutor(source)
	state := executor.Initial()
	flawed := func(conditions []sas.Fact) (found bool) {
		for _, fact := range conditions {
			if state[fact.Var] != fact.Value && !n.matters[fact.Var] {
				n.matters[fact.Var], found = true, true
			}
		}
		return found
	}
	for _, action := range plan {
		operator := n.closure.operator(action)
		if flawed(source.Operators[operator].AppendPrecondition(nil)) {
			return n.project(ctx)
		}
		state = executor.Apply(state, operator)
	}
	if flawed(source.Goal) {
		return n.project(ctx)
	}
	return outcome{ended: true}
}
