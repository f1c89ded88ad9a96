package optimal

// This file keeps a good plan in reserve for a proof that does not end in time.
// Its turns are timed by the clock, so it stays apart from the proof: a run that
// ends by itself gives the same plan every time.

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/improve"
	"github.com/strata-planner/strata/internal/search"
	"github.com/strata-planner/strata/sas"
)

const (
	// The first turn comes after so long, and another whenever the time has doubled.
	firstTurn = time.Second / 2
	// A turn takes one part in so many of the time so far.
	turnShare = 16
)

type reserve struct {
	began, due time.Time
	plan       sas.Plan // nil until there is a better one than the run's
	lower      int64    // proved while improving it, without a certificate
	ended      bool     // improving it has come to an end
}

func newReserve() reserve {
	now := time.Now()
	return reserve{began: now, due: now.Add(firstTurn)}
}

func (r *run) improveIfDue(ctx context.Context) error {
	if time.Now().Before(r.reserve.due) {
		return nil
	}
	elapsed := time.Since(r.reserve.began)
	r.reserve.due = time.Now().Add(elapsed)
	turn, cancel := context.WithTimeout(ctx, elapsed/turnShare)
	defer cancel()
	if err := r.improve(turn); !errors.Is(err, turn.Err()) {
		return err
	}
	return nil
}

// improve goes on until the context ends, or there is no better plan.
func (r *run) improve(ctx context.Context) error {
	if r.Status != search.Solved || r.Measure == cert.Steps || r.reserve.ended {
		return nil
	}
	task, plan := *r.task, r.reserve.plan
	task.Metric = task.Metric && r.Measure == cert.Cost
	if plan == nil {
		plan = slices.Concat(r.Steps...)
	}
	err := improve.Run(ctx, &task, plan, improve.Options{
		Threads: r.Search.Threads, Seed: r.Search.Seed, MemoryBudget: r.Search.MemoryBudget / 4,
		OnPlan: func(steps [][]int, _ int64) error {
			r.reserve.plan = slices.Concat(steps...)
			return nil
		},
		OnBound: func(lower int64) { r.reserve.lower = max(r.reserve.lower, lower) },
	})
	r.reserve.ended = err == nil
	return err
}

// useReserve is for a proof that has stopped short.
func (r *run) useReserve() {
	if r.reserve.plan != nil {
		r.offer(parallel(r.task, r.reserve.plan))
	}
	if r.Certificate == "" {
		r.raise(r.reserve.lower)
	}
}
