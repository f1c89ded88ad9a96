// Package incremental keeps one live SAT solver for all the horizons of a task.
// It grows by a layer at a time, and asks for the goal under an assumption, so
// nothing is encoded twice and what one horizon learns serves the others.
package incremental

import (
	"context"

	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/solver/deepen"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// Options configure a [Solver].
type Options struct {
	// Encoding says which operators may share a step.
	Encoding encoder.Encoding
	// Backend is a solver without clauses, which the Solver then owns. If it is
	// nil the built-in one is used, which stores the layer once and decides
	// with the goal in mind.
	Backend sat.Solver
	// Seed varies the built-in solver's decisions.
	Seed uint64
}

// A Solver answers, for any horizon in any order, whether there is a plan. It
// is not safe for concurrent use.
type Solver struct {
	live   *deepen.Solver
	solved bool
}

// New compiles one time step of a task, which must not change afterwards. It
// fails as [encoder.NewFormula] does.
func New(ctx context.Context, task *sas.Task, options Options) (*Solver, error) {
	if err := task.Validate(); err != nil {
		return nil, err
	}
	template, err := encode.Compile(ctx, task, encode.Encoding(options.Encoding))
	if err != nil {
		return nil, err
	}
	return &Solver{live: deepen.New(template, deepen.Options{Backend: options.Backend, Seed: options.Seed})}, nil
}

// Solve looks for a plan of at most horizon steps. The error matches
// [encoder.ErrHorizon], or is the context's or the back end's.
func (s *Solver) Solve(ctx context.Context, horizon int, budget sat.Budget) (sat.Status, error) {
	status, err := s.live.Solve(ctx, horizon, budget)
	s.solved = status == sat.Satisfiable
	return status, err
}

// Steps returns the plan that the last call of Solve found, or else nil. Each
// step lists indices into the task's operators, in order of execution. Package
// decoder checks them.
func (s *Solver) Steps() [][]int {
	if !s.solved {
		return nil
	}
	return s.live.Steps()
}

// Conflicts returns the effort spent on all horizons.
func (s *Solver) Conflicts() int64 { return s.live.Conflicts() }

// Close closes the back end.
func (s *Solver) Close() error { return s.live.Close() }
