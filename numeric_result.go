package strata

// This file turns what numeric search has found into events and a result.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/explain"
	"github.com/strata-planner/strata/internal/pddl/ground"
	"github.com/strata-planner/strata/internal/pddl/numeric/forward"
	"github.com/strata-planner/strata/internal/plans"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/sas"
)

// take puts the search's plan into the result if it replays on the task as it was read.
func (r *numericRun) take(ctx context.Context, s *forward.Search) error {
	began := time.Now()
	cost, err := r.task.ValidateExact(context.WithoutCancel(ctx), s.Plan)
	if errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	if err == nil && r.Optimal != cert.Actions {
		err = r.task.checkCost(cost, s.Value.Rat())
	}
	if err != nil {
		return errWrongPlan(err)
	}
	if r.result.Status != Solved {
		r.result.Stages = append(r.result.Stages, Stage{"search", began.Sub(r.started)}, Stage{"validate", time.Since(began)})
		r.started = time.Now()
	}
	r.result.Status, r.result.Engine, r.result.Plan, r.result.UnitCost = Solved, numericEngine, slices.Clone(s.Plan), r.numeric.UnitCost()
	r.result.Before, r.result.Steps = plans.Chain(len(s.Plan)), slices.Collect(slices.Chunk(slices.Clone(s.Plan), 1))
	r.result.setCost(cost)
	r.setBounds(s)
	return nil
}

func (r *numericRun) setBounds(s *forward.Search) {
	if r.Optimal != "" {
		r.result.LowerBound = s.Lower.Floor()
	}
	if r.Anytime || r.Optimal == cert.Cost {
		r.result.setLowerCost(s.Lower.Rat())
	}
}

func (r *numericRun) report(s *forward.Search) {
	if r.setBounds(s); r.Optimal == "" && !r.Anytime {
		r.tell(Event{Stage: "search", Detail: "numeric states"})
		return
	}
	event := Event{Stage: "prove", Detail: fmt.Sprintf("%s at least %v", cmp.Or(r.Optimal, cert.Cost), s.Lower), LowerCost: r.result.LowerCost}
	if s.Plan != nil {
		event.Detail += fmt.Sprintf(", best %v", s.Value)
	}
	if r.Anytime && s.Plan != nil {
		event.Stage, event.Detail = "improve", ""
	}
	if r.Optimal != cert.Actions {
		event.Cost = r.result.Cost
	}
	r.tell(event)
}

func (r *numericRun) conclude(ctx context.Context, s *forward.Search, err error) (Result, error) {
	switch {
	case r.result.Status == Solved: // and it is the best so far
		stage := "prove"
		if r.Anytime {
			stage = "improve"
		}
		if r.result.Stages = append(r.result.Stages, Stage{stage, time.Since(r.started)}); s.Done {
			r.result.Optimal = cmp.Or(r.Optimal, cert.Cost)
		}
		if errors.Is(err, ctx.Err()) {
			err = nil
		}
	case s.Plan != nil:
		err = r.take(ctx, s)
	default:
		if r.result.Stages = append(r.result.Stages, Stage{"search", time.Since(r.started)}); s.Done && err == nil {
			r.result.Status, r.result.Engine = Unsolvable, numericEngine
		}
	}
	return r.result, err
}

// numericReason is [Task.reason], without the effort of a thorough grounding.
func (t *Task) numericReason(ctx context.Context) string {
	var finite *sas.Task
	var invariants *analysis.Invariants
	task, err := ground.Numeric(ctx, t.tree(), nil)
	if err == nil {
		finite, err = ground.Finite(ctx, task, modestForOptima, nil)
	}
	if err == nil {
		invariants, err = analysis.Analyze(ctx, finite)
	}
	if err != nil {
		return explain.Reason(ctx, t.tree(), "")
	}
	return explain.Reason(ctx, t.tree(), explain.Unsolvable(finite, invariants))
}
