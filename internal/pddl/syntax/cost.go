package syntax

// The metric, and whether a task's numbers are just action costs.

import (
	"fmt"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/exact"
)

// A functionUse holds what matters only once all sections are read.
type functionUse struct {
	assigned bool
	// clash is a second value for some arguments, and noCost one that no cost may have.
	clash, noCost         place
	clashing, noCostValue exact.Number
}

// costFault says what keeps a number from being a term of an action cost, if anything.
func costFault(value exact.Number) string {
	switch {
	case value.Sign() < 0:
		return "a cost cannot be negative"
	case exact.Int(maxCostValue).Less(value):
		return fmt.Sprintf("the cost is above the limit of %d", int64(maxCostValue))
	}
	return ""
}

// declareTotalCost lets a task use that function without a declaration.
func (p *parser) declareTotalCost() {
	name := p.intern([]byte(TotalCost))
	if p.words[name].function == 0 {
		p.declareFunction(name, Function{})
	}
	p.totalCost = int(p.words[name].function) - 1
}

func (p *parser) metric(section node) {
	items := p.items(section)[1:]
	switch {
	case len(items) == 0:
		return
	case len(items) != 2 || p.text(items[0]) != "minimize" && p.text(items[0]) != "maximize":
		p.fail(p.items(section)[0], "expected (:metric minimize (%s))", TotalCost)
		return
	case p.text(items[0]) == "maximize":
		p.refuse(items[0], "metrics to maximize")
		return
	}
	sum := p.linear(items[1])
	sum.Weights = slices.DeleteFunc(sum.Weights, func(w Weight) bool { return w.Factor.Sign() == 0 })
	if old := p.task.Objective; p.metricAt.file != nil && (old.Time != sum.Time ||
		!slices.EqualFunc(old.Weights, sum.Weights, func(a, b Weight) bool { return a.Factor == b.Factor && atomKey(a.Fluent) == atomKey(b.Fluent) })) {
		p.fail(p.items(section)[0], "the problem has a second :metric, which differs from the first")
		return
	}
	p.metricAt, p.task.Objective = place{p.file, items[1]}, sum.Objective
	p.task.Metric = len(sum.Weights) > 0 || sum.Time != exact.Int(1)
	start := sum.constant
	for _, w := range sum.Weights {
		if w.Fluent.Symbol != p.totalCost {
			start = start.Add(w.Factor.Mul(p.values[atomKey(w.Fluent)]))
		}
	}
	switch {
	case sum.Time.Sign() < 0:
		p.refuse(items[1], fallingMetrics)
	case !p.task.Metric:
		p.warn(items[1], "total-time is taken as the number of actions")
	case start.Sign() != 0:
		p.warn(items[1], "the metric starts at %v, not at 0; plan costs leave this value out", start)
	}
}

// A linearSum is a part of the metric.
type linearSum struct {
	Objective
	constant exact.Number
}

func (s linearSum) isConstant() bool { return len(s.Weights) == 0 && s.Time.Sign() == 0 }

// plus returns s + factor * other.
func (s linearSum) plus(factor exact.Number, other linearSum) linearSum {
	s.constant, s.Time = s.constant.Add(factor.Mul(other.constant)), s.Time.Add(factor.Mul(other.Time))
	for _, w := range other.Weights {
		at := slices.IndexFunc(s.Weights, func(own Weight) bool {
			return own.Fluent.Symbol == w.Fluent.Symbol && slices.Equal(own.Fluent.Args, w.Fluent.Args)
		})
		if at < 0 {
			at, s.Weights = len(s.Weights), append(s.Weights, Weight{Fluent: w.Fluent})
		}
		s.Weights[at].Factor = s.Weights[at].Factor.Add(factor.Mul(w.Factor))
	}
	return s
}

func (p *parser) linear(n node) (sum linearSum) {
	p.poll()
	one := exact.Int(1)
	operation, isArithmetic := operations[p.head(n)]
	switch {
	case (p.text(n) == "total-time" || n.size == 1 && p.head(n) == "total-time") && (p.function(n) == nil || !p.function(n).Changed):
		sum.Time = one
		return sum
	case p.head(n) == "is-violated":
		p.refuse(n, "preferences")
		return sum
	case !isArithmetic:
		return p.linearLeaf(n)
	case n.size == 2 && operation == Difference:
		return sum.plus(one.Neg(), p.linear(p.items(n)[1]))
	case n.size == 1 || n.size == 2 && operation == Quotient:
		p.operands(n, 2)
		return sum
	}
	sum = p.linear(p.items(n)[1])
	for _, item := range p.items(n)[2:] {
		switch next := p.linear(item); {
		case operation == Sum || operation == Difference:
			sum = sum.plus(operation.Apply(exact.Number{}, one), next)
		case next.isConstant():
			sum = linearSum{}.plus(operation.Apply(one, next.constant), sum)
		case operation == Product && sum.isConstant():
			sum = linearSum{}.plus(sum.constant, next)
		default:
			p.refuse(n, "metrics that multiply or divide by what changes")
		}
	}
	if !sum.constant.Valid() || !sum.Time.Valid() || slices.ContainsFunc(sum.Weights, func(w Weight) bool { return !w.Factor.Valid() }) {
		p.fail(n, "this part of the metric divides by zero, or is above the limit of %d bits", exact.MaxBits)
		return linearSum{}
	}
	return sum
}

func (p *parser) linearLeaf(n node) (sum linearSum) {
	e := p.expression(n)
	if e.Operation == Constant {
		sum.constant = e.Number
		return sum
	}
	f := &p.task.Functions[e.Atom.Symbol]
	if f.Changed || e.Atom.Symbol == p.totalCost {
		sum.Weights = []Weight{{e.Atom, exact.Int(1)}}
		return sum
	}
	value, given := p.values[atomKey(e.Atom)]
	if !given {
		p.fail(n, "the metric needs a value for %q, which the problem does not give", f.Name)
	}
	sum.constant, f.InMetric = value, true
	return sum
}

// checkGrowth refuses an update of an action that is sure to lower the metric, or may reset it.
func (p *parser) checkGrowth(action *Effect, u *Update) {
	for _, w := range p.task.Objective.Weights {
		if !mayCoincide(u.Target, w.Fluent) {
			continue
		}
		// Increases add up and assignments do not, so only a lone one is the same as the other.
		if u.asIncrement() && !action.hasAlone(u, nil) {
			p.file = u.At.place().file
			p.refuse(u.At.place().node, repeatedAssignments)
		}
		// Costs that turn out negative in other ways are refused once they are ground.
		if falls := u.Value.Number.Sign() > 0 && (u.Change == Decrease) == (w.Factor.Sign() > 0); falls || !u.Change.Adds() {
			p.file = u.At.place().file
			p.refuse(u.At.place().node, fallingMetrics)
		}
	}
}

func mayCoincide(a, b Atom) bool {
	return a.Symbol == b.Symbol && slices.EqualFunc(a.Args, b.Args, func(x, y Term) bool { return x == y || x.IsVariable() || y.IsVariable() })
}

// hasAlone reports whether no update of the effect can meet u on one fluent, not even u
// itself under other values of the bound variables.
func (e *Effect) hasAlone(u *Update, bound []Term) bool {
	for slot := e.Bound.From; slot < e.Bound.To; slot++ {
		bound = append(bound, VariableTerm(slot))
	}
	repeats := slices.ContainsFunc(bound, func(v Term) bool { return !slices.Contains(u.Target.Args, v) })
	for i := range e.Updates {
		if other := &e.Updates[i]; mayCoincide(other.Target, u.Target) && (other != u || repeats) {
			return false
		}
	}
	for i := range e.Nested {
		if !e.Nested[i].hasAlone(u, bound) {
			return false
		}
	}
	return true
}

// asIncrement rewrites (assign (f) (+ (f) x)) and its like, and reports whether it did.
func (u *Update) asIncrement() bool {
	operands := u.Value.Operands
	at := slices.IndexFunc(operands, func(e Expression) bool {
		return e.Operation == Fluent && e.Atom.Symbol == u.Target.Symbol && slices.Equal(e.Atom.Args, u.Target.Args)
	})
	switch {
	case u.Change != Assign:
		return false
	case u.Value.Operation == Sum && at >= 0:
		u.Change = Increase
	case u.Value.Operation == Difference && at == 0:
		u.Change = Decrease
	default:
		return false
	}
	operands[at], u.Value.Operation = Expression{}, Sum
	return true
}

// finishNumbers checks the functions, and decides whether the task is [Task.Numeric].
func (p *parser) finishNumbers() {
	t := p.task
	if cost := &t.Functions[p.totalCost]; cost.Keys.Count == 0 && cost.Keys.Arity == 0 {
		cost.SetValue(nil, exact.Number{})
	}
	weights := t.Objective.Weights
	t.Numeric = t.Numeric || t.Metric && (t.Objective.Time.Sign() != 0 || len(weights) != 1 || weights[0].Fluent.Symbol != p.totalCost || weights[0].Factor != exact.Int(1))
	for i := range t.Actions {
		effect := &t.Actions[i].Effect
		effect.EachUpdate(func(u *Update) { p.checkGrowth(effect, u) })
		t.Numeric = t.Numeric || !p.isActionCost(effect, true)
	}
	for symbol, use := range p.uses {
		f := &t.Functions[symbol]
		if use.clash.file != nil && (f.InMetric || f.Read || f.Changed) && (symbol != p.totalCost || t.Numeric) {
			p.failAt(use.clash, "this function was already given the value %s", t.FormatValue(symbol, use.clashing))
		}
		if p.file = p.problem.file; (f.Read || f.Changed) && !use.assigned && f.Keys.Count == 0 {
			p.warn(p.problem.node, "the problem gives %q no value, so no action that needs one applies", f.Name)
		}
	}
	if !t.Numeric {
		p.keepActionCosts()
	}
	if t.Functions[p.totalCost].Changed && !t.Metric && !t.Functions[p.totalCost].Read {
		p.file = p.problem.file
		p.warn(p.problem.node, "the problem has no (:metric minimize (total-cost)), so every action costs 1")
	}
}

// isActionCost reports whether all updates are those of :action-costs.
func (p *parser) isActionCost(e *Effect, top bool) bool {
	for i := range e.Updates {
		if u := &e.Updates[i]; !top || u.Change != Increase || u.Target.Symbol != p.totalCost || !p.isWholeSum(&u.Value) {
			return false
		}
	}
	for i := range e.Nested {
		if !p.isActionCost(&e.Nested[i], false) {
			return false
		}
	}
	return true
}

func (p *parser) isWholeSum(e *Expression) bool {
	isFraction := func(n exact.Number) bool { return n.Denominator() != exact.Int(1) }
	switch e.Operation {
	case Constant:
		return !isFraction(e.Number)
	case Fluent:
		f := &p.task.Functions[e.Atom.Symbol]
		if f.Values == nil && e.Atom.Symbol != p.totalCost && !slices.ContainsFunc(f.Numbers, isFraction) {
			f.Values = make([]int64, len(f.Numbers))
			for row, n := range f.Numbers {
				f.Values[row] = n.Floor()
			}
		}
		return f.Values != nil
	default:
		return e.Operation == Sum && !slices.ContainsFunc(e.Operands, func(operand Expression) bool { return !p.isWholeSum(&operand) })
	}
}

// keepActionCosts fills in each [Action.Cost].
func (p *parser) keepActionCosts() {
	for i := range p.task.Actions {
		action, summands := &p.task.Actions[i], 0
		for _, u := range action.Effect.Updates {
			before := summands
			fault := addCost(&action.Cost, &u.Value, &summands)
			if before <= maxCostTerms && summands > maxCostTerms {
				fault = fmt.Sprintf("the cost has more terms than the limit of %d", maxCostTerms)
			}
			if fault != "" {
				p.failAt(u.At.place(), "%s", fault)
			}
		}
	}
	for symbol, use := range p.uses {
		if p.task.Functions[symbol].Values != nil && use.noCost.file != nil {
			p.failAt(use.noCost, "%s", costFault(use.noCostValue))
		}
	}
}

func addCost(cost *Cost, e *Expression, summands *int) (fault string) {
	switch e.Operation {
	case Constant:
		cost.Constant += e.Number.Floor()
		*summands++
		return costFault(e.Number)
	case Fluent:
		cost.Terms = append(cost.Terms, e.Atom)
		*summands++
	default:
	}
	for i := range e.Operands {
		if own := addCost(cost, &e.Operands[i], summands); own != "" {
			fault = own
		}
	}
	return fault
}
