package live

// This file finds further plans by blocking clauses. Each action of an earlier plan has a
// literal "used at some step", and a clause for each plan says that not all of those hold.
//
// A question keeps a prefix of the first plan, and asks for another ending. So it stays small
// where the whole plan is beyond the solver. The longest ending is the whole plan.

import (
	"cmp"
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/whole"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/sat"
)

const (
	// The endings have shortestEnding actions, and twice as many each.
	shortestEnding = 4
	// spareSteps is what an ending's first horizon has more than the first plan needs for it.
	spareSteps = 2
)

// A Blocker finds plans of which none uses all the actions of a blocked one. It proves nothing.
type Blocker struct {
	Problem      *engine.Problem
	Seed         uint64
	MemoryBudget int64
	// First is a plan, as operators. It is blocked before any other.
	First []int

	// credit is the ticks that were granted and not spent.
	credit  engine.Ticks
	solver  *solver // nil until it is paid for
	endings []*ending
	// waiting holds the plans whose clauses the solver lacks.
	waiting [][][]int
	// used has the literal of each action of a blocked plan, which it implies up to step linked.
	used    map[sat.Var]sat.Lit
	actions []sat.Var // the keys, in a fixed order
	linked  int
}

type ending struct {
	question
	prefix  []sat.Var
	horizon int
	slices  int // since its last plan
	effort  engine.Ticks
}

// Block takes a plan as the operators that each of its actions may stand for.
func (b *Blocker) Block(plan [][]int) { b.waiting = append(b.waiting, plan) }

// Grant lets the blocker spend so many more ticks.
func (b *Blocker) Grant(ticks engine.Ticks) { b.credit += ticks }

// Next returns a plan, or false once its ticks are spent.
func (b *Blocker) Next(ctx context.Context) (steps [][]int, found bool, err error) {
	if b.solver == nil {
		if b.credit < b.Problem.SetUpTicks() {
			return nil, false, nil
		} else if err := b.open(ctx); err != nil {
			return nil, false, err
		}
	}
	for _, plan := range b.waiting {
		b.addClause(plan)
	}
	for b.waiting = nil; b.credit > 0 && len(b.endings) > 0; {
		e := slices.MinFunc(b.endings, func(x, y *ending) int { return cmp.Compare(x.due(), y.due()) })
		if e.horizon > whole.Affordable(b.MemoryBudget, b.solver.layer.Variables) {
			b.endings = slices.DeleteFunc(b.endings, func(other *ending) bool { return other == e })
			continue
		}
		// Where no plan is left, horizons are refuted at once. The price keeps them from filling the memory.
		price := int64(max(e.horizon-b.linked, 0)) * whole.LayerTicks(b.solver.layer.Variables)
		if price > b.credit {
			break
		}
		b.credit -= price
		b.link(e.horizon)
		var kept []sat.Lit
		for _, action := range e.prefix {
			kept = append(kept, b.used[action])
		}
		// The decider does not see the blocking clauses. Where it stalls, activity takes turns with it.
		e.activeFirst = e.slices%2 == 1
		steps, status, err := e.attempt(ctx, e.horizon, kept, func(ticks engine.Ticks) { e.effort, b.credit = e.effort+ticks, b.credit-ticks })
		switch e.slices++; {
		case err != nil:
			return nil, false, err
		case status == sat.Satisfiable:
			e.slices = 0
			return b.Problem.Finish(slices.Concat(e.prefix, slices.Concat(steps...))), true, nil
		case status == sat.Unsatisfiable:
			e.horizon += e.horizon/2 + 1
		}
	}
	return nil, false, nil
}

// due counts the layers as effort, so that long horizons wait until short ones have had as much.
func (e *ending) due() engine.Ticks { return e.effort + int64(e.horizon)*int64(e.layer.Variables) }

func (b *Blocker) open(ctx context.Context) error {
	p := b.Problem
	layout, err := p.Layout(ctx)
	if err != nil {
		return err
	}
	layer := layout.Layer().Widened(p.ActionCount()) // the literals "used" are those of time 0
	stencil, err := cdcl.NewStencil(ctx, layer)
	if err != nil {
		return err
	}
	b.solver, b.used = newSolver(layout.Template, layer, stencil), map[sat.Var]sat.Lit{}
	b.credit -= p.SetUpTicks()
	plan := p.Actions(b.First)
	for length := shortestEnding; length/2 < len(plan) || length == shortestEnding; length *= 2 {
		cut, state := max(len(plan)-length, 0), slices.Clone(p.Initial)
		for _, action := range plan[:cut] {
			p.Apply(state, action)
		}
		rest := p.From(state, p.Goal)
		b.endings = append(b.endings, &ending{
			question: b.solver.ask(rest, b.Seed), prefix: plan[:cut], horizon: len(rest.Parallel(plan[cut:])) + spareSteps,
		})
	}
	return nil
}

func (b *Blocker) addClause(plan [][]int) {
	var clause []sat.Lit
	for _, operators := range plan {
		namesakes := b.Problem.Actions(operators)
		if len(namesakes) == 0 { // no plan of this solver has the action
			return
		}
		used := (sat.Var(b.solver.template.Layer().Variables) + namesakes[0] - b.Problem.FirstAction).Pos()
		for _, action := range namesakes {
			if _, known := b.used[action]; !known {
				b.used[action], b.actions = used, append(b.actions, action)
				b.imply(action, 1, b.linked)
			}
		}
		clause = append(clause, used.Not())
	}
	b.solver.Add(clause...)
}

// link has the actions of all steps up to a horizon imply their literals.
func (b *Blocker) link(horizon int) {
	if horizon > b.linked {
		b.solver.Focus(horizon)
		for _, action := range b.actions {
			b.imply(action, b.linked+1, horizon)
		}
		b.linked = horizon
	}
}

func (b *Blocker) imply(action sat.Var, first, last int) {
	for time := first; time <= last; time++ {
		b.solver.Add(b.solver.layer.At(action.Neg(), time), b.used[action])
	}
}
