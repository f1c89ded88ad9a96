package main

// This file holds plan --plans.

import (
	"context"
	"time"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/sys/atomicfile"
)

// A planList is what --plans has found.
type planList struct {
	plans    []strata.Result
	complete bool
}

type planReport struct {
	Plan      []string `json:"plan"`
	Cost      amount   `json:"cost"`
	ExactCost string   `json:"exact_cost,omitempty"`
}

// searchSeveral returns the first plan as the result, or else why there is none.
func (f *planFlags) searchSeveral(ctx context.Context, task *strata.Task, options strata.Options) (strata.Result, error) {
	plans, complete, err := strata.NewReplanner(task).Plans(ctx, f.plans, options)
	f.list.Store(&planList{plans, complete})
	switch {
	case len(plans) > 0 && isOutcome(context.Cause(ctx)) && ctx.Err() != nil:
		return plans[0], nil
	case len(plans) > 0:
		return plans[0], err
	case err != nil:
		return strata.Result{}, err
	}
	return task.Plan(ctx, options)
}

// formatSeveral writes the numbered files, and returns the plans as one text.
func (f *planFlags) formatSeveral(ctx context.Context, list *planList) (all []byte, err error) {
	if isFile(f.planFile) {
		err = removeEarlierPlans(f.planFile)
	}
	for i, result := range list.plans {
		text := f.format(result)
		if isFile(f.planFile) && err == nil {
			err = atomicfile.WriteBytes(ctx, numbered(f.planFile, i+1), text)
		}
		if i > 0 {
			all = append(all, '\n')
		}
		all = append(all, text...)
	}
	ending := ""
	if list.complete {
		ending = "; there are no more"
	} else if len(list.plans) < f.plans {
		ending = "; there may be more"
	}
	f.display.printf("found %s after %.3f s%s", count(len(list.plans), "plan"), time.Since(started).Seconds(), ending)
	return all, err
}

func (r *report) addPlans(list *planList) {
	r.Plans, r.AllPlans = &[]planReport{}, &list.complete
	for _, result := range list.plans {
		*r.Plans = append(*r.Plans, planReport{append([]string{}, result.Plan...), costOf(result), costOf(result).ratio()})
	}
}
