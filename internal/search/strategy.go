package search

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/strata-planner/strata/encoder"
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

// lanes returns the searchers of each thread.
func (o Options) lanes(template *encoder.Template, board *board) [][]searcher {
	lanes := make([][]searcher, max(o.Threads, 1))
	for i := range lanes {
		lanes[i] = append(lanes[i], &wholePlan{o, template, board, o.Seed + uint64(i)})
	}
	return lanes
}
