package canonical

// The variables and operators of a numeric task.

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/sas"
)

// addNumeric finishes a task that has the variables of its atoms.
func (g *grounder) addNumeric(out *sas.Task) {
	v := valuer{grounder: g, atoms: slices.Clone(out.Init), fluents: map[string]*fluent{}, comparisons: map[string]goalComparison{}}
	v.findInstances()
	v.findValues()
	for _, text := range slices.Sorted(maps.Keys(v.fluents)) {
		v.addFluent(out, v.fluents[text])
	}
	goalVariables := map[string]sas.Var{}
	g.valuation = nil
	for _, text := range slices.Sorted(maps.Keys(v.comparisons)) {
		if goalVariables[text] = addVariable(out, text); g.compare(v.comparisons[text].Comparison, v.comparisons[text].scope) {
			out.Init[goalVariables[text]] = isTrue
		}
	}
	g.goalVariables = goalVariables
	g.addGoal(out)
	g.goalVariables = nil
	var all []priced
	for _, in := range v.instances {
		eachValuation(nil, in.sizes(), func(indices []int) {
			for _, t := range v.under(in, indices) {
				if o, fits := v.operator(in, indices, t, goalVariables); fits {
					all = append(all, o)
				}
			}
		})
	}
	setOperators(out, all)
}

func (v *valuer) findValues() {
	if len(v.fluents) > 0 && !v.reachable(fewStates) && !v.closure() {
		if refusal := v.blame(); !v.reachable(maxStates) {
			meter.Abort(refusal)
		}
	}
	if v.valuations() > maxValuations {
		meter.Abort(v.blame())
	}
}

// blame points at an update of the fluent with the most values.
func (v *valuer) blame() error {
	widest := v.fluents[slices.MaxFunc(slices.Sorted(maps.Keys(v.fluents)), func(a, b string) int {
		return cmp.Compare(len(v.fluents[a].values), len(v.fluents[b].values))
	})]
	var at syntax.Place
	for _, action := range v.Actions {
		action.Effect.EachUpdate(func(u *syntax.Update) {
			if u.Target.Symbol == widest.symbol && at == (syntax.Place{}) {
				at = u.At
			}
		})
	}
	return at.Refuse("%v; bound (%s) by the preconditions of all actions that change it", errManyValues, widest.text)
}

func (v *valuer) addFluent(out *sas.Task, f *fluent) {
	if len(f.values) == 1 {
		return
	}
	names := make([]string, len(f.values))
	for i, value := range f.values {
		names[i] = syntax.Equal.Format("("+f.text+")", v.FormatValue(f.symbol, value))
	}
	variable := sas.Variable{Name: "var" + strconv.Itoa(len(out.Variables)), AxiomLayer: sas.NotDerived, Values: slices.Sorted(slices.Values(names))}
	for _, name := range names {
		value, _ := slices.BinarySearch(variable.Values, name)
		f.facts = append(f.facts, sas.Fact{Var: sas.Var(len(out.Variables)), Value: sas.Value(value)})
	}
	out.Variables, out.Init = append(out.Variables, variable), append(out.Init, f.facts[0].Value)
}

// A priced is an operator whose cost is yet to be scaled.
type priced struct {
	sas.Operator
	text         string // of its instance
	precondition term
	cost         exact.Number
}

// operator does not fit if the transition leads to a value that no reachable state has.
func (v *valuer) operator(in *instance, indices []int, t transition, goalVariables map[string]sas.Var) (o priced, fits bool) {
	precondition, effects := slices.Clone(t.precondition), slices.Clone(t.effects)
	for i, f := range in.fluents {
		index := indices[i]
		if value, set := t.values[f.text]; set {
			if index, fits = f.indices[value]; !fits {
				return o, false
			}
		}
		if f.facts != nil {
			precondition = append(precondition, f.facts[indices[i]])
		}
		if index != indices[i] {
			effects = append(effects, sas.Effect{Var: f.facts[index].Var, New: f.facts[index].Value})
		}
	}
	for _, text := range in.goals {
		c := v.comparisons[text]
		v.assume(in, indices)
		before := v.compare(c.Comparison, c.scope)
		if maps.Copy(v.valuation, t.values); before == v.compare(c.Comparison, c.scope) {
			continue
		}
		if effects = append(effects, sas.Effect{Var: goalVariables[text], New: isTrue}); before {
			effects[len(effects)-1].New = isFalse
		}
	}
	slices.SortFunc(precondition, compareFacts)
	o = priced{operator(precondition, effects), v.text(in.action.Name, in.scope.binding[:in.action.Arity]), precondition, t.cost}
	o.Name = v.text(in.action.Name, in.scope.binding[:in.action.Arity-in.action.Locals])
	return o, true
}

func setOperators(out *sas.Task, all []priced) {
	slices.SortFunc(all, func(a, b priced) int {
		return cmp.Or(cmp.Compare(a.text, b.text), compareTerms(a.precondition, b.precondition))
	})
	scale := exact.Int(1)
	for _, o := range all {
		if scale = exact.Scale(scale, o.cost); o.cost.Sign() < 0 {
			meter.Abort(Refusal("a cost that might be negative"))
		}
	}
	for _, o := range all {
		cost := o.cost.Mul(scale)
		if most := exact.Int(sas.MaxCost); !cost.Valid() || most.Less(cost) || most.Less(scale) {
			meter.Abort(Refusal("costs with so large a common denominator"))
		}
		o.Cost = cost.Floor()
		out.Operators = append(out.Operators, o.Operator)
	}
	if scale != exact.Int(1) {
		out.CostScale = scale.Floor()
	}
}
