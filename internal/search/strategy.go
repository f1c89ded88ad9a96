package search

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/sat"
)

// A Strategy chooses among the ways to search.
type Strategy int

const (
	// Mixed interleaves the others. It is WholePlan if the options speak of
	// horizons, a schedule, another solver or the reference encoding.
	Mixed Strategy = iota
	// WholePlan asks for the whole plan at once, at horizons from a schedule.
	WholePlan
	// GoalByGoal asks for one stretch of the plan after another.
	GoalByGoal
)

var strategyNames = []string{"mixed", "whole", "goals"}

// String returns the strategy's name on the command line.
func (s Strategy) String() string { return strategyNames[s] }

// ParseStrategy is the inverse of [Strategy.String].
func ParseStrategy(name string) (Strategy, error) {
	index := slices.Index(strategyNames, strings.ToLower(name))
	if index < 0 {
		return 0, fmt.Errorf("unknown strategy %q; choose from %s", name, strings.Join(strategyNames, ", "))
	}
	return Strategy(index), nil
}

// An answer ends the search. Its steps are the template's actions.
type answer struct {
	status Status
	steps  [][]sat.Var
}

// A searcher is one strategy at work. It calls spend after each bit of work,
// which may hand the thread to another searcher for a while.
type searcher interface {
	search(ctx context.Context, spend func(ticks int64)) (answer, error)
}

const defaultMemoryBudget = 4 << 30

// lanes returns the searchers of each thread. The first two threads run the
// searchers of a single thread, each with a larger share, so they lose no task to
// it. The time left goes to other seeds, since the time to a plan varies widely.
func (o Options) lanes(template *encode.Template, board *board) [][]searcher {
	lanes := make([][]searcher, max(o.Threads, 1))
	memory := o.MemoryBudget
	if memory <= 0 {
		memory = defaultMemoryBudget
	}
	whole := func(number, of int) searcher {
		return &wholePlan{o, template, board, o.Seed + uint64(number), memory / int64(of)}
	}
	goals := func(number, of int, share int64) searcher {
		return &goalByGoal{template, board, o.Seed + uint64(number), memory / int64(of), share}
	}
	for i := range lanes {
		switch {
		case o.Strategy == WholePlan || o.needsWholePlan():
			lanes[i] = []searcher{whole(i, len(lanes))}
		case o.Strategy == GoalByGoal:
			lanes[i] = []searcher{goals(i, len(lanes), 1)}
		case len(lanes) == 1:
			lanes[i] = []searcher{goals(0, 2, 2), whole(0, 2)}
		case i%2 == 0:
			lanes[i] = []searcher{goals(i, len(lanes), 1)}
		default:
			lanes[i] = []searcher{whole(i/2, 2*len(lanes)), goals(i, 2*len(lanes), 1)}
		}
	}
	return lanes
}
