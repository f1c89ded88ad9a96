package strata

// This file turns what a search finds into results and events.

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/portfolio"
	"github.com/strata-planner/strata/sas"
)

type reporter struct {
	Options
	task   *Task
	ground *sas.Task
	result Result
}

var statuses = map[portfolio.Status]Status{
	portfolio.Solved: Solved, portfolio.Unsolvable: Unsolvable, portfolio.NoPlanWithinHorizon: NoPlanWithinHorizon,
}

// takePlan is not stopped by the end of the context, which takes nothing from a plan.
func (r *reporter) takePlan(ctx context.Context, found portfolio.Result) error {
	next := r.result
	if err := r.task.accept(context.WithoutCancel(ctx), &next, r.ground, found.Steps); err != nil {
		return err
	}
	// Where operators share a name, the last plan may have had a cheaper reading.
	// Or numeric search may have found it, which the portfolio knows nothing of.
	if r.result.Status == Solved && (r.measure() == cert.Cost && next.exactCost().Cmp(r.result.exactCost()) >= 0 ||
		r.measure() == cert.Actions && len(next.Plan) >= len(r.result.Plan)) {
		return nil
	}
	r.result, r.result.Engine, r.result.Before = next, found.Engine, found.Before
	if r.takeBound(found); r.Plans != nil {
		r.Plans(r.result.clone())
	}
	return nil
}

// measure returns what the search lowers, or "".
func (r *reporter) measure() cert.Measure {
	if r.Anytime {
		return cert.Cost
	}
	return r.Optimal
}

func (r *reporter) takeBound(found portfolio.Result) {
	r.setBounds(found)
	event := Event{Stage: "improve", Cost: r.result.Cost, LowerCost: r.result.LowerCost}
	if !r.Anytime {
		event.Stage, event.Detail = "prove", fmt.Sprintf("%s at least %s", r.Optimal, exact.Text(r.unscaled(found.Lower)))
		if found.Status == portfolio.Solved {
			event.Detail += ", best " + exact.Text(r.unscaled(found.Value))
		}
		if r.Optimal != cert.Cost {
			event.Cost = 0
		}
	}
	if r.measure() != "" {
		r.tell(event)
	}
}

// setBounds puts the lower bound into each field that speaks of its measure.
func (r *reporter) setBounds(found portfolio.Result) {
	if r.result.LowerHorizon = found.LowerHorizon; r.Optimal != "" {
		r.result.LowerBound = found.Lower
	}
	if r.measure() == cert.Steps {
		r.result.LowerHorizon = int(found.Lower)
	} else if r.measure() == cert.Cost {
		if r.result.setLowerCost(r.unscaled(found.Lower)); r.Optimal != "" {
			r.result.LowerBound = r.result.LowerCost
		}
	}
}

// unscaled returns a value of the measure in the terms of the task as it was read.
func (r *reporter) unscaled(value int64) *big.Rat {
	if r.measure() != cert.Cost {
		return big.NewRat(value, 1)
	}
	return unscaled(value, r.ground)
}

func (r *reporter) takeProgress(p portfolio.Progress) {
	if r.Anytime || r.Optimal == "" { // otherwise the bounds say more
		r.tell(Event{Stage: "search", Open: p.Open, Conflicts: p.Conflicts, GoalsReached: p.GoalsReached, Goals: p.Goals})
	}
}

func (r *reporter) final(found portfolio.Result) Result {
	r.setBounds(found)
	result := r.result
	if found.Status != portfolio.Solved {
		result.Plan, result.Steps, result.Before, result.Cost, result.FractionalCost, result.Engine = nil, nil, nil, 0, nil, ""
	} else if found.Optimal() {
		result.Optimal = r.measure()
	}
	if result.Status, result.Claim = statuses[found.Status], found.Claim; result.Status != Stopped && result.Status != Solved {
		result.Engine = found.Engine
	}
	if result.Claim != nil {
		result.ClaimScale = r.ground.CostScale
	}
	// The first plan was validated before any was improved.
	result.Stages = slices.Clone(r.result.Stages[:1])
	for _, stage := range found.Stages {
		result.Stages = append(result.Stages, Stage(stage))
	}
	at := len(result.Stages)
	if result.Stages[at-1].Name == "improve" {
		at--
	}
	result.Stages = slices.Insert(result.Stages, at, r.result.Stages[1:]...)
	for _, h := range found.Horizons {
		result.Horizons = append(result.Horizons, Horizon(h))
	}
	return result
}

func (r Result) clone() Result {
	r.Plan, r.Steps, r.Before = slices.Clone(r.Plan), slices.Clone(r.Steps), slices.Clone(r.Before)
	r.Stages, r.Horizons = slices.Clone(r.Stages), slices.Clone(r.Horizons)
	for i := range r.Steps {
		r.Steps[i] = slices.Clone(r.Steps[i])
	}
	return r
}
