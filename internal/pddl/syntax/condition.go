package syntax

// Variables, atoms and conditions. Negations move inward as they are read.

import "slices"

// A scope holds the variables of the action, rule or goal being read.
type scope struct {
	variables []Variable
	visible   []shadow
	inDomain  bool
	ground    bool // no object fluent may stand as an argument
}

// A shadow remembers what a variable's name meant before its declaration.
type shadow struct{ word, slot int32 }

func (p *parser) isVariable(n node) bool {
	if text := p.text(n); len(text) < 2 || text[0] != '?' {
		p.expect(n, "a variable, such as ?x")
		return false
	}
	return true
}

// bind declares typed variables, which are visible until unbind.
func (p *parser) bind(items []node) Slots {
	s := &p.scope
	from := len(s.variables)
	p.typedList(items, func(names, types []node) {
		set := p.typeSet(types)
		for _, name := range names {
			if !p.isVariable(name) {
				continue
			}
			w := &p.words[name.word]
			if int(w.slot) > from {
				p.fail(name, "variable %q is declared twice", w.text)
			}
			p.addVariable(name, Variable{w.text, set})
			s.visible = append(s.visible, shadow{name.word, w.slot})
			w.slot = int32(len(s.variables))
		}
	})
	return Slots{from, len(s.variables)}
}

func (p *parser) addVariable(at node, v Variable) {
	if len(p.scope.variables) == maxVariables {
		p.fail(at, "there are more variables than the limit of %d", maxVariables)
		panic(stop{})
	}
	p.scope.variables = append(p.scope.variables, v)
}

func (p *parser) bindList(n node) Slots {
	if !n.isList() {
		p.expect(n, "variables in brackets")
	}
	return p.bind(p.items(n))
}

func (p *parser) unbind(slots Slots) {
	s := &p.scope
	for range slots.To - slots.From {
		last := s.visible[len(s.visible)-1]
		p.words[last.word].slot = last.slot
		s.visible = s.visible[:len(s.visible)-1]
	}
}

// closeScope returns all variables declared since the last call.
func (p *parser) closeScope(parameters Slots) []Variable {
	p.unbind(parameters)
	variables := p.scope.variables
	p.scope.variables, p.lookups = nil, nil
	return variables
}

// term returns ok = false after an error.
func (p *parser) term(n node) (term Term, ok bool) {
	switch w := &p.words[n.word]; {
	case w.slot != 0:
		w.used = true
		return VariableTerm(int(w.slot - 1)), true
	case w.object != 0:
		if p.scope.inDomain && int(w.object) > p.constants && !p.unknowns[unknownName{"constant", n.word}] {
			p.unknowns[unknownName{"constant", n.word}] = true
			p.warn(n, "%q is an object of the problem, not a constant of the domain", w.text)
		}
		w.used = true
		return Term(w.object - 1), true
	case p.function(n) != nil:
		return p.lookUp(n)
	case n.isList():
		p.expect(n, "an object or a variable")
	case p.failAsTyped([]node{n}):
	case w.text[0] == '?':
		p.unknown(n, "variable", func(w *word) int32 { return w.slot })
	default:
		p.unknown(n, "object", func(w *word) int32 { return max(w.object, w.slot) })
	}
	return 0, false
}

// arguments reads what follows the head of n into terms.
func (p *parser) arguments(n node, kind string, terms []Term) bool {
	p.poll()
	items := p.items(n)
	if len(items)-1 != len(terms) {
		if !p.failAsTyped(items[1:]) && !slices.ContainsFunc(items[1:], p.failAsComment) {
			p.fail(items[0], "%s %q takes %s, not %d", kind, p.head(n), Arguments(len(terms)), len(items)-1)
		}
		return false
	}
	good := true
	for i, item := range items[1:] {
		term, ok := p.term(item)
		terms[i], good = term, good && ok
	}
	return good
}

// atom reads an atom, with its terms in buffer if that is large enough.
func (p *parser) atom(n node, buffer []Term) (atom Atom, ok bool) {
	if p.head(n) == "" {
		p.expect(n, "an atom, such as (name ?x)")
		return atom, false
	}
	items := p.items(n)
	atom.Symbol = int(p.words[items[0].word].predicate) - 1
	if atom.Symbol < 0 {
		if feature := unsupportedForm(p.head(n)); feature != "" && slices.ContainsFunc(items, p.isOperand) {
			p.refuse(items[0], feature)
		} else {
			p.failAsHead(n)
		}
		return atom, false
	}
	types := p.signatures[atom.Symbol]
	if len(types) <= len(buffer) {
		atom.Args = buffer[:len(types)]
	} else {
		atom.Args = p.terms.take(len(types))
	}
	if feature := unsupportedForm(p.head(n)); feature != "" && slices.ContainsFunc(items, node.isList) {
		p.refuse(items[0], feature)
		return atom, false
	}
	if !p.arguments(n, "predicate", atom.Args) {
		return atom, false
	}
	for i, arg := range atom.Args {
		if arg.IsVariable() && types[i].excludes(p.scope.variables[arg.Slot()].Type) || !arg.IsVariable() && !types[i].Has(Object(arg)) {
			p.warn(items[i+1], "%q is not of type %s, which %q expects here", p.text(items[i+1]), types[i].Name, p.head(n))
		}
	}
	return atom, true
}

// isOperand reports whether n is a list or a function written without brackets.
func (p *parser) isOperand(n node) bool { return n.isList() || p.words[n.word].function != 0 }

// unsupportedForm names the feature that a list with this head belongs to.
func unsupportedForm(head string) string {
	switch head {
	case "preference":
		return "preferences"
	case "always", "sometime", "within", "at-most-once", "sometime-after", "sometime-before",
		"always-within", "hold-during", "hold-after":
		return "trajectory constraints"
	case "oneof", "probabilistic", "unknown":
		return "uncertain effects and states"
	}
	return ""
}

// connective returns the head of n, or "" if n is an atom of a declared
// predicate, whose name may look like a keyword.
func (p *parser) connective(n node) string {
	items := p.items(n)
	if len(items) == 0 {
		return ""
	}
	w := &p.words[items[0].word]
	if w.predicate != 0 && !slices.ContainsFunc(items, node.isList) && (len(items) > 1 || len(p.signatures[w.predicate-1]) == 0) {
		return ""
	}
	return w.text
}

func dual(kind Kind, negated bool) Kind {
	if negated {
		return [...]Kind{And: Or, Or: And, Exists: Forall, Forall: Exists}[kind]
	}
	return kind
}

// condition reads n, or its negation.
func (p *parser) condition(n node, negated bool) Condition {
	if n.isList() && n.size == 0 {
		return Condition{Kind: dual(And, negated)}
	}
	switch head := p.connective(n); head {
	case "and":
		return p.junction(dual(And, negated), p.items(n)[1:], negated, negated)
	case "or":
		return p.junction(dual(Or, negated), p.items(n)[1:], negated, negated)
	case "imply":
		if items, ok := p.operands(n, 2); ok {
			return p.junction(dual(Or, negated), items, !negated, negated)
		}
	case "not":
		if items, ok := p.operands(n, 1); ok {
			return p.condition(items[0], !negated)
		}
	case "exists":
		return p.quantifier(dual(Exists, negated), n, negated)
	case "forall":
		return p.quantifier(dual(Forall, negated), n, negated)
	default:
		if p.isComparison(n) {
			return p.bindLookups(p.comparison(n, negated))
		}
		p.declareTypeTest(n)
		if atom, ok := p.atom(n, nil); ok {
			return p.bindLookups(Condition{Kind: Literal, Negated: negated, Atom: atom})
		}
	}
	return Condition{}
}

func (p *parser) junction(kind Kind, items []node, negateFirst, negateRest bool) Condition {
	from, negated := len(p.pending), negateFirst
	for _, item := range items {
		if part := p.condition(item, negated); part.Kind == kind {
			p.pending = append(p.pending, part.Parts...)
		} else {
			p.pending = append(p.pending, part)
		}
		negated = negateRest
	}
	parts := p.pending[from:]
	p.pending = p.pending[:from]
	if len(parts) == 1 {
		return parts[0]
	}
	c := Condition{Kind: kind, Parts: p.conditions.take(len(parts))}
	copy(c.Parts, parts)
	return c
}

func (p *parser) quantifier(kind Kind, n node, negated bool) Condition {
	items, ok := p.operands(n, 2)
	if !ok {
		return Condition{}
	}
	bound := p.bindList(items[0])
	body := p.condition(items[1], negated)
	p.unbind(bound)
	if body.Kind == kind && body.Bound.From == bound.To { // one join can then serve both
		body.Bound.From = bound.From
		return body
	}
	return Condition{Kind: kind, Bound: bound, Parts: []Condition{body}}
}
