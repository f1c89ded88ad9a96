package live

import (
	"context"

	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/whole"
	"github.com/strata-planner/strata/sat"
)

// keptBytes bounds the layers of a solver that is kept, and a lemmaShare of it the lemmas. A
// larger one is dropped, so that memory stays flat.
const keptBytes, lemmaShare = 512 << 20, 64

// A Memory keeps a solver from one search to the next. The zero value has none.
type Memory struct{ solver *solver }

// Lemmas returns how many the solver has.
func (m *Memory) Lemmas() int {
	if m.solver == nil {
		return 0
	}
	count, _ := m.solver.Lemmas()
	return count
}

// An Engine is whole-plan search on the solver of a memory. Only one may use that at a time.
type Engine struct {
	Memory *Memory
	// Problem is the one that the engine is run on, but still has the Forbidden operators.
	Problem   *engine.Problem
	Forbidden []int

	Seed         uint64
	MemoryBudget int64
}

// Run implements [engine.Engine].
func (e Engine) Run(ctx context.Context, p *engine.Problem, b engine.Board, spend func(engine.Ticks)) error {
	if spend(p.SetUpTicks()); ctx.Err() != nil {
		return ctx.Err()
	}
	p = e.Problem.In(p.Encoding)
	layout, err := p.Layout(ctx)
	if err != nil {
		return err
	}
	stencil, err := layout.Stencil(ctx)
	if err != nil {
		return err
	}
	// The lemmas hold for one template. After a panic, the solver is not put back.
	s := e.Memory.solver
	if e.Memory.solver = nil; s == nil || s.template != layout.Template {
		s = newSolver(layout.Template, layout.Layer(), stencil)
	}
	err = whole.Engine{
		Horizon: horizon.None, MaxHorizon: horizon.None, Measure: engine.Horizon, MemoryBudget: e.MemoryBudget,
		Prover: horizons{s.ask(p, e.Seed), p.Actions(e.Forbidden)}, LayerVariables: s.layer.Variables,
	}.Run(ctx, p, b, spend)
	room := min(keptBytes, e.MemoryBudget)
	if _, bytes := s.Lemmas(); int64(bytes) <= room/lemmaShare && s.longest <= whole.Affordable(room, s.layer.Variables) {
		e.Memory.solver = s
	}
	return err
}

// horizons is a [whole.Solver] for a question without some actions.
type horizons struct {
	question
	forbidden []sat.Var
}

// Attempt implements [whole.Solver].
func (h horizons) Attempt(ctx context.Context, horizon int, _ bool, spend func(engine.Ticks)) (whole.Verdict, error) {
	var unused []sat.Lit
	for time := 1; time <= horizon; time++ {
		for _, action := range h.forbidden {
			unused = append(unused, h.layer.At(action.Neg(), time))
		}
	}
	before := h.Conflicts()
	steps, status, err := h.attempt(ctx, horizon, unused, spend)
	verdict := whole.Verdict{Status: status, Conflicts: h.Conflicts() - before}
	if status == sat.Satisfiable {
		verdict.Steps = h.problem.StepOperators(h.problem.Shorten(steps))
	}
	return verdict, err
}
