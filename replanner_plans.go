package strata

// This file finds several plans.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/live"
	"github.com/strata-planner/strata/internal/plans"
	"github.com/strata-planner/strata/internal/portfolio"
	"github.com/strata-planner/strata/internal/replan"
)

// Plans finds up to so many plans, of which none uses all the actions of an earlier one. If
// [Options.Optimal] is cost or actions, each is the best such plan. Complete says that there
// is proved to be no further one, of any length. The plans so far come with an error too.
func (r *Replanner) Plans(ctx context.Context, most int, options Options) (plans []Result, complete bool, err error) {
	search, err := options.forSearch()
	if err == nil && (most < 1 || options.Anytime || options.Plans != nil || options.Certificate != "" || options.Optimal == cert.Steps) {
		err = fmt.Errorf("%w: several plans need a positive number, and no anytime search, stream, certificate or optimal steps", portfolio.ErrOptions)
	}
	if err != nil {
		return nil, false, &markedError{ErrBadOptions, err}
	}
	e := &enumeration{ctx: ctx, replanner: r, options: options, search: search, most: most}
	complete, err = replan.Enumerate(e)
	return e.plans, complete && !e.cutOff, err
}

// An enumeration is a [replan.Source].
type enumeration struct {
	ctx       context.Context
	replanner *Replanner
	options   Options
	search    portfolio.Options
	most      int
	plans     []Result
	first     []int // the operators of the first
	cutOff    bool  // a branch may have a plan beyond the horizon

	// The blocker is nil until it is first asked. It has had the first so many plans.
	blocker *live.Blocker
	blocked int
	// credit is the ticks that the branches have spent since then. It gets as many.
	credit engine.Ticks
}

func (e *enumeration) Search(forbidden []string, budget engine.Ticks) (replan.Outcome[Result], error) {
	r, optimal, search := e.replanner, e.options.Optimal, e.search
	search.Budget = budget
	result, found, err := r.search(e.ctx, e.options, search, slices.Concat(r.forbidden, forbidden), nil)
	if e.credit += found.Ticks; len(e.plans) == 0 {
		e.first = slices.Concat(found.Steps...)
	}
	e.cutOff = e.cutOff || result.Status == NoPlanWithinHorizon
	decided := result.Status != Stopped && (result.Status != Solved || result.Optimal == optimal)
	if errors.Is(err, portfolio.ErrBudget) {
		err = nil
	} else if err == nil && !decided {
		if err = e.ctx.Err(); err == nil && budget == 0 {
			err = errors.New("the proof of optimality does not fit in the memory budget")
		}
	}
	return replan.Outcome[Result]{Decided: decided, Solved: decided && result.Status == Solved, Plan: result, Actions: result.Plan, Lower: result.exactLowerBound(optimal)}, err
}

func (e *enumeration) Unblocked() (next replan.Outcome[Result], err error) {
	r, task, started := e.replanner, e.replanner.Task(), time.Now()
	if len(e.plans) == 0 || e.options.Optimal != "" || !e.search.Repairs() || task.isNumeric() {
		return next, nil
	}
	if e.blocker == nil {
		search := e.search
		if _, err := r.prepare(e.ctx, e.options, &search, r.forbidden, nil); err != nil {
			return next, err
		}
		e.blocker = search.Blocker(e.first)
	}
	for ; e.blocked < len(e.plans); e.blocked++ {
		e.blocker.Block(r.session.Operators(e.plans[e.blocked].Plan))
	}
	e.blocker.Grant(e.credit)
	e.credit = 0
	steps, found, err := e.blocker.Next(e.ctx)
	if !found {
		return next, err
	}
	p := e.blocker.Problem
	result := Result{Engine: "live", Before: plans.Before(p.Task, slices.Concat(steps...)), Stages: []Stage{{"search", time.Since(started)}}}
	err = task.accept(context.WithoutCancel(e.ctx), &result, p.Source, steps)
	return replan.Outcome[Result]{Decided: true, Solved: true, Plan: result, Actions: result.Plan}, err
}

func (e *enumeration) Take(result Result) bool {
	if len(e.plans) > 0 { // its proof is about a part of the task
		first := e.plans[0]
		result.Optimal, result.LowerBound, result.LowerCost, result.LowerHorizon = "", first.LowerBound, first.LowerCost, first.LowerHorizon
		result.FractionalLowerCost = first.FractionalLowerCost
	}
	e.plans = append(e.plans, result)
	return len(e.plans) < e.most
}
