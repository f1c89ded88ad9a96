// Package live is incremental SAT solving under assumptions (Eén and Sörensson, 2003), across
// searches. The formula holds only the layers. The start state, the goal and the forbidden
// actions are assumptions, so each lemma holds whatever is asked next.
package live

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/encode/layered"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/solver/backchain"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/sat"
)

// slice is the conflicts of one attempt: a restart of the solver.
const slice sat.Budget = 60

// A solver has the layers of a template, and knows of no start and no goal.
type solver struct {
	*cdcl.Solver
	template *encode.Template
	layer    *layered.Layer // the template's, perhaps widened
	longest  int            // horizon so far
}

func newSolver(template *encode.Template, layer *layered.Layer, stencil *cdcl.Stencil) *solver {
	s := &solver{Solver: cdcl.NewLayered(stencil), template: template, layer: layer}
	s.Focus(0)
	for _, lit := range template.NoStep() {
		s.Add(lit)
	}
	return s
}

// A question asks for a way from a problem's start to its goal.
type question struct {
	*solver
	problem *engine.Problem
	chainer *backchain.Chainer
	// activeFirst is as for [cdcl.Solver.Steer].
	activeFirst bool
}

func (s *solver) ask(p *engine.Problem, seed uint64) question {
	q := question{solver: s, problem: p, chainer: backchain.New(p.Task, s.Solver, s.layer.Variables, seed)}
	q.chainer.Distance = p.Relaxed().Distances(p.Initial)
	q.chainer.Aim(p.Goal, 0)
	return q
}

// attempt works on a horizon for a slice, under further assumptions. With Satisfiable, it
// returns the steps in order of execution.
func (q question) attempt(ctx context.Context, horizon int, further []sat.Lit, spend func(engine.Ticks)) (steps [][]sat.Var, _ sat.Status, _ error) {
	if err := encode.CheckHorizon(q.layer.Variables, horizon); err != nil {
		return nil, sat.Unknown, err
	}
	q.longest = max(q.longest, horizon)
	q.Focus(horizon)
	q.chainer.Aim(q.chainer.Goals(), horizon)
	q.Steer(q.chainer, q.activeFirst)
	q.OnWork(func(ticks int64) { spend(ticks + q.chainer.Work()) })
	defer q.OnWork(nil) // the solver outlives the search
	assumptions := slices.Concat(q.problem.Initial[:q.problem.Domains.Len()], further)
	for _, goal := range q.problem.Goal {
		assumptions = append(assumptions, q.layer.At(goal, horizon))
	}
	status, err := q.Solve(ctx, assumptions, slice)
	if status == sat.Satisfiable {
		steps = q.chainer.Steps()
		for _, step := range steps {
			q.template.Sort(step)
		}
	}
	return steps, status, err
}
