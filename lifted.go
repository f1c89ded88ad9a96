package strata

// This file lets lifted search answer a task that is too large to ground.

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/internal/pddl/ground"
	"github.com/strata-planner/strata/internal/plans"
)

// wantsAnyPlan reports whether the options ask for one plan, and leave the way to it open.
func (o Options) wantsAnyPlan() bool {
	return (o.Strategy == "" || o.Strategy == Portfolio) && o.Encoding == encoder.Default && o.Schedule == nil && o.NewSolver == nil &&
		o.Horizon == nil && o.MaxHorizon == nil && !o.Anytime && o.Optimal == "" && o.Certificate == ""
}

// groundOrPlan leaves the task grounded, unless the outcome has a plan instead.
func (t *Task) groundOrPlan(ctx context.Context, options Options) (outcome ground.Outcome, err error) {
	select {
	case outcome.Ground = <-t.ground:
		defer func() { t.ground <- outcome.Ground }()
	case <-ctx.Done():
		return outcome, ctx.Err()
	}
	if outcome.Ground != nil {
		return outcome, nil
	}
	options.tell(Event{Stage: "ground"})
	outcome, err = ground.OrPlan(ctx, t.tree(), ground.TurnOptions{Seed: options.Seed, MemoryBudget: options.MemoryBudget, Progress: options.groundProgress()})
	return outcome, markPDDL(err)
}

func (o Options) groundProgress() func(stage string, operators int) {
	return func(stage string, operators int) {
		o.tell(Event{Stage: "ground", Detail: fmt.Sprintf("%s, %d operators", stage, operators)})
	}
}

// acceptLifted puts the plan into the result if it replays.
func (t *Task) acceptLifted(ctx context.Context, result *Result, outcome ground.Outcome) error {
	began := time.Now()
	cost, err := t.Validate(ctx, outcome.Plan)
	result.Stages = append(result.Stages, Stage{"validate", time.Since(began)})
	if err != nil {
		return cmp.Or(ctx.Err(), errWrongPlan(err))
	}
	result.Status, result.Plan, result.Cost, result.UnitCost = Solved, outcome.Plan, cost, outcome.UnitCost
	result.Before = plans.Chain(len(outcome.Plan))
	result.Engine, result.Steps = "lifted", slices.Collect(slices.Chunk(outcome.Plan, 1))
	return nil
}
