// Package canonical grounds a task in the one plain way that docs/certificate-format.md
// specifies. Certificates are claims about its result, so for a task that it
// accepts the result must never change. It shares only the syntax tree with the
// grounder for search, and prefers being obvious to being fast.
package canonical

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/sas"
)

// The values of every variable.
const (
	isTrue  sas.Value = 0
	isFalse sas.Value = 1
)

// A list of up to usualLength facts or effects is built without growing.
const usualLength = 32

// A Refusal names what the canonical grounding does not cover.
type Refusal string

func (r Refusal) Error() string {
	return "certificates and optimal steps are not supported for a PDDL task that has " + string(r)
}

type grounder struct {
	*syntax.Task
	meter *meter.Meter

	known     map[string]bool // the true static atoms, and the others that may ever hold
	tuples    map[column][][]syntax.Object
	atoms     []groundAtom  // the known atoms that are not static
	uses      map[int][]use // of each predicate
	variables map[string]sas.Var
	costs     map[string]int64
	spelling  []byte
	numbers
}

// Task returns the canonical grounding, or a [Refusal], or the context's error.
func Task(ctx context.Context, lifted *syntax.Task) (*sas.Task, error) {
	if len(lifted.Rules) > 0 && (lifted.Numeric || lifted.SharesNames) {
		return nil, Refusal("derived predicates together with numbers, :vars or two actions of one name")
	}
	names := map[string]bool{}
	for _, action := range lifted.Actions {
		if names[action.Name] {
			return nil, Refusal("two actions of one name")
		}
		names[action.Name] = true
	}
	out := &sas.Task{Metric: lifted.Metric}
	err := meter.Run(ctx, nil, func(m *meter.Meter) {
		g := grounder{
			Task: lifted, meter: m, known: map[string]bool{}, tuples: map[column][][]syntax.Object{},
			uses: map[int][]use{}, variables: map[string]sas.Var{}, costs: map[string]int64{},
		}
		if g.index(); g.Numeric || g.SharesNames {
			g.indexNumbers()
		}
		initial := slices.Clone(g.atoms)
		g.explore()
		g.addVariables(out, initial)
		if g.Numeric || g.SharesNames { // by locals
			g.addNumeric(out)
			return
		}
		g.addGoal(out)
		g.addOperators(out)
		g.addAxioms(out)
	})
	if err != nil {
		return nil, err
	}
	return out, nil
}

func (g *grounder) index() {
	for symbol, predicate := range g.Predicates {
		for row := range predicate.Init.Count {
			g.meter.Step()
			g.addAtom(symbol, predicate.Init.At(row))
		}
	}
	for i := range g.Actions {
		for _, atom := range needed(&g.Actions[i].Precondition, true) {
			g.uses[atom.Symbol] = append(g.uses[atom.Symbol], use{&g.Actions[i], atom.Args})
		}
	}
	for _, function := range g.Functions {
		for row, value := range function.Values {
			g.costs[g.text(function.Name, function.Keys.At(row))] = value
		}
	}
}

func addVariable(out *sas.Task, condition string) sas.Var {
	v := len(out.Variables)
	out.Init = append(out.Init, isFalse)
	out.Variables = append(out.Variables, sas.Variable{
		Name: "var" + strconv.Itoa(v), AxiomLayer: sas.NotDerived, Values: []string{condition, "(not " + condition + ")"},
	})
	return sas.Var(v)
}

func (g *grounder) addVariables(out *sas.Task, initial []groundAtom) {
	slices.SortFunc(g.atoms, func(a, b groundAtom) int { return cmp.Compare(a.text, b.text) })
	for _, atom := range g.atoms {
		g.variables[atom.text] = addVariable(out, "("+atom.text+")")
	}
	for _, atom := range initial {
		out.Init[g.variables[atom.text]] = isTrue
	}
}

func (g *grounder) addGoal(out *sas.Task) {
	switch terms := g.terms(&g.Goal, newScope(g.GoalVariables)); len(terms) {
	case 0:
		out.Goal = term{{Var: addVariable(out, "<the goal>"), Value: isTrue}}
	case 1:
		out.Goal = terms[0]
	default:
		meter.Abort(Refusal("a disjunctive goal"))
	}
}

func (g *grounder) addOperators(out *sas.Task) {
	var instances [][]sas.Operator
	var effects []sas.Effect
	g.eachInstance(func(action *syntax.Action, s scope, cost int64) {
		if !g.Metric {
			cost = 1
		}
		effects = g.appendEffects(effects[:0], &action.Effect, []term{nil}, s)
		preconditions := g.terms(&action.Precondition, s)
		if len(preconditions) == 0 {
			return
		}
		slices.SortFunc(preconditions, compareTerms)
		name, operators := g.text(action.Name, s.binding[:action.Arity]), make([]sas.Operator, len(preconditions))
		for i, precondition := range preconditions {
			operators[i] = operator(precondition, effects)
			operators[i].Name, operators[i].Cost = name, cost
		}
		instances = append(instances, operators)
	})
	slices.SortFunc(instances, func(a, b []sas.Operator) int { return cmp.Compare(a[0].Name, b[0].Name) })
	out.Operators = slices.Concat(instances...)
}

// appendEffects flattens an effect whose enclosing conditions have the given terms.
func (g *grounder) appendEffects(effects []sas.Effect, e *syntax.Effect, enclosing []term, s scope) []sas.Effect {
	g.eachBinding(e.Bound, needed(&e.Condition, true), s, func() {
		conditions := g.and(enclosing, g.terms(&e.Condition, s))
		if len(conditions) == 0 {
			return
		}
		for value, atoms := range [][]syntax.Atom{isTrue: e.Adds, isFalse: e.Deletes} {
			for _, atom := range atoms {
				if v, ok := g.variables[string(g.spell(atom, s))]; ok {
					for _, condition := range conditions {
						effects = append(effects, sas.Effect{Conditions: condition, Var: v, New: sas.Value(value)})
					}
				}
			}
		}
		for i := range e.Nested {
			effects = g.appendEffects(effects, &e.Nested[i], conditions, s)
		}
	})
	return effects
}

// operator fits an action's effects to one term of its precondition.
func operator(precondition term, effects []sas.Effect) (o sas.Operator) {
	fitted := make([]sas.Effect, 0, usualLength)
	for _, e := range effects {
		if len(e.Conditions) > 0 {
			both, consistent := merge(precondition, e.Conditions)
			if !consistent {
				continue
			}
			e.Conditions = slices.DeleteFunc(both, func(f sas.Fact) bool { return slices.Contains(precondition, f) })
		}
		if len(e.Conditions) == 0 {
			e.Conditions = nil
		}
		e.Old = sas.Any
		if at, found := place(precondition, e.Var); found {
			e.Old = precondition[at].Value
		}
		fitted = append(fitted, e)
	}
	slices.SortFunc(fitted, compareEffects)
	fitted = slices.CompactFunc(fitted, func(a, b sas.Effect) bool { return compareEffects(a, b) == 0 })
	certain := func(v sas.Var, value sas.Value) bool {
		_, found := slices.BinarySearchFunc(fitted, sas.Effect{Var: v, New: value}, compareEffects)
		return found
	}
	o.Effects = slices.DeleteFunc(append(o.Effects, fitted...), func(e sas.Effect) bool {
		return len(e.Conditions) > 0 && certain(e.Var, e.New) || e.New == isFalse && certain(e.Var, isTrue)
	})
	prevail := make(term, 0, usualLength)
	for _, fact := range precondition {
		if _, changed := slices.BinarySearchFunc(fitted, fact.Var, func(e sas.Effect, v sas.Var) int { return cmp.Compare(e.Var, v) }); !changed {
			prevail = append(prevail, fact)
		}
	}
	o.Prevail = append(o.Prevail, prevail...)
	return o
}

// compareEffects puts a variable's deletes before its adds, so that an add wins.
func compareEffects(a, b sas.Effect) int {
	if a.Var != b.Var {
		return cmp.Compare(a.Var, b.Var)
	}
	return cmp.Or(cmp.Compare(b.New, a.New), compareTerms(a.Conditions, b.Conditions))
}
