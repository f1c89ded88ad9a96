package search

import (
	"context"
	"errors"
	"time"

	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/schedulecheck"
	"github.com/strata-planner/strata/internal/solver/deepen"
	"github.com/strata-planner/strata/sat"
)

const (
	// A slice is one restart of the built-in solver. Other back ends pay more for a call.
	builtinSlice sat.Budget = 60
	foreignSlice sat.Budget = 2000
	// ticksPerConflict converts the effort of a back end that counts no ticks.
	ticksPerConflict = 2000

	// ticksPerVariable estimates the first slice of a horizon.
	ticksPerVariable = 30

	builtinBytesPerVar = 64
	foreignBytesPerVar = 1024
)

// wholePlan gives slices of effort to the horizons that a schedule picks.
type wholePlan struct {
	Options
	template     *encode.Template
	board        *board
	seed         uint64
	memoryBudget int64
}

func (w *wholePlan) search(ctx context.Context, spend func(int64)) (_ answer, err error) {
	var meter sliceMeter
	options := deepen.Options{Seed: w.seed, OnWork: func(ticks int64) { meter.count(ticks, spend) }}
	budget := builtinSlice
	if w.NewSolver != nil {
		if options.Backend, err = w.NewSolver(); err != nil {
			return answer{}, err
		}
		budget = foreignSlice
	}
	if w.Horizon != horizon.None && w.NewSolver != nil {
		budget = sat.Unlimited
	}
	solver := deepen.New(w.template, options)
	defer func() { err = errors.Join(err, solver.Close()) }()

	best := answer{status: NoPlanWithinHorizon}
	state := horizon.State{Solved: horizon.None, Effort: map[int]int64{}}
	for {
		h, ok, err := w.nextHorizon(ctx, &state)
		if !ok && best.status == Solved && ctx.Err() != nil {
			return best, nil
		} else if !ok {
			return best, err
		}
		meter = sliceMeter{started: time.Now()}
		before := solver.Conflicts()
		status, err := solver.Solve(ctx, h, budget)
		conflicts := solver.Conflicts() - before
		if w.NewSolver != nil {
			meter.count(conflicts*ticksPerConflict+int64(h*w.template.Layer().Variables), spend)
		}
		state.Effort[h] += meter.ticks + 1
		state.Lower = w.board.postSlice(Horizon{h, status, conflicts, time.Since(meter.started)})
		if err != nil && best.status == Solved && ctx.Err() != nil {
			return best, nil
		} else if err != nil {
			return answer{}, err
		}
		if status == sat.Satisfiable {
			best, state.Solved = answer{Solved, solver.Actions()}, h
		}
	}
}

// nextHorizon asks the schedule. A horizon first saves up the effort of building
// it, so that long ones are opened only once the short ones have had as much.
func (w *wholePlan) nextHorizon(ctx context.Context, state *horizon.State) (h int, ok bool, err error) {
	if w.Horizon != horizon.None {
		return w.Horizon, state.Lower <= w.Horizon && state.Solved == horizon.None, nil
	}
	schedule := w.Schedule
	if schedule == nil {
		schedule = horizon.C{}
	}
	for {
		state.Max = w.MaxHorizon
		if h, ok = schedule.Next(*state); ok && h > max(w.affordable(), state.Lower) {
			state.Max = max(w.affordable(), state.Lower)
			if shorter, ok := schedule.Next(*state); ok {
				h = shorter
			}
		}
		if state.Max = w.MaxHorizon; !ok {
			return 0, false, schedulecheck.End(*state)
		}
		if err := schedulecheck.Choice(*state, h); err != nil {
			return 0, false, err
		}
		price := ticksPerVariable * int64(h) * int64(w.template.Layer().Variables)
		if state.Effort[h] >= price {
			return h, true, nil
		}
		state.Effort[h] = price
		if err := ctx.Err(); err != nil { // a schedule may open any number of horizons
			return 0, false, err
		}
	}
}

// affordable returns the longest horizon that fits in this searcher's memory.
func (w *wholePlan) affordable() int {
	perVariable := int64(builtinBytesPerVar)
	if w.NewSolver != nil {
		perVariable = foreignBytesPerVar
	}
	variables := min(w.memoryBudget/perVariable, sat.MaxVars)
	return int(variables)/w.template.Layer().Variables - 1
}

// A sliceMeter measures one slice, without the turns of other searchers.
type sliceMeter struct {
	ticks   int64
	started time.Time
}

func (m *sliceMeter) count(ticks int64, spend func(int64)) {
	m.ticks += ticks
	paused := time.Now()
	spend(ticks)
	m.started = m.started.Add(time.Since(paused))
}
