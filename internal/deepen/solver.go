// Package deepen is the live solver behind whole-plan search and package
// incremental. It repeats a template from the initial state, as far as the
// longest horizon asked for, and selects a horizon by assuming its goal switch.
package deepen

import (
	"context"

	"github.com/strata-planner/strata/internal/backchain"
	"github.com/strata-planner/strata/internal/cdcl"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/layered"
	"github.com/strata-planner/strata/sat"
)

// Options configure a [Solver].
type Options struct {
	// Backend is a solver without clauses, which the Solver then owns. If it is
	// nil the built-in one is used, which stores the layer once and decides
	// with the goal in mind.
	Backend sat.Solver
	// Seed varies the built-in solver's decisions.
	Seed uint64
	// OnWork hears of the built-in solver's work; see [cdcl.Solver.OnWork].
	OnWork func(ticks int64)
}

// A Solver answers, for any horizon in any order, whether there is a plan. It
// is not safe for concurrent use.
type Solver struct {
	template *encode.Template
	layer    *layered.Layer
	backend  sat.Solver
	builtin  *cdcl.Solver       // the backend, or nil
	chainer  *backchain.Chainer // or nil
	points   int                // time points so far
	horizon  int                // of the last call
}

// New returns a Solver without layers.
func New(template *encode.Template, options Options) *Solver {
	if options.Backend != nil {
		return &Solver{template: template, layer: template.Layer().WithoutChains(), backend: options.Backend}
	}
	builtin := cdcl.NewLayered(template.Stencil())
	s := &Solver{template: template, layer: template.Layer(), backend: builtin, builtin: builtin}
	if task := template.Pruned(); task != nil {
		s.chainer = backchain.New(task, builtin, s.layer.Variables, options.Seed)
		s.chainer.Distance = template.Relaxed().InitialDistances()
		builtin.Focus(0)
		s.chainer.Aim(task.Goal, 0)
		builtin.Steer(s.chainer, false)
	}
	if options.OnWork != nil {
		builtin.OnWork(func(ticks int64) {
			if s.chainer != nil {
				ticks += s.chainer.Work()
			}
			options.OnWork(ticks)
		})
	}
	return s
}

// Solve looks for a plan of at most the given steps. It may return an
// [*encode.HorizonError], the context's error or the back end's.
func (s *Solver) Solve(ctx context.Context, horizon int, budget sat.Budget) (sat.Status, error) {
	if err := encode.CheckHorizon(s.layer.Variables, horizon); err != nil {
		return sat.Unknown, err
	}
	if err := s.extend(ctx, horizon); err != nil {
		return sat.Unknown, err
	}
	s.horizon = horizon
	if s.chainer != nil {
		s.chainer.Aim(s.chainer.Goals(), horizon)
	}
	return s.backend.Solve(ctx, []sat.Lit{s.layer.At(s.template.Goal(), horizon)}, budget)
}

// variablesAtOnce is how many the built-in solver gains between two looks at the
// context. Smaller steps would have it copy its arrays again and again.
const variablesAtOnce = 1 << 25

func (s *Solver) extend(ctx context.Context, horizon int) error {
	for s.points <= horizon {
		if err := ctx.Err(); err != nil {
			return err
		}
		first := s.points == 0
		if s.builtin != nil {
			s.points = min(horizon+1, s.points+1+variablesAtOnce/s.layer.Variables)
			s.builtin.Focus(s.points - 1)
		} else {
			for clause := range s.layer.ClausesAt(s.points) {
				s.backend.Add(clause...)
			}
			s.points++
		}
		if first {
			for _, lit := range s.template.Start() {
				s.backend.Add(lit)
			}
		}
	}
	if s.builtin != nil {
		s.builtin.Focus(horizon)
	}
	return nil
}

// Actions returns the plan after Satisfiable, as the template's variables: one
// list for each step, in order of execution.
func (s *Solver) Actions() [][]sat.Var {
	if s.chainer == nil {
		return s.template.Steps(s.layer, s.horizon, s.backend.Value)
	}
	steps := s.chainer.Steps()
	for _, step := range steps {
		s.template.Sort(step)
	}
	return steps
}

// Steps is [Solver.Actions] as indices into the task's operators. Package
// decoder checks them.
func (s *Solver) Steps() [][]int { return s.template.Operators(s.Actions()) }

// Conflicts returns the effort spent on all horizons.
func (s *Solver) Conflicts() int64 { return s.backend.Conflicts() }

// Close closes the back end.
func (s *Solver) Close() error { return s.backend.Close() }
