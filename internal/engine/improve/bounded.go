package improve

import (
	"errors"
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/solver/backchain"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

const (
	// finestSum is how many units a bound has at most. Finer costs are rounded.
	finestSum = 200
	// mostClauses caps a formula, which is spelt out for every step.
	mostClauses        = 1 << 21
	fewClauses         = 1 << 16
	bytesPerClause     = 100
	ticksPerClause     = 24
	clausesPerVariable = 8
	conflictsPerTry    = 100
)

// A bounded formula asks a live solver for a plan of some steps whose weight is
// within a bound. The bound is an assumption, so it tightens without a new formula.
// A weight is a cost in units, rounded; a refutation therefore proves nothing about costs.
type bounded struct {
	template *encode.Template
	solver   *cdcl.Solver
	chainer  *backchain.Chainer
	horizon  int
	unit     int64
	sums     []term
	// bound is the highest weight that is still of interest.
	bound int
}

// newBounded asks for less than the cost of a known plan, which is not 0. It
// returns nil if the formula would be too large for the memory, or for how short
// the run has been so far.
func (w *worker) newBounded(horizon int, known plan) *bounded {
	task, limit := w.Task, int(min(mostClauses, w.memory/bytesPerClause, fewClauses+w.ticks/ticksPerClause))
	if clausesPerVariable*int(task.End)*horizon > limit {
		return nil
	}
	layout, err := w.In(encode.Exists).Layout(w.ctx)
	if err != nil {
		return nil
	}
	template := layout.Template
	layer := template.Layer().WithoutChains()
	b := &bounded{template: template, solver: cdcl.New(), horizon: horizon, unit: w.unitFor(known.cost)}
	b.bound = math.MaxInt
	w.undercut(b, known)
	c := counter{solver: b.solver, next: sat.Var(layer.Variables * (horizon + 1)), most: b.bound}
	defer func() { w.ticks += ticksPerClause * int64(c.clauses) }()
	for _, lit := range append(template.NoStep(), task.Initial[:task.Domains.Len()]...) {
		b.solver.Add(lit)
	}
	for _, goal := range task.Goal {
		b.solver.Add(layer.At(goal, horizon))
	}
	for time := range horizon + 1 {
		for clause := range layer.ClausesAt(time) {
			b.solver.Add(clause...)
			c.clauses++
		}
		if c.clauses*horizon > limit*(time+1) || w.ctx.Err() != nil {
			return nil
		}
	}
	var groups [][]term
	for _, rivals := range rivalGroups(task) {
		for time := 1; time <= horizon; time++ {
			var group []term
			for _, action := range rivals {
				lit, weight := layer.At(action.Pos(), time), b.weight(w.cost(action))
				if weight > 0 && !b.solver.Fixed(lit.Not()) {
					group = append(group, term{weight, lit})
				}
			}
			if len(group) > 0 {
				groups = append(groups, group)
			}
		}
	}
	var ok bool
	if b.sums, ok = c.sum(w.ctx, groups, limit); !ok {
		return nil
	}
	b.solver.Add(c.next.Pos()) // makes every variable exist, for the chainer to read
	b.chainer = backchain.New(task, b.solver, layer.Variables, w.random.Uint64())
	b.chainer.Distance = w.Relaxed().Distances(task.Initial)
	b.solver.Steer(b.chainer, true)
	b.solver.OnWork(func(ticks int64) { w.work(ticks + b.chainer.Work()) })
	return b
}

// unitFor returns the greatest common divisor of the costs, unless that is too fine.
func (m *model) unitFor(bound int64) (unit int64) {
	for action := m.FirstAction; action < m.FirstTrigger; action++ {
		for cost := m.cost(action); cost != 0; {
			unit, cost = cost, unit%cost
		}
	}
	return max(unit, (bound+finestSum-1)/finestSum, 1)
}

// weight rounds up, so that only free actions weigh nothing.
func (b *bounded) weight(cost int64) int { return int(min((cost+b.unit-1)/b.unit, 1<<20)) }

// rivalGroups splits the actions into groups of which a step holds at most one:
// those that need a value of the same slot and replace it.
func rivalGroups(task *boolean.Task) [][]sat.Var {
	groups := make([][]sat.Var, task.Domains.Len())
	for action := task.FirstAction; action < task.FirstTrigger; action++ {
		widest := 0
		for _, value := range task.Effects(action) {
			slot := task.Slot(value)
			old, ok := task.OldValue(action, slot)
			if domain := task.Domains.At(int(slot)); ok && slices.Contains(domain, old) && len(domain) > len(task.Domains.At(widest)) {
				widest = int(slot)
			}
		}
		if widest == 0 {
			groups = append(groups, []sat.Var{action})
		} else {
			groups[widest] = append(groups[widest], action)
		}
	}
	return groups
}

// tighten looks for a plan that weighs less than a known one, and than any before.
func (w *worker) tighten(b *bounded, known plan) (plan, sat.Status) {
	if w.undercut(b, known); b.bound < 0 {
		return known, sat.Unsatisfiable
	}
	b.chainer.Aim(w.Goal, b.horizon)
	status, err := b.solver.Solve(w.ctx, atMost(b.sums, b.bound), conflictsPerTry)
	if errors.Is(err, sat.ErrFull) {
		return known, sat.Unsatisfiable
	} else if status != sat.Satisfiable {
		return known, status
	}
	steps := b.chainer.Steps()
	for _, step := range steps {
		b.template.Sort(step)
	}
	found := w.price(slices.Concat(steps...))
	w.undercut(b, found)
	return found, status
}

// undercut lowers the bound below the weight of a plan.
func (w *worker) undercut(b *bounded, p plan) {
	weight := 0
	for _, action := range p.actions {
		weight += b.weight(w.cost(action))
	}
	b.bound = min(b.bound, weight-1)
}
