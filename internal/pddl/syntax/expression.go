package syntax

// Reading functions, expressions, comparisons and updates.

import (
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/pddl/exact"
)

// TotalCost names the function that every task has. It starts at 0, unless the problem says otherwise.
const TotalCost = "total-cost"

func (p *parser) functions(section node) {
	p.typedList(p.items(section)[1:], func(declarations, types []node) {
		var objects *Type
		if len(types) > 0 && !strings.Contains(" number int integer float real double ", " "+p.text(types[0])+" ") {
			objects = p.typeSet(types)
		}
		for _, n := range declarations {
			if p.text(n) == TotalCost {
				continue
			}
			name, types, ok := p.signature(n, "a function")
			if !ok {
				continue
			}
			if w := &p.words[name.word]; w.function == 0 {
				p.declareFunction(name.word, Function{Keys: Tuples{Arity: len(types)}, Range: objects})
			} else if arity := p.task.Functions[w.function-1].Keys.Arity; arity != len(types) {
				p.fail(name, "function %q is already declared with %s", w.text, Arguments(arity))
			}
		}
	})
}

func (p *parser) declareFunction(name int32, f Function) {
	f.Name = p.words[name].text
	p.task.Functions, p.uses = append(p.task.Functions, f), append(p.uses, functionUse{})
	p.words[name].function = int32(len(p.task.Functions))
}

// function returns the one that n applies or names, or nil.
func (p *parser) function(n node) *Function {
	if n.size > 0 {
		n = p.items(n)[0]
	}
	if symbol := p.words[n.word].function; symbol != 0 {
		return &p.task.Functions[symbol-1]
	}
	return nil
}

// functionTerm reads "(name arg ...)", or the bare name of a function without arguments.
func (p *parser) functionTerm(n node) (term Atom, ok bool) {
	name := n
	if n.isList() {
		if p.head(n) == "" {
			p.expect(n, "a function, such as (total-cost)")
			return term, false
		}
		name = p.items(n)[0]
	}
	if term.Symbol = int(p.words[name.word].function) - 1; term.Symbol < 0 {
		p.failAsFunction(n, name)
		return term, false
	}
	term.Args = p.terms.take(p.task.Functions[term.Symbol].Keys.Arity)
	if !n.isList() && len(term.Args) > 0 {
		p.fail(name, "function %q takes %s, not 0", p.text(name), Arguments(len(term.Args)))
		return term, false
	}
	return term, !n.isList() || p.arguments(n, "function", term.Args)
}

func (p *parser) failAsFunction(n, name node) {
	_, isNumber := exact.Parse(p.text(name))
	switch w := &p.words[name.word]; {
	case w.predicate != 0:
		p.fail(name, "%q is a predicate, not a function; a number is declared in :functions", w.text)
	case w.text[0] == '?' || w.object != 0 && !isNumber:
		p.fail(name, "%q stands for an object, not a number; give it one by a function, such as (size %[1]s)", w.text)
	case isNumber && n.isList():
		p.fail(name, "a number takes no brackets, and an operator comes first, as in (+ 1 2)")
	case isDigit(w.text[0]) && !isNumber:
		p.expect(name, "a number, such as 1.5")
	case w.text == "total-time":
		p.fail(name, "total-time can stand only in the :metric")
	default:
		p.unknown(name, "function", func(w *word) int32 { return w.function })
	}
}

func (p *parser) number(n node) (value exact.Number, ok bool) {
	if value, ok = exact.Parse(p.text(n)); value == exact.TooLong {
		p.fail(n, "the number is above the limit of %d bits", exact.MaxBits)
		return exact.Number{}, true
	}
	return value, ok
}

var operations = map[string]Operation{"+": Sum, "-": Difference, "*": Product, "/": Quotient}

// expression reads a number.
func (p *parser) expression(n node) Expression {
	p.poll()
	if value, ok := p.number(n); ok {
		return Expression{Number: value}
	}
	operation, isArithmetic := operations[p.head(n)]
	if !isArithmetic {
		term, ok := p.functionTerm(n)
		if ok && p.task.Functions[term.Symbol].Range != nil {
			p.fail(n, "%q gives an object, not a number", p.task.Functions[term.Symbol].Name)
		}
		if !ok {
			return Expression{}
		}
		return p.read(term)
	}
	e := Expression{Operation: operation}
	if n.size == 2 && operation == Difference { // (- x) is 0 - x
		e.Operands = []Expression{{}}
	}
	for _, item := range p.items(n)[1:] {
		e.Operands = append(e.Operands, p.expression(item))
	}
	switch {
	case len(e.Operands) > 1:
		return e
	case len(e.Operands) == 1 && operation != Quotient:
		return e.Operands[0]
	case operation != Sum:
		p.operands(n, 2)
	}
	return Expression{}
}

func (p *parser) read(term Atom) Expression {
	if !p.scope.ground { // as the metric is
		p.task.Functions[term.Symbol].Read = true
	}
	return Expression{Operation: Fluent, Atom: term}
}

// isObject reports whether n is an object fluent.
func (p *parser) isObject(n node) bool {
	f := p.function(n)
	return f != nil && f.Range != nil
}

// object reads an object, which is undefined outside the type, unless that is nil.
func (p *parser) object(n node, within *Type) Expression {
	if w := &p.words[n.word]; p.isObject(n) && w.object == 0 && (within == nil || within == p.function(n).Range) {
		if term, ok := p.functionTerm(n); ok {
			return p.read(term)
		}
		return Expression{}
	}
	term, _ := p.term(n)
	return Expression{Operation: Name, Atom: Atom{Args: []Term{term}}, Type: within}
}

// A lookup gives a new variable the value of an object fluent that stands as an argument.
type lookup struct {
	slot   int
	fluent Atom
}

func (l lookup) condition() Condition {
	return Condition{Kind: Compare, Comparison: &Comparison{
		Equal, Expression{Operation: Fluent, Atom: l.fluent}, Expression{Operation: Name, Atom: Atom{Args: []Term{VariableTerm(l.slot)}}},
	}}
}

// lookUp returns the variable for an object fluent. Whoever reads the whole atom must bind it.
func (p *parser) lookUp(n node) (Term, bool) {
	f := p.function(n)
	switch {
	case f.Range == nil:
		p.fail(n, "%q gives a number, but an object must stand here", f.Name)
		return 0, false
	case p.scope.ground:
		p.expect(n, "the name of an object")
		return 0, false
	}
	term, ok := p.functionTerm(n)
	if ok {
		p.read(term)
		p.addVariable(n, Variable{"?" + f.Name, f.Range})
		p.lookups, p.task.Numeric = append(p.lookups, lookup{len(p.scope.variables) - 1, term}), true
	}
	return VariableTerm(len(p.scope.variables) - 1), ok
}

// bindLookups wraps a literal or a comparison that has just been read.
func (p *parser) bindLookups(c Condition) Condition {
	if len(p.lookups) == 0 {
		return c
	}
	var parts []Condition
	for _, l := range p.lookups {
		parts = append(parts, l.condition())
	}
	bound := Slots{p.lookups[0].slot, len(p.scope.variables)}
	p.lookups = nil
	return Condition{Kind: Exists, Bound: bound, Parts: []Condition{{Kind: And, Parts: append(parts, c)}}}
}

// underLookups returns the effect that takes a change which has just been read.
func (p *parser) underLookups(n node, into *Effect) *Effect {
	for _, l := range p.lookups {
		into.Updates = append(into.Updates, Update{Change: Read, Target: l.fluent, At: p.place(n)})
		into.Nested = append(into.Nested, Effect{Bound: Slots{l.slot, l.slot + 1}, Condition: l.condition()})
		into = &into.Nested[len(into.Nested)-1]
	}
	p.lookups = nil
	return into
}

var relations = map[string]Relation{"<": Less, "<=": Less | Equal, "=": Equal, ">=": Greater | Equal, ">": Greater}

// isComparison tells one from an atom, such as that two objects are equal.
func (p *parser) isComparison(n node) bool {
	head := p.head(n)
	if head == "" || head[0] < '<' || head[0] > '>' || relations[head] == 0 {
		return false
	}
	if p.connective(n) != "" || head != "=" {
		return p.connective(n) != ""
	}
	sides := p.items(n)[1:]
	isOther := func(side node) bool { return p.words[side.word].object != 0 || !p.isNumber(side) }
	return !slices.ContainsFunc(sides, isOther) && len(sides) == 2 ||
		slices.ContainsFunc(sides, func(side node) bool { return p.words[side.word].object == 0 && p.function(side) != nil })
}

func (p *parser) comparison(n node, negated bool) Condition {
	sides, ok := p.operands(n, 2)
	if !ok {
		return Condition{}
	}
	c := &Comparison{Relation: relations[p.head(n)]}
	if c.Relation == Equal && slices.ContainsFunc(sides, p.isObject) {
		c.Left, c.Right = p.object(sides[0], nil), p.object(sides[1], nil)
	} else {
		c.Left, c.Right = p.expression(sides[0]), p.expression(sides[1])
	}
	if p.task.Numeric = true; negated {
		c.Relation ^= anySign
	}
	return Condition{Kind: Compare, Comparison: c}
}

var changes = map[string]Change{"assign": Assign, "increase": Increase, "decrease": Decrease, "scale-up": ScaleUp, "scale-down": ScaleDown}

func (p *parser) update(n node, into *Effect) {
	items, ok := p.operands(n, 2)
	if !ok {
		return
	}
	u := Update{Change: changes[p.head(n)], At: p.place(items[1])}
	if u.Target, ok = p.functionTerm(items[0]); !ok {
		return
	}
	f, use := &p.task.Functions[u.Target.Symbol], &p.uses[u.Target.Symbol]
	switch {
	case f.Range == nil:
		u.Value = p.expression(items[1])
	case u.Change != Assign:
		p.fail(items[0], `%q gives an object, so only "assign" can change it`, f.Name)
	case p.text(items[1]) == "undefined" && p.words[items[1].word].object == 0:
		u.Change = Undefine
	default:
		u.Value = p.object(items[1], f.Range)
	}
	f.Changed, use.assigned = true, use.assigned || u.Change == Assign
	into = p.underLookups(n, into)
	into.Updates = append(into.Updates, u)
}

func (p *parser) place(n node) Place { return Place{p.file.File, n.start, n.end} }

// initialValue reads "(= (function arg ...) value)".
func (p *parser) initialValue(target, given node) {
	term, ok := p.functionTerm(target)
	if !ok {
		return
	}
	f, use := &p.task.Functions[term.Symbol], &p.uses[term.Symbol]
	value, ok := p.givenValue(f, given)
	if !ok {
		return
	}
	key := atomKey(term)
	if old, repeated := p.values[key]; repeated {
		if old != value && use.clash.file == nil {
			use.clash, use.clashing = place{p.file, given}, old
		}
		return
	}
	if f.Name == TotalCost && value.Sign() != 0 {
		p.warn(given, "total-cost does not start at 0; plan costs leave this value out")
	}
	if use.noCost.file == nil && costFault(value) != "" {
		use.noCost, use.noCostValue = place{p.file, given}, value
	}
	p.values[key] = value
	f.Keys.add(term.Args)
	f.Numbers = append(f.Numbers, value)
}

func (p *parser) givenValue(f *Function, n node) (value exact.Number, ok bool) {
	if f.Range != nil {
		term, ok := p.term(n)
		if ok && !f.Range.Has(Object(term)) {
			p.fail(n, "%q is not of type %s, which %q gives", p.text(n), f.Range.Name, f.Name)
		}
		return exact.Int(int64(term)), ok
	}
	if operation, isArithmetic := operations[p.head(n)]; isArithmetic && n.size >= 2 { // such as (/ 1 3)
		items := p.items(n)[1:]
		if value, ok = p.givenValue(f, items[0]); len(items) == 1 && operation == Difference {
			value = value.Neg()
		}
		for i := 1; ok && i < len(items); i++ {
			var operand exact.Number
			operand, ok = p.givenValue(f, items[i])
			value = operation.Apply(value, operand)
		}
		if ok && !value.Valid() {
			p.fail(n, "this value is %v", value)
		}
		return value, ok && value.Valid()
	}
	if value, ok = exact.Parse(p.text(n)); !ok {
		p.expect(n, "a number")
	} else if value == exact.TooLong {
		p.number(n)
	}
	return value, ok && value.Valid()
}
