package ground

// Grounding and lifted search take turns. Grounding runs alone while the task is small.
// After that the search may spend effort in proportion to the square of the size found
// so far. So a task that grounds in a second or two loses little, and on one that would
// never finish, memory grows only with the square root of the time.

import (
	"context"
	"errors"
	"iter"
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/lifted"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/sas"
)

// A size is a number of operators.
const (
	// smallSize is the size up to which grounding runs alone.
	smallSize = 250_000
	// At the size n, the search may have taken n * n / sizePerStep steps.
	sizePerStep = 40_000
	// stepsPerOperator lets joins and effects that yield no operator count too.
	stepsPerOperator = 128
	// bytesPerOperator is about what the whole of grounding takes.
	bytesPerOperator = 300
	// searchMemory bounds the search, as does a third of the budget.
	searchMemory = 768 << 20
)

var errTurnsOver = errors.New("the other side has finished")

// TurnOptions adjust [OrPlan].
type TurnOptions struct {
	Seed uint64
	// MemoryBudget, unless 0, is how many bytes the run should take at most.
	MemoryBudget int64
	// Progress, if set, is called a few times a second.
	Progress func(stage string, operators int)
}

// An Outcome is the ground task or, if that is nil, a plan.
type Outcome struct {
	Ground *sas.Task
	// Plan lists actions such as "(move a b)". It has not been replayed.
	Plan []string
	// UnitCost goes with a plan, and says that every action of the domain costs 1.
	UnitCost bool
}

// OrPlan grounds the task, unless lifted search finds a plan first. The outcome depends only
// on the task, the seed and the budget.
func OrPlan(ctx context.Context, task *syntax.Task, options TurnOptions) (outcome Outcome, err error) {
	memory, tooLarge := int64(searchMemory), int64(math.MaxInt32)
	if budget := options.MemoryBudget; budget > 0 {
		memory, tooLarge = min(memory, budget/3), min(tooLarge, budget/bytesPerOperator)
	}
	var operators int
	var allowed, spent int64
	searching, found := lifted.Supports(task), false
	report := options.Progress
	if report != nil {
		report = func(string, int) { options.Progress("searching the lifted task", operators) }
	}
	resume, stop := iter.Pull(func(yield func(struct{}) bool) {
		// If the context has ended, grounding notices that too.
		_ = meter.Run(ctx, report, func(m *meter.Meter) {
			m.Pause = func() {
				if spent = m.Spent(); spent > allowed && !yield(struct{}{}) {
					meter.Abort(errTurnsOver)
				}
			}
			outcome.Plan, found = lifted.Plan(task, options.Seed, memory, m)
		})
	})
	defer stop()
	outcome.Ground, err = Task(ctx, task, Options{Progress: options.Progress, pause: func(m *meter.Meter) {
		operators = max(operators, m.Operators)
		switch size := int64(operators) + m.Spent()/stepsPerOperator; {
		case size > tooLarge:
			allowed = math.MaxInt64
		case size > smallSize:
			allowed = size * size / sizePerStep
		}
		if searching && allowed > spent+spent/8 { // long turns keep the caches warm
			_, searching = resume()
		}
		if found {
			meter.Abort(errTurnsOver)
		}
	}})
	if found {
		outcome.UnitCost, err = unitCost(task), nil
	}
	return outcome, err
}

func unitCost(task *syntax.Task) bool {
	return !task.Metric || !slices.ContainsFunc(task.Actions, func(a syntax.Action) bool { return a.Cost.Constant != 1 || len(a.Cost.Terms) > 0 })
}
