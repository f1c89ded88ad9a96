package strata

// This file checks each plan that a search finds, before any caller sees it.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/sas"
)

// accept puts a plan into the result if it replays on the task as it was read.
func (t *Task) accept(ctx context.Context, result *Result, ground *sas.Task, steps [][]int) error {
	plan := slices.Concat(steps...)
	actions := planfile.Actions(ground, plan)
	cost, err := ground.Replay(plan)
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
		// Not wrapped: the fault is ours, and must not pass for ErrInvalidPlan.
		return errors.New("the plan that was found is wrong: " + err.Error())
	}
	result.Status, result.Plan, result.Cost, result.UnitCost = Solved, actions, cost, planfile.UnitCost(ground)
	result.Steps = nil
	for _, step := range steps {
		if size := len(step); size > 0 {
			result.Steps, actions = append(result.Steps, actions[:size:size]), actions[size:]
		}
	}
	return nil
}

// costAsRead validates a plan that replays on the ground task. Where actions share
// a name it costs what its cheapest reading does, which may be less than it does there.
func (t *Task) costAsRead(ctx context.Context, actions []string, groundCost int64) (int64, error) {
	cost, err := t.Validate(ctx, actions)
	switch {
	case t.lifted == nil && errors.Is(err, errors.ErrUnsupported):
		return groundCost, nil // of too many readings, this one is known to be valid
	case err == nil && (cost > groundCost || cost < groundCost && t.lifted != nil && !t.lifted.SharesNames()):
		return 0, fmt.Errorf("it costs %d, but %d on the ground task", cost, groundCost)
	}
	return cost, err
}
