package improve

import "github.com/strata-planner/strata/sat"

// A global search tightens a bound on the whole task. When a horizon has nothing
// lighter than the best plan, it goes on to a longer one.
type global struct {
	formula *bounded
	horizon int
}

func (g *global) attempt(w *worker, best plan) plan {
	if g.formula == nil {
		g.horizon = max(g.horizon+1+g.horizon/4, w.depth(best.actions))
		if g.formula = w.newBounded(w.template, g.horizon, best); g.formula == nil {
			g.horizon = 0
			w.ticks += w.ticks / 64 // puts the next try off
			return best
		}
	}
	g.formula.undercut(w.operators(best.actions))
	operators, status := w.tighten(g.formula)
	switch status {
	case sat.Satisfiable:
		return w.drop(w.fromOperators(operators))
	case sat.Unsatisfiable:
		g.formula = nil
	case sat.Unknown:
	}
	return best
}
