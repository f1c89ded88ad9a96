package search

import (
	"context"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/stretch"
)

// goalByGoal joins stretches of a plan.
type goalByGoal struct {
	template     *encode.Template
	board        *board
	seed         uint64
	memoryBudget int64
	// share is how many ticks it gets for each of whole-plan search on the same
	// thread. What sets a record is free, so a task that it runs straight through
	// never pays for a second solver. Records are finite in number.
	share int64
}

func (g *goalByGoal) search(ctx context.Context, spend func(int64)) (answer, error) {
	steps, err := stretch.Search(ctx, g.template, stretch.Options{
		Seed: g.seed, MemoryBudget: g.memoryBudget,
		OnVisit: func(visit stretch.Visit) {
			g.board.postVisit(visit)
			if !visit.Improved {
				spend(visit.Ticks / g.share)
			}
		},
	})
	if err != nil {
		return answer{}, err
	}
	return answer{Solved, steps}, nil
}
