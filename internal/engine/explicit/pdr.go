package explicit

// This file is property-directed reachability (Bradley, 2011; Suda, 2014) on one step of the
// template. Layer i holds clauses that every state within i steps of the goal satisfies. If two
// layers are equal and exclude the start, there is no plan.
//
// Clauses are ascending lists of values with a goal among them. A state is the clause of the
// values that it lacks.

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/encode/layered"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/sat"
)

// A query costs so much beside the solver's own work, and leaves a variable behind.
const queryTicks, queryBytes = 100, 128

type clause []sat.Lit

func (c clause) has(value sat.Lit) bool {
	_, found := slices.BinarySearch(c, value)
	return found
}

func (c clause) without(drop func(sat.Lit) bool) clause {
	return slices.DeleteFunc(slices.Clone(c), drop)
}

type pdr struct {
	*engine.Problem
	spend        func(engine.Ticks)
	step         *layered.Layer
	solver       *cdcl.Solver
	values, goal clause
	// A clause is listed in the highest of its layers. A layer's switch asks for its clauses
	// after the step.
	layers   [][]clause
	switches []sat.Lit
	fresh    sat.Var
	room     int64 // in bytes
	failed   bool  // a query had no answer
}

// inductiveClauses returns clauses that the goal satisfies and the start does not, and that no
// step makes true together. It returns nil if it meets a plan, or gives up.
func inductiveClauses(ctx context.Context, p *engine.Problem, memoryBudget int64, spend func(engine.Ticks)) []clause {
	r := &pdr{Problem: p, spend: spend, solver: cdcl.New(), goal: slices.Sorted(slices.Values(p.Goal)), room: memoryBudget}
	for slot := 1; slot < p.Domains.Len(); slot++ {
		r.values = append(r.values, clause(p.Domains.At(slot)).without(func(value sat.Lit) bool { return !p.Read(value) })...)
	}
	slices.Sort(r.values)
	if p.FirstGate < p.FirstAction || !r.subsumes(r.goal, r.values) || !r.encode(ctx) {
		return nil
	}
	r.addLayer()
	for _, goal := range r.goal {
		r.learn(clause{goal}, 0)
	}
	for r.addLayer(); r.block(ctx, r.values.without(func(value sat.Lit) bool { return p.Holds(p.Initial, value) })); r.addLayer() {
		for i := 1; i < len(r.layers)-1; i++ {
			for _, c := range slices.Clone(r.layers[i]) {
				if _, holds := r.query(ctx, c, i); holds {
					r.learn(c, i+1)
				}
			}
			if len(r.layers[i]) == 0 {
				return slices.Concat(r.layers[i:]...)
			}
		}
	}
	return nil
}

// encode reports whether the step fits.
func (r *pdr) encode(ctx context.Context) bool {
	const bytesPerLiteral = 16
	if r.spend(2 * r.SetUpTicks()); ctx.Err() != nil {
		return false
	}
	layout, err := r.In(encode.Exists).Layout(ctx)
	if err != nil {
		return false
	}
	r.step = layout.Layer().WithoutChains()
	r.fresh = sat.Var(2 * r.step.Variables)
	for _, idle := range layout.NoStep() {
		r.solver.Add(idle)
	}
	for time := range 2 {
		for c := range r.step.ClausesAt(time) {
			r.spend(int64(len(c)))
			if r.room -= bytesPerLiteral * int64(len(c)); r.room < 0 || ctx.Err() != nil {
				return false
			}
			r.solver.Add(c...)
		}
	}
	r.solver.OnWork(r.spend)
	return true
}

func (r *pdr) newSwitch() sat.Lit {
	r.fresh++
	return (r.fresh - 1).Pos()
}

func (r *pdr) addLayer() {
	on := r.newSwitch()
	if len(r.switches) > 0 {
		r.solver.Add(r.switches[len(r.switches)-1].Not(), on)
	}
	r.layers, r.switches = append(r.layers, nil), append(r.switches, on)
}

// require has a switch ask for a clause after the step.
func (r *pdr) require(on sat.Lit, c clause) {
	lits := append(make([]sat.Lit, 0, len(c)+1), on.Not())
	for _, value := range c {
		lits = append(lits, r.step.At(value, 1))
	}
	r.solver.Add(lits...)
	r.room -= int64(queryBytes + 4*len(c))
}

func (r *pdr) subsumes(c, other clause) bool {
	r.spend(1)
	return len(c) <= len(other) && !slices.ContainsFunc(c, func(value sat.Lit) bool { return !other.has(value) })
}

func (r *pdr) learn(c clause, layer int) {
	for i := 1; i <= layer; i++ {
		r.layers[i] = slices.DeleteFunc(r.layers[i], func(other clause) bool { return r.subsumes(c, other) })
	}
	r.layers[layer] = append(r.layers[layer], c)
	r.require(r.switches[layer], c)
}

// query asks whether a clause holds in the next layer: no step makes it true and ends in this
// one. If so it returns the part that suffices, and else the state after such a step.
func (r *pdr) query(ctx context.Context, c clause, layer int) (_ clause, holds bool) {
	if r.failed {
		return nil, false
	}
	on := r.newSwitch()
	r.require(on, c)
	defer r.solver.Add(on.Not())
	assumptions := []sat.Lit{r.switches[layer], on}
	for _, value := range c {
		assumptions = append(assumptions, value.Not())
	}
	r.spend(queryTicks + int64(len(r.values)/4))
	status, err := r.solver.Solve(ctx, assumptions, sat.Unlimited)
	if r.failed = err != nil || r.room < 0; r.failed {
		return nil, false
	} else if status == sat.Satisfiable {
		return r.values.without(func(value sat.Lit) bool { return r.solver.Value(r.step.At(value, 1)) }), false
	}
	used := clause(r.solver.Failed())
	if !slices.ContainsFunc(used, func(lit sat.Lit) bool { return r.goal.has(lit.Not()) }) {
		used = append(used, c[slices.IndexFunc(c, r.goal.has)].Not())
	}
	slices.Sort(used)
	return c.without(func(value sat.Lit) bool { return !used.has(value.Not()) }), true
}

// block learns clauses until the last layer excludes the start, and reports whether it does.
func (r *pdr) block(ctx context.Context, start clause) bool {
	last := len(r.layers) - 1
	obligations := make([][]clause, last+2)
	obligations[last] = []clause{start}
	for i := last; i <= last; {
		if len(obligations[i]) == 0 {
			i++
			continue
		}
		state := obligations[i][len(obligations[i])-1]
		if !slices.ContainsFunc(state, r.goal.has) {
			return false
		}
		if !r.excluded(state, i) {
			c, holds := r.query(ctx, state, i-1)
			if r.failed {
				return false
			} else if !holds {
				i--
				obligations[i], r.room = append(obligations[i], c), r.room-int64(4*cap(c))
				continue
			}
			r.generalize(ctx, c, i)
		}
		obligations[i], obligations[i+1] = obligations[i][:len(obligations[i])-1], append(obligations[i+1], state)
	}
	return true
}

func (r *pdr) excluded(state clause, layer int) bool {
	return slices.ContainsFunc(r.layers[layer:], func(clauses []clause) bool {
		return slices.ContainsFunc(clauses, func(c clause) bool { return r.subsumes(c, state) })
	})
}

// generalize learns a clause of a layer, as short and as high as it can.
func (r *pdr) generalize(ctx context.Context, c clause, layer int) {
	for _, value := range slices.Clone(c) {
		shorter := c.without(func(other sat.Lit) bool { return other == value })
		if len(shorter) < len(c) && slices.ContainsFunc(shorter, r.goal.has) {
			if part, holds := r.query(ctx, shorter, layer-1); holds {
				c = part
			}
		}
	}
	for ; layer < len(r.layers)-1; layer++ {
		part, holds := r.query(ctx, c, layer)
		if !holds {
			break
		}
		c = part
	}
	r.learn(c, layer)
}
