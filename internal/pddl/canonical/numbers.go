package canonical

// What an instance does under one valuation of its fluents. docs/certificate-format.md specifies it.

import (
	"maps"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/sas"
)

// maxSplit is the number of atoms that an instance's updates may depend on. Raising it only
// refuses fewer tasks.
const maxSplit = 12

// numbers is the part of the grounder that a numeric task needs.
type numbers struct {
	initial, weights map[string]exact.Number
	inState          []bool // for each function
	// valuation holds the fluents of the state, while an instance is evaluated.
	valuation map[string]exact.Number
	// goalVariables, unless nil, stand for the comparisons.
	goalVariables map[string]sas.Var
}

func (g *grounder) indexNumbers() {
	g.initial, g.weights = map[string]exact.Number{}, map[string]exact.Number{}
	for _, function := range g.Functions {
		g.inState = append(g.inState, function.Changed && function.Read)
		for row, value := range function.Numbers {
			g.initial[g.text(function.Name, function.Keys.At(row))] = value
		}
	}
	for i := range g.Actions {
		g.Actions[i].Effect.EachUpdate(func(u *syntax.Update) {
			g.inState[u.Target.Symbol] = g.inState[u.Target.Symbol] || !u.Change.Adds() && u.Change != syntax.Read
		})
	}
	for _, w := range g.Objective.Weights {
		g.weights[g.fluentText(w.Fluent, scope{})] = w.Factor
	}
}

func (g *grounder) fluentText(term syntax.Atom, s scope) string {
	return g.text(g.Functions[term.Symbol].Name, s.values(term.Args))
}

func (g *grounder) valueOf(fluent string) exact.Number {
	if value, has := g.valuation[fluent]; has {
		return value
	} else if value, has := g.initial[fluent]; has {
		return value
	}
	return exact.Undefined
}

func (g *grounder) evaluate(e *syntax.Expression, s scope) exact.Number {
	switch e.Operation {
	case syntax.Constant:
		return e.Number
	case syntax.Fluent:
		return g.valueOf(g.fluentText(e.Atom, s))
	case syntax.Name:
		if o := e.Atom.Args[0].Value(s.binding); e.Type == nil || e.Type.Has(o) {
			return exact.Int(int64(o))
		}
		return exact.Undefined
	default:
		value := g.evaluate(&e.Operands[0], s)
		for i := 1; i < len(e.Operands); i++ {
			value = e.Operation.Apply(value, g.evaluate(&e.Operands[i], s))
		}
		return checked(value)
	}
}

func checked(value exact.Number) exact.Number {
	if value == exact.TooLong {
		meter.Abort(Refusal("numbers that grow too long"))
	}
	return value
}

func (g *grounder) compare(c *syntax.Comparison, s scope) bool {
	difference := checked(g.evaluate(&c.Left, s).Sub(g.evaluate(&c.Right, s)))
	return difference.Valid() && c.Relation.Admits(difference.Sign())
}

func (g *grounder) isStatic(c *syntax.Comparison) bool {
	static := true
	c.EachFluent(func(term syntax.Atom) { static = static && !g.inState[term.Symbol] })
	return static
}

func (g *grounder) comparisonTerms(c *syntax.Condition, s scope) []term {
	if g.goalVariables != nil && !g.isStatic(c.Comparison) {
		return []term{{{Var: g.goalVariables[g.Format(c, s.variables, s.binding)], Value: isTrue}}}
	} else if g.compare(c.Comparison, s) {
		return []term{nil}
	}
	return nil
}

// An update takes place if one of its terms holds.
type update struct {
	*syntax.Update
	terms  []term
	target string
	amount exact.Number
}

func (g *grounder) appendUpdates(updates []update, e *syntax.Effect, enclosing []term, s scope) []update {
	g.eachBinding(e.Bound, needed(&e.Condition, true), s, func() {
		conditions := g.and(enclosing, g.terms(&e.Condition, s))
		for i := 0; i < len(e.Updates) && len(conditions) > 0; i++ {
			u := &e.Updates[i]
			updates = append(updates, update{u, conditions, g.fluentText(u.Target, s), g.evaluate(&u.Value, s)})
		}
		for i := 0; i < len(e.Nested) && len(conditions) > 0; i++ {
			updates = g.appendUpdates(updates, &e.Nested[i], conditions, s)
		}
	})
	return updates
}

// A transition is an operator on the atoms, with the new values of fluents.
type transition struct {
	precondition term
	effects      []sas.Effect
	values       map[string]exact.Number
	cost         exact.Number
}

// transitions evaluates an instance under the grounder's valuation.
func (g *grounder) transitions(action *syntax.Action, s scope) (all []transition) {
	preconditions := g.terms(&action.Precondition, s)
	if len(preconditions) == 0 {
		return nil
	}
	effects, updates := g.appendEffects(nil, &action.Effect, []term{nil}, s), g.appendUpdates(nil, &action.Effect, []term{nil}, s)
	variables := map[sas.Var]bool{}
	for _, u := range updates {
		for _, fact := range slices.Concat(u.terms...) {
			variables[fact.Var] = true
		}
	}
	if len(variables) > maxSplit {
		meter.Abort(Refusal("an action whose numbers depend on so many atoms"))
	}
	for mask := range 1 << len(variables) {
		var split term
		for i, v := range slices.Sorted(maps.Keys(variables)) {
			split = append(split, sas.Fact{Var: v, Value: sas.Value(mask >> i & 1)})
		}
		values, cost, defined := g.combine(slices.DeleteFunc(slices.Clone(updates), func(u update) bool {
			return !slices.ContainsFunc(u.terms, func(t term) bool { return isSubset(t, split) })
		}))
		for _, precondition := range preconditions {
			if both, consistent := merge(precondition, split); consistent && defined {
				all = append(all, transition{both, effects, values, cost})
			}
		}
	}
	return all
}

// combine follows the rules of [syntax.Update].
func (g *grounder) combine(updates []update) (values map[string]exact.Number, cost exact.Number, defined bool) {
	values, cost = map[string]exact.Number{}, g.Objective.Time
	ways := map[string]syntax.Change{}
	for _, u := range updates {
		old, again := values[u.target]
		if !again {
			old = g.valueOf(u.target)
		}
		way, value := u.Change, u.amount
		switch u.Change {
		case syntax.Increase:
			value = old.Add(u.amount)
		case syntax.Decrease:
			way, value = syntax.Increase, old.Sub(u.amount)
		case syntax.ScaleUp:
			value = old.Mul(u.amount)
		case syntax.ScaleDown:
			way, value = syntax.ScaleUp, old.Div(u.amount)
		case syntax.Undefine:
			way, value = syntax.Assign, exact.Undefined
		case syntax.Read:
			if g.valueOf(u.target) == exact.Undefined {
				return nil, cost, false
			}
			continue
		case syntax.Assign:
		}
		if checked(value) == exact.Undefined && u.Change != syntax.Undefine || again && (ways[u.target] != way || way == syntax.Assign && value != old) {
			return nil, cost, false
		}
		if weight, counts := g.weights[u.target]; counts {
			cost = checked(cost.Add(weight.Mul(value.Sub(old))))
		}
		values[u.target], ways[u.target] = value, way
	}
	if !g.Metric {
		cost = exact.Int(1)
	}
	return values, cost, true
}
