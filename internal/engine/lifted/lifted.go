// Package lifted gives access to lifted search, which plans on tasks that are too
// large to ground. The search needs the syntax tree of package pddl, so it lives
// there, and this package keeps it out of the public API.
package lifted

import (
	"context"

	"github.com/strata-planner/strata/sas"
)

// A Task must be a *pddl.Task.
type Task interface {
	Replay(ctx context.Context, plan []string) (cost int64, err error)
}

// Options adjust [GroundOrPlan].
type Options struct {
	Seed uint64
	// MemoryBudget, unless 0, is how many bytes the run should take at most.
	MemoryBudget int64
	// Progress, if set, is called a few times a second.
	Progress func(stage string, operators int)
}

// An Outcome is the ground task or, if that is nil, a plan.
type Outcome struct {
	Ground *sas.Task
	// Plan lists actions such as "(move a b)". It has not been replayed.
	Plan []string
	// UnitCost goes with a plan, and says that every action of the domain costs 1.
	UnitCost bool
}

// GroundOrPlan is Ground of package pddl, with the same task and errors, unless the
// task turns out to be large and lifted search finds a plan first. The outcome
// depends only on the task, the seed and the budget. Package pddl sets this variable.
var GroundOrPlan func(ctx context.Context, task Task, options Options) (Outcome, error)
