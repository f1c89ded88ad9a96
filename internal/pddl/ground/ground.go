// Package ground runs the stages that turn a lifted task into a finite-domain one.
package ground

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/finite"
	"github.com/strata-planner/strata/internal/pddl/instantiate"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/mutex"
	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/sas"
)

// Options adjust a run.
type Options struct {
	// Progress, if set, is called a few times a second.
	Progress func(stage string, operators int)
	// KeepAll keeps duplicate operators and what does not matter to the goal, so
	// that the ground task has all the states and moves of the lifted one.
	KeepAll bool
	// OnFact, if set, hears of the fact of each atom that has one.
	OnFact func(t *prop.Task, a prop.Atom, fact sas.Fact)

	pause func(*meter.Meter)
}

// Task grounds the task. A numeric one may give [numeric.ErrNotFinite].
func Task(ctx context.Context, lifted *syntax.Task, options Options) (ground *sas.Task, err error) {
	if lifted.Numeric {
		task, err := Numeric(ctx, lifted, options.Progress)
		if err != nil {
			return nil, err
		}
		return Finite(ctx, task, Thorough, options.Progress)
	}
	err = meter.Run(ctx, options.Progress, func(m *meter.Meter) {
		if options.pause != nil {
			m.Pause = func() { options.pause(m) }
		}
		ground = finish(instantiate.Task(lifted, nil, m), nil, options, m)
	})
	return ground, err
}

// finish runs the stages after instantiation, given some groups that are known to be mutex.
func finish(t *prop.Task, known [][]prop.Atom, options Options, m *meter.Meter) *sas.Task {
	groups := simplify(t, known, m)
	if t.FalseGoal != "" {
		return finite.Unsolvable(t.FalseGoal, t.Metric)
	}
	m.Stage = "choosing variables"
	var relevant []bool
	if options.KeepAll {
		for a := range t.Atoms {
			relevant = append(relevant, !t.Constant(prop.Atom(a)))
		}
	} else {
		relevant = t.KeepRelevant(m)
	}
	if t.HoistConditions(m) {
		t.Normalize(groups, m)
	}
	if !options.KeepAll {
		t.MergeDuplicates(m)
	}
	return finite.Task(t, groups, relevant, options.OnFact, m)
}

// simplify returns the mutex groups.
func simplify(t *prop.Task, known [][]prop.Atom, m *meter.Meter) *prop.Lists {
	m.Stage = "simplifying"
	groups := &prop.Lists{}
	t.Normalize(groups, m)
	t.Simplify(groups, m)
	if t.FalseGoal != "" {
		return groups
	}
	if t.Unfold(m) && t.Normalize(groups, m) {
		t.Simplify(groups, m)
	}
	m.Stage = "finding mutex groups"
	groups = mutex.Groups(t, m)
	for _, group := range known {
		if group = slices.DeleteFunc(group, t.Constant); len(group) > 1 {
			groups.Add(group)
		}
	}
	if groups.Len() > 0 && t.Normalize(groups, m) {
		t.Simplify(groups, m)
	}
	return groups
}
