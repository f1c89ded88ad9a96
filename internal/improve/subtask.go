package improve

import (
	"slices"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// solveWindow re-plans a window with a formula of its own.
func (w *worker) solveWindow(v *window, ticks int64) plan {
	const mostActions = 3000
	best := v.inside
	if len(v.allowed) > mostActions {
		return best
	}
	template, err := encode.Compile(w.ctx, w.subTask(v), encode.Exists)
	w.ticks += 2000 + 100*int64(len(v.allowed)) + 10*int64(int(w.FirstGate.Pos())+len(w.Source.Axioms))
	if err != nil {
		return best // the context has ended
	}
	b := w.newBounded(template, w.depth(best.actions)+w.random.IntN(3), best)
	for limit := w.ticks + ticks; b != nil && w.ticks < limit; {
		operators, status := w.tighten(b)
		if status == sat.Unsatisfiable || w.ctx.Err() != nil {
			break
		} else if status == sat.Unknown {
			continue
		}
		actions := make([]sat.Var, len(operators))
		for i, operator := range operators {
			actions[i] = v.allowed[operator]
		}
		if p := w.price(actions); p.cost <= best.cost {
			best = p
		}
	}
	return best
}

// subTask has the window's allowed actions as its operators, in their order.
func (m *model) subTask(v *window) *sas.Task {
	task := *m.Source
	task.Init, task.Goal, task.Operators = slices.Clone(task.Init), nil, nil
	for _, value := range v.start[1:m.Domains.Len()] {
		fact := m.Fact(value)
		task.Init[fact.Var] = fact.Value
	}
	for _, value := range v.goal {
		if v.isFree[m.Slot(value)] {
			task.Goal = append(task.Goal, m.Fact(value))
		}
	}
	for _, action := range v.allowed {
		task.Operators = append(task.Operators, m.Source.Operators[m.Operator(action)])
	}
	return &task
}
