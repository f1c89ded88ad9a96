package whole

import (
	"context"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/task/symmetry"

	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/solver/deepen"
	"github.com/strata-planner/strata/sat"
)

const (
	// A slice is one restart of the built-in solver. Other back ends pay more for a call.
	builtinSlice sat.Budget = 60
	// soleSlice is for a horizon that has no rival.
	soleSlice    sat.Budget = 500
	foreignSlice sat.Budget = 2000
	// TicksPerConflict converts the effort of a back end that counts no ticks.
	TicksPerConflict = 2000
	// ticksPerVariable estimates the first slice of a horizon.
	ticksPerVariable = 30

	builtinBytesPerVariable = 64
	foreignBytesPerVariable = 1024
)

// A liveSolver grows by layers of the problem's template.
type liveSolver struct {
	*deepen.Solver
	problem   *engine.Problem
	variables int // to a layer
	foreign   bool
	slice     sat.Budget
	spend     func(engine.Ticks)
}

func (e Engine) open(ctx context.Context, p *engine.Problem, spend func(engine.Ticks)) (*liveSolver, error) {
	layout, err := p.Layout(ctx)
	if err != nil {
		return nil, err
	}
	if e.NewSolver == nil && (p.Encoding == encode.Forall || p.Encoding == encode.Sequential) {
		swaps, ticks := symmetry.Find(p.Task)
		if spend(ticks); len(swaps) > 0 {
			layout = &engine.Layout{Template: layout.Breaking(swaps)}
		}
	}
	l := &liveSolver{problem: p, variables: layout.Layer().Variables, foreign: e.NewSolver != nil, slice: builtinSlice}
	options := deepen.Options{Seed: e.Seed, Pool: e.Pool, OnWork: func(ticks engine.Ticks) { l.spend(ticks) }}
	if l.foreign {
		if l.slice = foreignSlice; e.Horizon != horizon.None {
			l.slice = sat.Unlimited
		}
		options.Backend, err = e.NewSolver()
	} else {
		options.Stencil, err = layout.Stencil(ctx)
	}
	if err != nil {
		return nil, err
	}
	if layout.Pruned() != nil {
		if options.Task = p.Task; !l.foreign {
			options.Distance = p.Relaxed().Distances(p.Initial)
		}
	}
	l.Solver = deepen.New(layout.Template, options)
	return l, nil
}

// Attempt implements [Solver].
func (l *liveSolver) Attempt(ctx context.Context, horizon int, spend func(engine.Ticks)) (v Verdict, err error) {
	l.spend = spend
	before := l.Conflicts()
	slice := l.slice
	if !l.Hopeful && !l.foreign {
		slice = soleSlice
	}
	v.Status, err = l.Solve(ctx, horizon, slice)
	v.Conflicts = l.Conflicts() - before
	switch {
	case err != nil:
	case v.Status == sat.Satisfiable && l.Task == nil:
		v.Steps = l.Steps()
	case v.Status == sat.Satisfiable:
		v.Steps = l.problem.StepOperators(l.problem.Shorten(l.Actions()))
	case l.foreign:
		spend(v.Conflicts*TicksPerConflict + int64(horizon*l.variables))
	}
	return v, err
}

func (l *liveSolver) layerTicks() engine.Ticks { return ticksPerVariable * int64(l.variables) }

// affordable returns the longest horizon that fits in so many bytes.
func (l *liveSolver) affordable(bytes int64) int {
	perVariable := int64(builtinBytesPerVariable)
	if l.foreign {
		perVariable = foreignBytesPerVariable
	}
	return int(min(bytes/perVariable, sat.MaxVars))/l.variables - 1
}
