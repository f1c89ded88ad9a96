package strata

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/improve"
	"github.com/strata-planner/strata/internal/search"
	"github.com/strata-planner/strata/sas"
)

func (o Options) checkAnytime() error {
	switch {
	case !o.Anytime && o.Optimal == "" && o.Plans != nil:
		return fmt.Errorf("%w: only an anytime or optimal search has a stream of plans", search.ErrOptions)
	case o.Anytime && (o.Horizon != nil || o.MaxHorizon != nil):
		return fmt.Errorf("%w: an anytime search keeps to no horizon, since a cheaper plan may be longer", search.ErrOptions)
	case o.Anytime && o.Certificate != "":
		return fmt.Errorf("%w: an anytime search writes no certificate", search.ErrOptions)
	}
	return nil
}

// improve replaces the first plan of a result by cheaper ones, until one is proved
// to be the cheapest or the context ends.
func (t *Task) improve(ctx context.Context, result *Result, ground *sas.Task, first search.Result, options Options) error {
	began := time.Now()
	progress := func() { options.tell(Event{Stage: "improve", Cost: result.Cost, LowerCost: result.LowerCost}) }
	publish := func() {
		if progress(); options.Plans != nil {
			options.Plans(result.clone())
		}
	}
	publish()
	err := improve.Run(ctx, ground, first.Plan, improve.Options{
		Threads: options.Threads, Seed: options.Seed, MemoryBudget: options.MemoryBudget, Template: first.Template,
		OnPlan: func(steps [][]int, _ int64) error {
			next := *result
			err := t.accept(ctx, &next, ground, options.stepsFor(steps))
			// Where operators share a name, the last plan may have had a cheaper reading.
			if err == nil && next.Cost < result.Cost {
				next.Stages = result.Stages // checking this plan is part of the stage "improve"
				*result = next
				publish()
			}
			return err
		},
		OnBound: func(lower int64) {
			if result.LowerCost = lower; options.Optimal == cert.Cost {
				result.LowerBound = lower
			}
			progress()
		},
	})
	result.Stages = append(result.Stages, Stage{"improve", time.Since(began)})
	switch {
	case err == nil:
		result.Optimal = cert.Cost
	case !errors.Is(err, ctx.Err()):
		result.Status = Stopped
		return err
	}
	return nil
}

func (r Result) clone() Result {
	r.Plan, r.Steps = slices.Clone(r.Plan), slices.Clone(r.Steps)
	r.Stages, r.Horizons = slices.Clone(r.Stages), slices.Clone(r.Horizons)
	for i := range r.Steps {
		r.Steps[i] = slices.Clone(r.Steps[i])
	}
	return r
}
