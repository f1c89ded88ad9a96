// Package prove searches for plans and for certificates that there are none
// within a horizon. It gives a solver the checker's own formula. Nothing here
// is trusted: package cert accepts every certificate before it reaches its file.
package prove

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/schedulecheck"
	"github.com/strata-planner/strata/internal/statespace"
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
	// MaxHorizon is the longest horizon allowed. If it is [horizon.None], the
	// search may also end by certifying that the task is unsolvable.
	MaxHorizon int
	// MemoryBudget bounds that proof, in bytes. It is 0 for a default.
	MemoryBudget int64
	// Solver must be new. The caller closes it.
	Solver Solver
	// Progress, unless nil, hears of each attempt before it starts.
	Progress func(horizon int, conflicts int64)
}

// A Result is what a search found.
type Result struct {
	// Solved says that Steps is a plan, which has been replayed.
	Solved bool
	// Steps lists the operators of each step. A step may be empty.
	Steps [][]int
	// Claim is what the certificate proves, or nil if none was written.
	Claim *cert.Claim
	// Horizons lists those that were tried, shortest first.
	Horizons []Horizon
}

// A Horizon is the effort that went into plans of at most Steps steps.
type Horizon struct {
	Steps     int
	Outcome   sat.Status
	Conflicts int64
	Time      time.Duration
}

// Search follows the schedule to its end. If the context ends first, it returns
// the context's error together with what it has found.
func Search(ctx context.Context, task *sas.Task, options Options) (_ Result, err error) {
	s := search{Options: options, task: task}
	if s.keeper, err = newKeeper(s.Path, task); err != nil {
		return Result{}, err
	}
	if excluded := Excluded(task, s.Facts); s.MaxHorizon == horizon.None && excluded != nil {
		s.keeper.pending = excluded
	} else {
		err = s.run(ctx)
	}
	if err == nil || errors.Is(err, ctx.Err()) {
		// A fault in the certificate matters more than the end of the context.
		err = cmp.Or(s.keeper.finish(ctx), err)
	}
	s.result.Claim = s.keeper.claim
	return s.result, err
}

type search struct {
	Options
	task      *sas.Task
	formula   *cert.Formula
	keeper    *keeper
	exhauster exhauster
	conflicts int64
	result    Result
}

func (s *search) run(ctx context.Context) (err error) {
	if s.formula, err = cert.NewFormula(s.task, s.Semantics, s.Facts); err != nil {
		return rejected(err)
	}
	if s.MaxHorizon == horizon.None {
		options := statespace.Options{Operators: Kept(s.task, s.Facts), MemoryBudget: s.MemoryBudget}
		s.exhauster = exhauster{closure: statespace.NewClosure(s.task, options), began: time.Now()}
	}
	state := horizon.State{Max: s.MaxHorizon, Solved: horizon.None, Effort: map[int]int64{}}
	for {
		next, ok := s.Schedule.Next(state)
		if !ok {
			return schedulecheck.End(state)
		}
		if !s.result.Solved && s.exhaust(ctx) {
			return nil
		}
		if err := schedulecheck.Choice(state, next); err != nil {
			return err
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
			if err := s.decode(ctx, next, verdict); err != nil {
				return err
			}
		case sat.Unsatisfiable:
			state.Lower = next + 1
			claim := cert.Claim{Kind: cert.NoPlanWithin, Semantics: s.Semantics, Horizon: next}
			s.keeper.pending = withProof(cert.Header{Claim: claim, Layers: verdict.layers, Facts: s.Facts}, verdict.proof)
		case sat.Unknown:
			state.Effort[next]++
		}
	}
}

// attempt is cut short if the best bound must be saved before the deadline.
func (s *search) attempt(ctx context.Context, horizon int) (verdict, error) {
	if limit := s.formula.MaxLayers(); horizon > limit {
		return verdict{}, &encode.HorizonError{Horizon: horizon, Max: limit}
	}
	working, cancel := s.keeper.leaveTime(ctx)
	defer cancel()
	if s.Progress != nil {
		s.Progress(horizon, s.conflicts)
	}
	start := time.Now()
	v, err := s.Solver.attempt(working, s.formula, horizon)
	s.conflicts += v.conflicts
	s.result.Horizons = withAttempt(s.result.Horizons, Horizon{horizon, v.status, v.conflicts, time.Since(start)})
	if err != nil && errors.Is(err, working.Err()) {
		return verdict{}, ctx.Err()
	}
	return v, err
}

// withAttempt adds an attempt to the effort of its horizon, in a sorted list.
func withAttempt(horizons []Horizon, attempt Horizon) []Horizon {
	at, tried := slices.BinarySearchFunc(horizons, attempt.Steps, func(h Horizon, steps int) int { return h.Steps - steps })
	if !tried {
		return slices.Insert(horizons, at, attempt)
	}
	h := &horizons[at]
	h.Outcome, h.Conflicts, h.Time = attempt.Outcome, h.Conflicts+attempt.Conflicts, h.Time+attempt.Time
	return horizons
}

func (s *search) decode(ctx context.Context, horizon int, v verdict) error {
	steps := shortened(ctx, s.task, stepsOf(s.task, s.formula, horizon, v))
	if _, err := s.task.Replay(slices.Concat(steps...)); err != nil {
		return noPlan(err)
	}
	s.result.Solved, s.result.Steps = true, steps
	return nil
}
