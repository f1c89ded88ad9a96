// Package prove searches for plans and for certificates that there are none
// within a horizon. It gives a solver the checker's own formula. Nothing here
// is trusted: package cert accepts every certificate before it reaches its file.
package prove

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// Options say what to search for, and how.
type Options struct {
	// Path is the certificate's file. It is replaced whenever there is a better
	// bound, and left alone if there is none.
	Path      string
	Semantics cert.Semantics
	// Facts are usually those of [FindFacts].
	Facts    cert.Facts
	Schedule horizon.Schedule
	// MaxHorizon is the longest horizon allowed, or [horizon.None].
	MaxHorizon int
	// Solver is unused so far. The caller closes it.
	Solver Solver
	// OnRefuted, unless nil, hears of each refuted horizon before it is certified.
	OnRefuted func(horizon int)
}

// A Result is what a search found.
type Result struct {
	// Solved says that Steps is a plan, which has been replayed.
	Solved bool
	// Steps lists the operators of each step. A step may be empty.
	Steps [][]int
	// Claim is what the certificate proves, or nil if none was written.
	Claim *cert.Claim
}

// Search follows the schedule to its end. If the context ends first, it returns
// the context's error together with what it has found.
func Search(ctx context.Context, task *sas.Task, options Options) (Result, error) {
	s := search{Options: options, task: task, keeper: newKeeper(options.Path, task)}
	var err error
	if s.formula, err = cert.NewFormula(task, options.Semantics, options.Facts); errors.Is(err, errors.ErrUnsupported) {
		return Result{}, err
	} else if err != nil {
		return Result{}, fmt.Errorf("%w: %s", ErrRejected, err.Error())
	}
	err = s.run(ctx)
	if err == nil || errors.Is(err, ctx.Err()) {
		// A fault in the certificate matters more than the end of the context.
		if finishErr := s.keeper.finish(ctx); finishErr != nil {
			err = finishErr
		}
	}
	s.result.Claim = s.keeper.claim
	return s.result, err
}

type search struct {
	Options
	task    *sas.Task
	formula *cert.Formula
	keeper  *keeper
	result  Result
}

func (s *search) run(ctx context.Context) error {
	state := horizon.State{Max: s.MaxHorizon, Solved: horizon.None, Effort: map[int]int64{}}
	for {
		next, ok := s.Schedule.Next(state)
		if !ok {
			return nil
		}
		if err := s.keeper.saveIfDue(ctx); err != nil {
			return err
		}
		verdict, err := s.attempt(ctx, next)
		if err != nil {
			return err
		}
		switch verdict.status {
		case sat.Satisfiable:
			state.Solved = next
			if err := s.decode(next, verdict); err != nil {
				return err
			}
		case sat.Unsatisfiable:
			state.Lower = next + 1
			s.refuted(next, verdict)
		case sat.Unknown:
			state.Effort[next]++
		}
	}
}

// attempt is cut short if the best bound must be saved before the deadline.
func (s *search) attempt(ctx context.Context, horizon int) (verdict, error) {
	if limit := s.formula.MaxLayers(); horizon > limit {
		return verdict{}, fmt.Errorf("%w: a certificate for this task has at most %d steps, not %d", errors.ErrUnsupported, limit, horizon)
	}
	working, cancel := s.keeper.leaveTime(ctx)
	defer cancel()
	v, err := s.Solver.attempt(working, s.formula, horizon)
	if err != nil && errors.Is(err, working.Err()) {
		return verdict{}, ctx.Err()
	}
	return v, err
}

func (s *search) decode(horizon int, v verdict) error {
	steps := make([][]int, horizon)
	for time := range steps {
		for i := range s.task.Operators {
			if lit, kept := s.formula.Operator(i, time); kept && v.value(solverLit(lit)) {
				steps[time] = append(steps[time], i)
			}
		}
	}
	if _, err := s.task.Replay(slices.Concat(steps...)); err != nil {
		return fmt.Errorf("%w: the solver's model is no plan: %s", ErrRejected, err.Error())
	}
	s.result.Solved, s.result.Steps = true, steps
	return nil
}

func (s *search) refuted(horizon int, v verdict) {
	s.keeper.pending = func(ctx context.Context, w io.Writer) error {
		header := cert.Header{
			Task:   s.formula.Digest(),
			Claim:  cert.Claim{Kind: cert.NoPlanWithin, Semantics: s.Semantics, Horizon: horizon},
			Layers: v.layers,
			Facts:  s.Facts,
		}
		return Write(ctx, w, header, s.formula.Variables(v.layers), v.proof)
	}
	if s.OnRefuted != nil {
		s.OnRefuted(horizon)
	}
}
