package strata

// This file checks each plan that a search finds, before any caller sees it.

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"time"

	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/sas"
)

// accept puts a plan into the result if it replays on the task as it was read.
func (t *Task) accept(ctx context.Context, result *Result, ground *sas.Task, steps [][]int) error {
	plan := slices.Concat(steps...)
	actions := planfile.Actions(ground, plan)
	groundCost, err := ground.Replay(plan)
	cost := unscaled(groundCost, ground)
	if err == nil && (t.lifted != nil || planfile.HasCheaperNamesake(ground, plan)) {
		began := time.Now()
		cost, err = t.costAsRead(ctx, actions, cost)
		if result.Status != Solved { // checking a later plan is part of the search for it
			result.Stages = append(result.Stages, Stage{"validate", time.Since(began)})
		}
	}
	if errors.Is(err, errors.ErrUnsupported) {
		return err // the plan has too many readings to be replayed
	} else if err != nil {
		return errWrongPlan(err)
	}
	result.Status, result.Plan, result.UnitCost = Solved, actions, planfile.UnitCost(ground)
	result.setCost(cost)
	result.Steps = nil
	for _, step := range steps {
		if size := len(step); size > 0 {
			result.Steps, actions = append(result.Steps, actions[:size:size]), actions[size:]
		}
	}
	return nil
}

// errWrongPlan does not wrap its cause: the fault is ours, and must not pass for ErrInvalidPlan.
func errWrongPlan(cause error) error {
	return errors.New("the plan that was found is wrong: " + cause.Error())
}

// costAsRead validates a plan that replays on the ground task.
func (t *Task) costAsRead(ctx context.Context, actions []string, groundCost *big.Rat) (*big.Rat, error) {
	cost, err := t.ValidateExact(ctx, actions)
	switch {
	case t.lifted == nil && errors.Is(err, errors.ErrUnsupported):
		return groundCost, nil // of too many readings, this one is known to be valid
	case err != nil:
		return nil, err
	}
	return cost, t.checkCost(cost, groundCost)
}
