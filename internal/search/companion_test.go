package search_test

import (
	"context"
	"errors"
	"testing"

	"github.com/strata-planner/strata/internal/search"
	"github.com/strata-planner/strata/sas"
)

// impossibleTour has far too many states to list. A tour alternates between the
// colours of a chessboard, and this board has more of one.
func impossibleTour() *sas.Task {
	task := tour(9)
	for i := range task.Operators {
		task.Operators[i].Effects[1].Old = 0
	}
	return task
}

func TestCountingEndsASearchWithoutAPlan(t *testing.T) {
	for threads := 1; threads <= 2; threads++ {
		options := search.Defaults()
		options.Threads = threads
		if result, err := search.Run(t.Context(), impossibleTour(), options); err != nil || result.Status != search.Unsolvable {
			t.Errorf("%d threads: status %v, error %v", threads, result.Status, err)
		}
	}
}

func TestOnlyACompanionThatIsDoneEndsTheSearch(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := search.Defaults()
	givesUp := func(context.Context, func(int64)) (bool, error) { return false, nil }
	options.Companions = []search.Companion{givesUp}
	if result, err := search.Run(ctx, tour(4), options); err != nil || result.Status != search.Solved {
		t.Errorf("beside one that gives up: status %v, error %v", result.Status, err)
	}
	options.Companions = append(options.Companions, func(context.Context, func(int64)) (bool, error) { return true, nil })
	if result, err := search.Run(ctx, impossibleTour(), options); err != nil || result.Status != search.Stopped {
		t.Errorf("beside one that is done: status %v, error %v", result.Status, err)
	}
	options.Companions, options.Progress = options.Companions[:1], func(search.Progress) { cancel() }
	if _, err := search.Run(ctx, impossibleTour(), options); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancellation: error %v", err)
	}
}
