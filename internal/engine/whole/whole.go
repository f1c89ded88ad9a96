// Package whole is planning as satisfiability (Kautz and Selman, 1992): it asks for
// the whole plan at once. A schedule says which horizon gets the next slice of effort
// (Rintanen, 2004).
package whole

import (
	"context"
	"errors"
	"time"

	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/sys/preempt"
	"github.com/strata-planner/strata/sat"
)

// A Solver decides the horizons of one problem.
type Solver interface {
	// Attempt works on a horizon, and may give up so that another gets its turn. A hopeful
	// one only probes for a plan.
	Attempt(ctx context.Context, horizon int, hopeful bool, spend func(engine.Ticks)) (Verdict, error)
}

// A Verdict is the end of an attempt.
type Verdict struct {
	Status    sat.Status
	Conflicts int64
	// Steps is the plan after Satisfiable, and Why may prove Unsatisfiable.
	Steps [][]int
	Why   *engine.Evidence
}

// An Engine follows a schedule to its end, and then offers its shortest plan.
type Engine struct {
	// Schedule is nil for the default.
	Schedule horizon.Schedule
	// Horizon is the only horizon to try, and MaxHorizon the longest. Each is
	// horizon.None if unset.
	Horizon, MaxHorizon int
	// Measure is what a refutation bounds.
	Measure engine.Measure
	// Prover, unless nil, takes the place of a live solver on the problem's template.
	Prover Solver
	// LayerVariables, unless 0, is the size of the prover's layers, so that long horizons wait.
	LayerVariables int

	// NewSolver is nil for the built-in solver.
	NewSolver func() (sat.Solver, error)
	Seed      uint64
	// Pool, unless nil, is shared with the engines of other threads.
	Pool *cdcl.Pool
	// MemoryBudget is how many bytes the layers may take. Horizons that do not fit
	// wait until all shorter ones are refuted.
	MemoryBudget int64
}

// Run implements [engine.Engine].
func (e Engine) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) (err error) {
	s := search{Engine: e, solver: e.Prover, affordable: horizon.None}
	if s.Schedule == nil {
		s.Schedule = horizon.C{}
	}
	if s.solver != nil {
		if e.LayerVariables > 0 {
			s.affordable, s.layerTicks = Affordable(e.MemoryBudget, e.LayerVariables), LayerTicks(e.LayerVariables)
		}
		err = s.run(ctx, b, spend)
	} else {
		var live *liveSolver
		if spend(p.SetUpTicks()); ctx.Err() != nil {
			return ctx.Err()
		}
		if live, err = e.open(ctx, p); err != nil {
			return err
		}
		s.solver, s.affordable, s.layerTicks = live, live.affordable(e.MemoryBudget), live.layerTicks()
		err = errors.Join(s.run(ctx, b, spend), live.Close())
	}
	// The end of the context takes nothing from a plan.
	if s.Solved != horizon.None && (err == nil || ctx.Err() != nil) {
		return b.Offer(s.steps)
	}
	return err
}

type search struct {
	Engine
	horizon.State
	solver     Solver
	affordable int
	layerTicks engine.Ticks
	steps      [][]int
}

func (s *search) run(ctx context.Context, b engine.Board, spend func(engine.Ticks)) error {
	s.State = horizon.State{Solved: horizon.None, Effort: map[int]int64{}}
	for {
		s.Lower = int(b.Best().Lower[s.Measure])
		h, ok, err := s.next(ctx)
		if !ok {
			return err
		}
		// The turns of other engines are no part of this attempt's time.
		started := time.Now()
		verdict, err := s.solver.Attempt(ctx, h, !s.sole(h), func(ticks engine.Ticks) {
			s.Effort[h] += ticks
			paused := time.Now()
			spend(ticks)
			started = started.Add(time.Since(paused))
		})
		s.Effort[h]++
		b.Note(engine.Report{Conflicts: verdict.Conflicts, Attempt: &engine.Attempt{
			Steps: h, Outcome: verdict.Status, Conflicts: verdict.Conflicts, Time: time.Since(started),
		}})
		switch {
		case err != nil:
			return err
		case verdict.Status == sat.Satisfiable:
			s.steps, s.Solved = verdict.Steps, h
		case verdict.Status == sat.Unsatisfiable:
			b.Raise(s.Measure, int64(h+1), verdict.Why)
		}
	}
}

// sole reports whether the schedule would stay with a horizon, however long that takes.
func (s *search) sole(h int) bool {
	if s.Horizon != horizon.None {
		return true
	}
	const endless = 1 << 60
	s.Effort[h] += endless
	next, _ := s.Schedule.Next(s.State)
	s.Effort[h] -= endless
	return next == h
}

// next asks the schedule. A horizon first saves up the effort of building it, so
// that long ones are opened only once the short ones have had as much.
func (s *search) next(ctx context.Context) (h int, ok bool, err error) {
	if s.Horizon != horizon.None {
		return s.Horizon, s.Lower <= s.Horizon && s.Solved == horizon.None, nil
	}
	for {
		s.Max = s.MaxHorizon
		if h, ok = s.Schedule.Next(s.State); ok && h > max(s.affordable, s.Lower) {
			s.Max = max(s.affordable, s.Lower)
			if shorter, ok := s.Schedule.Next(s.State); ok {
				h = shorter
			}
		}
		if s.Max = s.MaxHorizon; !ok {
			return 0, false, checkEnd(s.State)
		}
		if err := checkChoice(s.State, h); err != nil {
			return 0, false, err
		}
		price := int64(h) * s.layerTicks
		if s.Effort[h] >= price {
			return h, true, nil
		}
		s.Effort[h] = price
		preempt.Point()
		if err := ctx.Err(); err != nil { // a schedule may open any number of horizons
			return 0, false, err
		}
	}
}
