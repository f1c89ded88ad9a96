package search

// This file lets proofs about plans of any length share a thread with the
// search. By default that is a proof that there is no plan, since raising the
// horizon never ends on such a task.

import (
	"cmp"
	"context"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/statespace"
	"github.com/strata-planner/strata/sas"
)

// A Companion is other work that takes turns with the search. It calls spend
// after each bit of work, and is charged so many ticks; the searchers beside it
// get up to three for each. If it returns true, the search ends as Stopped.
type Companion func(ctx context.Context, spend func(ticks int64)) (done bool, err error)

func (c Companion) search(ctx context.Context, spend func(int64)) (answer, error) {
	done, err := c(ctx, spend)
	if done || err != nil {
		return answer{}, err
	}
	return answer{}, retire(ctx, spend)
}

// retire waits for the end of the race, which a return would bring about.
func retire(ctx context.Context, spend func(int64)) error {
	for ctx.Err() == nil {
		spend(1 << 50)
	}
	return ctx.Err()
}

// accompany adds the companions to the last lane.
func (o Options) accompany(lanes [][]searcher, task *sas.Task, template *encode.Template) [][]searcher {
	last := &lanes[len(lanes)-1]
	for _, companion := range o.Companions {
		*last = append(*last, companion)
	}
	if o.Companions == nil && !o.bounded() {
		*last = append(*last, &exhaustive{task, template, cmp.Or(max(o.MemoryBudget, 0), defaultMemoryBudget) / 4})
	}
	return lanes
}

// exhaustionDelay keeps the proof out of the many searches that end at once.
const exhaustionDelay = 1 << 21

// exhaustionCharge is what a tick of the proof counts for, by
// [statespace.Closure.Closing]. The first comes to about 5% of the thread.
var exhaustionCharge = [...]float64{14, 2, 0.5}

// Exhaust is the loop of a companion that works on a closure, at the default
// share, until it has an outcome or the context ends.
func Exhaust(ctx context.Context, newClosure func() *statespace.Closure, size int, spend func(int64)) (*statespace.Closure, statespace.Outcome) {
	// It first saves up for its indices, which grow with the operators.
	const ticksPerOperator = 400
	saved := int64(ticksPerOperator * size)
	if spend(exhaustionDelay + int64(exhaustionCharge[0])*saved); ctx.Err() != nil {
		return nil, statespace.Open
	}
	closure := newClosure()
	for {
		outcome, ticks := closure.Work(ctx, turn/8)
		if outcome != statespace.Open || ctx.Err() != nil {
			return closure, outcome
		}
		spend(int64(float64(max(ticks-saved, 0)) * exhaustionCharge[closure.Closing()]))
		saved = 0
	}
}

// exhaustive tries to exhaust the states of a task. If it meets a plan it just
// retires: plans come from the solver.
type exhaustive struct {
	task         *sas.Task
	template     *encode.Template
	memoryBudget int64
}

func (e *exhaustive) search(ctx context.Context, spend func(int64)) (answer, error) {
	_, outcome := Exhaust(ctx, func() *statespace.Closure {
		return statespace.NewClosure(e.task, statespace.Options{Operators: e.operators(), MemoryBudget: e.memoryBudget})
	}, len(e.task.Operators), spend)
	if outcome == statespace.Unsolvable {
		return answer{status: Unsolvable}, nil
	}
	return answer{}, retire(ctx, spend)
}

// operators returns those that a plan may need.
func (e *exhaustive) operators() []int {
	if pruned := e.template.Pruned(); pruned != nil {
		return pruned.Operators()
	}
	all := make([]int, len(e.task.Operators))
	for i := range all {
		all[i] = i
	}
	return all
}
