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
	// On such a horizon, the solver that breaks symmetries has refutingShare times the ticks of the other.
	refutingShare = 8
	// TicksPerConflict converts the effort of a back end that counts no ticks.
	TicksPerConflict = 2000
	// ticksPerVariable estimates the first slice of a horizon.
	ticksPerVariable = 30

	builtinBytesPerVariable = 64
	foreignBytesPerVariable = 1024
)

// A liveSolver grows by layers of the problem's template.
type liveSolver struct {
	// The second, if there is one, breaks symmetries. That speeds refutations up, but rules out
	// most of the plans that the decision heuristic would head for.
	solvers   []*deepen.Solver
	ticks     [2]engine.Ticks
	problem   *engine.Problem
	variables int // to a layer
	foreign   bool
	slice     sat.Budget
	// hopeful says that the next horizon is only probed for a plan.
	hopeful bool
	spend   func(engine.Ticks)
}

func (e Engine) open(ctx context.Context, p *engine.Problem, spend func(engine.Ticks)) (*liveSolver, error) {
	layout, err := p.Layout(ctx)
	if err != nil {
		return nil, err
	}
	l := &liveSolver{problem: p, foreign: e.NewSolver != nil, slice: builtinSlice}
	if l.foreign {
		if l.slice = foreignSlice; e.Horizon != horizon.None {
			l.slice = sat.Unlimited
		}
	}
	layouts := []*engine.Layout{layout}
	if !l.foreign && (p.Encoding == encode.Forall || p.Encoding == encode.Sequential) {
		swaps, ticks := symmetry.Find(p.Task)
		if spend(ticks); len(swaps) > 0 {
			layouts = append(layouts, &engine.Layout{Template: layout.Breaking(swaps)})
		}
	}
	for i, layout := range layouts {
		options := deepen.Options{Seed: e.Seed, OnWork: func(ticks engine.Ticks) {
			l.ticks[i] += ticks
			l.spend(ticks)
		}}
		if l.variables += layout.Layer().Variables; i == len(layouts)-1 {
			options.Pool = e.Pool
		}
		if l.foreign {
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
		l.solvers = append(l.solvers, deepen.New(layout.Template, options))
	}
	return l, nil
}

// Close closes the back end. Only the first solver can have one that needs it.
func (l *liveSolver) Close() error { return l.solvers[0].Close() }

// next returns the solver whose turn it is.
func (l *liveSolver) next() *deepen.Solver {
	share := engine.Ticks(1)
	if !l.hopeful {
		share = refutingShare
	}
	s, last := l.solvers[0], l.solvers[len(l.solvers)-1]
	if l.ticks[0]*share > l.ticks[1] {
		s = last
	}
	s.Hopeful = l.hopeful || s != last
	return s
}

// Attempt implements [Solver].
func (l *liveSolver) Attempt(ctx context.Context, horizon int, spend func(engine.Ticks)) (v Verdict, err error) {
	l.spend = spend
	s, slice := l.next(), l.slice
	if !s.Hopeful && !l.foreign {
		slice = soleSlice
	}
	before := s.Conflicts()
	v.Status, err = s.Solve(ctx, horizon, slice)
	v.Conflicts = s.Conflicts() - before
	switch {
	case err != nil:
	case v.Status == sat.Satisfiable && s.Task == nil:
		v.Steps = s.Steps()
	case v.Status == sat.Satisfiable:
		v.Steps = l.problem.StepOperators(l.problem.Shorten(s.Actions()))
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
