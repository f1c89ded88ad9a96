package prove

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// A Ladder refutes one horizon of forall-steps after another, so the first plan
// that it meets has the fewest steps.
type Ladder struct {
	task    *sas.Task
	facts   cert.Facts
	formula *cert.Formula
	solver  Solver
	lower   int
	refuted verdict // of the horizon below lower
	tried   []Horizon
}

// NewLadder takes a new solver. The caller closes it.
func NewLadder(task *sas.Task, facts cert.Facts, solver Solver) (*Ladder, error) {
	formula, err := cert.NewFormula(task, cert.Forall, facts)
	if err != nil && !errors.Is(err, errors.ErrUnsupported) {
		err = rejected(err)
	}
	return &Ladder{task: task, facts: facts, formula: formula, solver: solver}, err
}

// Lower returns the shortest horizon that is not refuted.
func (l *Ladder) Lower() int { return l.lower }

// Horizons lists those that were tried, shortest first.
func (l *Ladder) Horizons() []Horizon { return l.tried }

// Climb gives a slice of effort to the horizon [Ladder.Lower]. If that has a
// plan, it returns the steps, which are not nil. Ticks estimates the effort.
func (l *Ladder) Climb(ctx context.Context) (steps [][]int, ticks int64, err error) {
	const ticksPerConflict, ticksPerVariable = 2000, 100
	if limit := l.formula.MaxLayers(); l.lower > limit {
		return nil, 0, fmt.Errorf("%w: the formula for this task has at most %d steps", errors.ErrUnsupported, limit)
	}
	start := time.Now()
	v, err := l.solver.attempt(ctx, l.formula, l.lower)
	l.tried = withAttempt(l.tried, Horizon{l.lower, v.status, v.conflicts, time.Since(start)})
	ticks = v.conflicts*ticksPerConflict + int64(l.formula.Variables(l.lower+1))*ticksPerVariable
	switch {
	case err != nil:
	case v.status == sat.Unsatisfiable:
		l.lower, l.refuted = l.lower+1, v
	case v.status == sat.Satisfiable:
		steps = shortened(ctx, l.task, stepsOf(l.task, l.formula, l.lower, v))
		if err = cert.CheckSteps(l.task, steps); err != nil {
			return nil, ticks, noPlan(err)
		}
	}
	return steps, ticks, err
}

// Certificate proves that the plan, which has [Ladder.Lower] steps, is optimal.
// Without a plan, it proves the bound, which must be positive.
func (l *Ladder) Certificate(plan [][]int) Certificate {
	header := cert.Header{Claim: cert.Claim{Kind: cert.NoPlanWithin, Semantics: cert.Forall, Horizon: l.lower - 1}}
	if plan != nil {
		header.Claim, header.Plan = cert.Claim{Kind: cert.Optimal, Measure: cert.Steps, Bound: int64(l.lower)}, plan
	}
	if l.lower == 0 {
		return WithBody(header, nil)
	}
	header.Layers, header.Facts = l.refuted.layers, l.facts
	return withProof(header, l.refuted.proof)
}
