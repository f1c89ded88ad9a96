package whole

import (
	"context"

	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/solver/deepen"
	"github.com/strata-planner/strata/sat"
)

const (
	// A slice is one restart of the built-in solver. Other back ends pay more for a call.
	builtinSlice sat.Budget = 60
	// SoleSlice is for a horizon that has no rival.
	SoleSlice    sat.Budget = 500
	foreignSlice sat.Budget = 2000
	// On such a horizon, the solver that breaks symmetries has refutingShare times the ticks of the other.
	refutingShare = 8
	// It joins in after easyConflicts.
	easyConflicts = 400
	// TicksPerConflict converts the effort of a back end that counts no ticks.
	TicksPerConflict = 2000
	// ticksPerVariable estimates the first slice of a horizon.
	ticksPerVariable = 30

	builtinBytesPerVariable = 64
	foreignBytesPerVariable = 1024
)

// A liveSolver grows by layers of the problem's template.
type liveSolver struct {
	Engine
	// The second, if there is one, breaks symmetries. That speeds refutations up, but rules out
	// most of the plans that the decision heuristic would head for.
	solvers   []*deepen.Solver
	ticks     [2]engine.Ticks
	mayBreak  bool
	problem   *engine.Problem
	layout    *engine.Layout
	variables int // to a layer
	foreign   bool
	slice     sat.Budget
	spend     func(engine.Ticks)
}

func (e Engine) open(ctx context.Context, p *engine.Problem) (*liveSolver, error) {
	layout, err := p.Layout(ctx)
	if err != nil {
		return nil, err
	}
	l := &liveSolver{Engine: e, problem: p, layout: layout, variables: layout.Layer().Variables, foreign: e.NewSolver != nil, slice: builtinSlice}
	if l.foreign {
		if l.slice = foreignSlice; e.Horizon != horizon.None {
			l.slice = sat.Unlimited
		}
	}
	l.mayBreak = !l.foreign && (p.Encoding == encode.Forall || p.Encoding == encode.Sequential)
	return l, l.add(ctx, layout, e.Pool)
}

func (l *liveSolver) add(ctx context.Context, layout *engine.Layout, pool *cdcl.Pool) (err error) {
	index := len(l.solvers)
	options := deepen.Options{Seed: l.Seed, Pool: pool, OnWork: func(ticks engine.Ticks) {
		l.ticks[index] += ticks
		l.spend(ticks)
	}}
	if l.foreign {
		options.Backend, err = l.NewSolver()
	} else {
		options.Stencil, err = layout.Stencil(ctx)
	}
	if err != nil {
		return err
	}
	if layout.Pruned() != nil {
		if options.Task = l.problem.Task; !l.foreign {
			options.Distance = l.problem.Relaxed().Distances(l.problem.Initial)
		}
	}
	l.solvers = append(l.solvers, deepen.New(layout.Template, options))
	return nil
}

// breakSymmetries adds the second solver, if there are any.
func (l *liveSolver) breakSymmetries(ctx context.Context) error {
	swaps, ticks := l.problem.Swaps()
	if l.spend(ticks); len(swaps) == 0 {
		return nil
	}
	l.ticks[0] = 0
	return l.add(ctx, &engine.Layout{Template: l.layout.Breaking(swaps)}, nil)
}

// Close closes the back end. Only the first solver can have one that needs it.
func (l *liveSolver) Close() error { return l.solvers[0].Close() }

// next returns the solver whose turn it is.
func (l *liveSolver) next(hopeful bool) *deepen.Solver {
	share := engine.Ticks(1)
	if !hopeful {
		share = refutingShare
	}
	s, last := l.solvers[0], l.solvers[len(l.solvers)-1]
	if l.ticks[0]*share > l.ticks[1] {
		s = last
	}
	s.Hopeful = hopeful || s != last
	return s
}

// Attempt implements [Solver].
func (l *liveSolver) Attempt(ctx context.Context, horizon int, hopeful bool, spend func(engine.Ticks)) (v Verdict, err error) {
	if l.spend = spend; l.mayBreak && l.solvers[0].Conflicts() >= easyConflicts {
		if l.mayBreak, err = false, l.breakSymmetries(ctx); err != nil {
			return v, err
		}
	}
	s, slice := l.next(hopeful), l.slice
	if !s.Hopeful && !l.foreign {
		slice = SoleSlice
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

func (l *liveSolver) layerTicks() engine.Ticks { return LayerTicks(l.variables) }

// affordable returns the longest horizon that fits in so many bytes.
func (l *liveSolver) affordable(bytes int64) int {
	if l.foreign {
		bytes /= foreignBytesPerVariable / builtinBytesPerVariable
	}
	return Affordable(bytes, l.variables)
}

// Affordable returns the longest horizon that the built-in solver holds in so many bytes.
func Affordable(bytes int64, layerVariables int) int {
	return int(min(bytes/builtinBytesPerVariable, sat.MaxVars))/layerVariables - 1
}

// LayerTicks is what a horizon must save up for each of its layers.
func LayerTicks(layerVariables int) engine.Ticks { return ticksPerVariable * int64(layerVariables) }
