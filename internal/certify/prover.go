// Package certify is proof logging (LRAT, by Cruz-Filipe and others, 2017) for
// horizons: it gives a solver the checker's own formula, trims the proof, and writes
// certificates. Nothing here is trusted: package cert accepts every certificate before
// it reaches its file.
package certify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/whole"
	"github.com/strata-planner/strata/sat"
)

// A Prover is a [whole.Solver] whose refutations come with evidence.
type Prover struct {
	// Keeper, unless nil, gets its chances to save between attempts.
	Keeper *Keeper

	problem   *engine.Problem
	semantics cert.Semantics
	formula   *cert.Formula
	solver    Solver
	solved    bool
}

// NewProver takes a new solver, which the caller closes once the evidence is written.
func NewProver(p *engine.Problem, semantics cert.Semantics, facts cert.Facts, solver Solver) (*Prover, error) {
	formula, err := cert.NewFormula(p.Source, semantics, facts)
	if err != nil && !errors.Is(err, errors.ErrUnsupported) {
		err = rejected(err)
	}
	return &Prover{problem: p, semantics: semantics, formula: formula, solver: solver}, err
}

// Attempt implements [whole.Solver]. It is cut short if the best bound must be saved
// before the deadline.
func (p *Prover) Attempt(ctx context.Context, horizon int, hopeful bool, spend func(engine.Ticks)) (result whole.Verdict, err error) {
	if limit := p.formula.MaxLayers(); horizon > limit {
		return result, &encode.HorizonError{Horizon: horizon, Max: limit}
	}
	working := ctx
	if p.Keeper != nil {
		// A file that cannot be written takes nothing from a plan. The last save will tell.
		if err := p.Keeper.saveIfDue(ctx); err != nil && !p.solved {
			return result, err
		}
		var cancel context.CancelFunc
		working, cancel = p.Keeper.leaveTime(ctx)
		defer cancel()
	}
	v, err := p.solver.attempt(working, question{p.problem, p.formula, horizon, hopeful}, spend)
	result = whole.Verdict{Status: v.status, Conflicts: v.conflicts}
	switch {
	case err != nil && errors.Is(err, working.Err()):
		return whole.Verdict{Conflicts: v.conflicts}, ctx.Err()
	case err != nil:
	case v.status == sat.Satisfiable:
		result.Steps, err = p.shorten(v.steps)
		p.solved = true
	case v.status == sat.Unsatisfiable:
		claim := cert.Claim{Kind: cert.NoPlanWithin, Semantics: p.semantics, Horizon: horizon}
		result.Why = &engine.Evidence{Header: cert.Header{Claim: claim, Layers: v.layers}, Body: v.proof.write}
	}
	return result, err
}

// shorten drops the actions that a model holds for no reason.
// They stay if the checker, which also counts effects that never take place, would find
// the steps no longer parallel.
func (p *Prover) shorten(steps [][]int) ([][]int, error) {
	source, actions := p.problem.Source, make([][]sat.Var, len(steps))
	for time := range steps {
		actions[time] = p.problem.Actions(steps[time])
	}
	if _, err := source.Replay(slices.Concat(steps...)); err != nil {
		return nil, rejected(fmt.Errorf("the solver's model is no plan: %w", err))
	}
	if shorter := p.problem.StepOperators(p.problem.Shorten(actions)); cert.CheckSteps(source, shorter) == nil {
		return shorter, nil
	}
	return steps, nil
}
