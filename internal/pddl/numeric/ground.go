package numeric

// Grounding first gives a skeleton: a propositional task with an atom for each comparison, and
// a marker atom that an operator adds for each update. A fluent that no operator turns out to
// change becomes a constant, which may decide comparisons and rule out more operators.

import (
	"slices"
	"strconv"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/instantiate"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// ErrTooLong is a [syntax.Refusal].
var ErrTooLong = syntax.Place{}.Refuse("the task needs a number of more than the limit of %d bits; bound the fluents that are multiplied", exact.MaxBits)

// A marker is an update without its condition.
type marker struct {
	Update
	fluent   int32
	operator int32     // the last that took it, by its first effect
	twin     prop.Atom // the marker for a repeat within one operator, or -1
}

type grounder struct {
	*Task
	meter     *meter.Meter
	initial   map[string]exact.Number
	fluentOf  map[string]*Expression
	atomOf    map[string]prop.Atom
	markers   map[prop.Atom]*marker
	weightsOf map[string]exact.Number
	args      []syntax.Object
	key       []byte
}

// Ground grounds a task that is [syntax.Task.Numeric].
func Ground(lifted *syntax.Task, m *meter.Meter) *Task {
	g := &grounder{
		Task: &Task{lifted: lifted}, meter: m, initial: map[string]exact.Number{}, fluentOf: map[string]*Expression{},
		atomOf: map[string]prop.Atom{}, markers: map[prop.Atom]*marker{}, weightsOf: map[string]exact.Number{},
	}
	for symbol, function := range lifted.Functions {
		for row, value := range function.Numbers {
			m.Step()
			g.initial[lifted.FormatFluent(symbol, function.Keys.At(row))] = value
		}
	}
	for _, w := range lifted.Objective.Weights {
		g.weightsOf[g.text(w.Fluent, nil)] = w.Factor
	}
	g.Skeleton = instantiate.Task(lifted, g, m)
	m.Stage = "simplifying"
	for g.Skeleton.FalseGoal == "" && g.simplify() {
	}
	g.comparisonOf = slices.Repeat([]int32{-1}, len(g.Skeleton.Atoms))
	if g.Skeleton.FalseGoal != "" {
		g.Fluents, g.Comparisons = nil, nil
		return g.Task
	}
	g.extract()
	g.keepRelevant()
	g.bounds = g.findBounds(m)
	return g.Task
}

func (g *grounder) text(term syntax.Atom, binding []syntax.Object) string {
	g.args = g.args[:0]
	for _, arg := range term.Args {
		g.args = append(g.args, arg.Value(binding))
	}
	return g.lifted.FormatFluent(term.Symbol, g.args)
}

func (g *grounder) fluent(term syntax.Atom, binding []syntax.Object) *Expression {
	text := g.text(term, binding)
	e := g.fluentOf[text]
	if e == nil {
		value, given := g.initial[text]
		if !given {
			value = exact.Undefined
		}
		if e = constant(value); g.lifted.Functions[term.Symbol].Changed {
			e = &Expression{Operation: syntax.Fluent, Fluent: int32(len(g.Fluents))}
			g.Fluents = append(g.Fluents, Fluent{text, value, term.Symbol})
		}
		g.fluentOf[text] = e
	}
	return e
}

func (g *grounder) expression(e *syntax.Expression, binding []syntax.Object) *Expression {
	g.meter.Steps(8)
	switch e.Operation {
	case syntax.Constant:
		return constant(e.Number)
	case syntax.Fluent:
		return g.fluent(e.Atom, binding)
	case syntax.Name:
		if o := e.Atom.Args[0].Value(binding); e.Type == nil || e.Type.Has(o) {
			return constant(exact.Int(int64(o)))
		}
		return constant(exact.Undefined)
	default:
		return g.fold(e.Operation, e.Operands, binding)
	}
}

// fold keeps a long sum shallow, as evaluation recurses.
func (g *grounder) fold(operation syntax.Operation, operands []syntax.Expression, binding []syntax.Object) *Expression {
	if len(operands) == 1 {
		return g.expression(&operands[0], binding)
	}
	half, rest := (len(operands)+1)/2, syntax.Sum
	if operation >= syntax.Product {
		rest = syntax.Product
	}
	return checked(combine(operation, g.fold(operation, operands[:half], binding), g.fold(rest, operands[half:], binding)))
}

func checked(e *Expression) *Expression {
	if e.Number == exact.TooLong {
		meter.Abort(ErrTooLong)
	}
	return e
}

func appendKey(key []byte, e *Expression) []byte {
	switch key = append(key, byte(e.Operation)); e.Operation {
	case syntax.Constant:
		return append(key, e.Number.String()...)
	case syntax.Fluent:
		return strconv.AppendInt(key, int64(e.Fluent), 10)
	default:
		return appendKey(appendKey(key, e.Left), e.Right)
	}
}

// Compare implements [instantiate.Numbers].
func (g *grounder) Compare(t *prop.Task, c *syntax.Condition, variables []syntax.Variable, binding []syntax.Object) (a prop.Atom, truth bool) {
	ground := Comparison{Relation: c.Comparison.Relation}
	ground.Difference = checked(combine(syntax.Difference, g.expression(&c.Comparison.Left, binding), g.expression(&c.Comparison.Right, binding)))
	if ground.Difference.isConstant() {
		return -1, ground.Admits(ground.Difference.Number)
	}
	g.key = appendKey(append(g.key[:0], 'c', byte(ground.Relation)), ground.Difference)
	a, known := g.atomOf[string(g.key)]
	if !known {
		a = t.AddNumeric(g.lifted.Format(c, variables, binding), false)
		ground.Atom, g.atomOf[string(g.key)] = a, a
		g.Comparisons = append(g.Comparisons, ground)
	}
	return a, false
}

// Update implements [instantiate.Numbers].
func (g *grounder) Update(t *prop.Task, u *syntax.Update, binding []syntax.Object, operator int32) prop.Atom {
	ground := marker{Update: Update{Change: u.Change, Value: g.expression(&u.Value, binding), at: u.At}, operator: operator, twin: -1}
	target := g.fluent(u.Target, binding)
	if target.isConstant() { // it is only read
		if !target.isUndefined() {
			return -1
		}
		ground.Value, ground.fluent = target, int32(len(g.Fluents))
		g.Fluents = append(g.Fluents, Fluent{g.text(u.Target, binding), exact.Undefined, u.Target.Symbol})
	} else if ground.fluent = target.Fluent; u.Change == syntax.Decrease {
		ground.Change, ground.Value = syntax.Increase, combine(syntax.Product, ground.Value, constant(exact.Int(-1)))
	}
	g.key = appendKey(strconv.AppendInt(append(g.key[:0], 'u', byte(ground.Change)), int64(ground.fluent), 10), ground.Value)
	a, known := g.atomOf[string(g.key)]
	if !known {
		a = t.AddNumeric("", false)
		g.atomOf[string(g.key)], g.markers[a] = a, &ground
		return a
	}
	for g.markers[a].operator == operator {
		if g.meter.Step(); g.markers[a].twin < 0 {
			twin := t.AddNumeric("", false)
			g.markers[a].twin, g.markers[twin] = twin, &ground
			return twin
		}
		a = g.markers[a].twin
	}
	g.markers[a].operator = operator
	return a
}

// simplify reports whether it should be called again.
func (g *grounder) simplify() bool {
	t, frozen := g.Skeleton, g.frozen()
	fold := func(e *Expression) *Expression {
		if frozen[e.Fluent] {
			return constant(g.Fluents[e.Fluent].Initial)
		}
		return e
	}
	for _, u := range g.markers {
		if u.Value = checked(u.Value.substitute(fold)); frozen[u.fluent] && g.Fluents[u.fluent].Initial == exact.Undefined && family(u.Change) != syntax.Assign {
			u.Value = constant(exact.Undefined)
		}
	}
	t.Operators = slices.DeleteFunc(t.Operators, func(o prop.Operator) bool {
		return slices.ContainsFunc(t.EffectsOf(&o), func(e prop.Effect) bool {
			return e.Condition.Len() == 0 && g.markers[e.Lit.Atom()] != nil && g.markers[e.Lit.Atom()].Value.isUndefined()
		})
	})
	// One more operator makes each open comparison true, so that none passes for a constant.
	const outside = -1
	free := prop.Operator{Action: outside, Effects: prop.Span{From: int32(len(t.Effects))}}
	for i := range g.Comparisons {
		c := &g.Comparisons[i]
		switch c.Difference = checked(c.Difference.substitute(fold)); {
		case !c.Difference.isConstant():
			t.Effects = append(t.Effects, prop.Effect{Lit: prop.True(c.Atom)})
		case c.Admits(c.Difference.Number):
			t.Always[prop.True(c.Atom)], t.Atoms[c.Atom].Initially = true, true
		default:
			t.Always[prop.False(c.Atom)] = true
		}
	}
	free.Effects.To = int32(len(t.Effects))
	t.Operators = append(t.Operators, free)
	t.Normalize(&prop.Lists{}, g.meter)
	t.Simplify(&prop.Lists{}, g.meter)
	t.Operators = slices.DeleteFunc(t.Operators, func(o prop.Operator) bool { return o.Action == outside })
	return !slices.Equal(frozen, g.frozen())
}

// frozen marks the fluents that keep their initial value.
func (g *grounder) frozen() []bool {
	frozen := slices.Repeat([]bool{true}, len(g.Fluents))
	for i := range g.Skeleton.Operators {
		g.meter.Step()
		for _, e := range g.Skeleton.EffectsOf(&g.Skeleton.Operators[i]) {
			if u := g.markers[e.Lit.Atom()]; u != nil && u.Change != syntax.Read && (u.Change == syntax.Assign || g.Fluents[u.fluent].Initial != exact.Undefined) {
				frozen[u.fluent] = false
			}
		}
	}
	return frozen
}

// extract reads the operators, axioms and goal off the skeleton.
func (g *grounder) extract() {
	t := g.Skeleton
	for i, c := range g.Comparisons {
		g.comparisonOf[c.Atom] = int32(i)
	}
	// Atoms come first, since they are cheaper to test.
	ordered := func(s prop.Span) []prop.Lit {
		lits := slices.Clip(t.In(s))
		slices.SortStableFunc(lits, func(a, b prop.Lit) int {
			return int(min(g.comparisonOf[a.Atom()], 0) - min(g.comparisonOf[b.Atom()], 0))
		})
		return lits
	}
	for _, axiom := range t.Axioms {
		g.Axioms = append(g.Axioms, Effect{ordered(axiom.Condition), axiom.Lit})
	}
	slices.SortStableFunc(g.Axioms, func(a, b Effect) int { return int(t.Atoms[a.Lit.Atom()].Layer - t.Atoms[b.Lit.Atom()].Layer) })
	g.Goal = ordered(t.Goal)
	for _, skeleton := range t.Operators {
		g.meter.Step()
		o := Operator{Precondition: ordered(skeleton.Precondition), Cost: g.lifted.Objective.Time, action: skeleton.Action, row: skeleton.Row}
		for _, e := range t.EffectsOf(&skeleton) {
			if u := g.markers[e.Lit.Atom()]; u != nil {
				g.addUpdate(&o, u, ordered(e.Condition))
			} else {
				o.Effects = append(o.Effects, Effect{ordered(e.Condition), e.Lit})
			}
		}
		if !t.Metric {
			o.Cost = exact.Int(1)
		} else if !o.Cost.Valid() {
			meter.Abort(ErrTooLong)
		} else if o.Cost.Sign() < 0 && len(o.Charges) == 0 {
			meter.Abort(o.costAt.Refuse(syntax.NegativeCost, t.AppendOperator(nil, o.action, o.row), o.Cost))
		}
		g.Operators = append(g.Operators, o)
	}
}

func (g *grounder) addUpdate(o *Operator, u *marker, condition []prop.Lit) {
	update := u.Update
	update.Condition = condition
	at := slices.IndexFunc(o.Assignments, func(a Assignment) bool { return a.Fluent == u.fluent })
	if at < 0 {
		at, o.Assignments = len(o.Assignments), append(o.Assignments, Assignment{Fluent: u.fluent})
	}
	o.Assignments[at].Updates = append(o.Assignments[at].Updates, update)
	weight, counts := g.weightsOf[g.Fluents[u.fluent].Text]
	if !counts || u.Change != syntax.Increase || u.Value.isUndefined() {
		return
	}
	if update.Value = combine(syntax.Product, u.Value, constant(weight)); o.costAt == (syntax.Place{}) || update.Value.Number.Sign() < 0 || !update.Value.isConstant() {
		o.costAt = u.at
	}
	if len(condition) == 0 && update.Value.isConstant() {
		o.Cost = o.Cost.Add(update.Value.Number)
	} else {
		o.Charges = append(o.Charges, update)
	}
}
