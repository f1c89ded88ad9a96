package ground

// A numeric task is grounded in two stages, since only the first is always possible.

import (
	"cmp"
	"context"

	"github.com/strata-planner/strata/internal/pddl/finite"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/numeric"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/sas"
)

// Thorough is for those who need a finite-domain task, and have no other way.
var Thorough = numeric.Limits{Size: 1_000_000, Explore: true}

// Numeric grounds a task that is [syntax.Task.Numeric]. Progress may be nil.
func Numeric(ctx context.Context, lifted *syntax.Task, progress func(stage string, operators int)) (task *numeric.Task, err error) {
	err = meter.Run(ctx, progress, func(m *meter.Meter) { task = numeric.Ground(lifted, m) })
	return task, err
}

// Finite translates a numeric task, which stays as it is.
func Finite(ctx context.Context, task *numeric.Task, limits numeric.Limits, progress func(stage string, operators int)) (ground *sas.Task, err error) {
	if t := task.Skeleton; t.FalseGoal != "" {
		return finite.Unsolvable(t.FalseGoal, t.Metric), nil
	}
	stopped := meter.Run(ctx, progress, func(m *meter.Meter) {
		var compiled *numeric.Finite
		if compiled, err = task.Compile(limits, m); err != nil {
			return
		}
		if ground = finish(compiled.Task, compiled.Groups, Options{}, m); compiled.Scale > 1 {
			ground.CostScale = compiled.Scale
		}
	})
	return ground, cmp.Or(stopped, err)
}
