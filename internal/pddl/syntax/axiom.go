package syntax

// The axioms of PDDL 1.2: (:axiom :vars (?x ?y) :context CONDITION :implies ATOM).

var axiomKeywords = []string{":vars", ":context", ":implies"}

// declareAxiom marks the predicate that an axiom implies as derived.
func (p *parser) declareAxiom(section node) {
	parts := p.keyedParts(p.items(section)[1:], "axiom", axiomKeywords)
	head := parts[2]
	if head == (node{}) {
		p.fail(p.items(section)[0], "the axiom has no :implies")
		return
	} else if p.head(head) == "" {
		p.expect(head, "an atom, such as (name ?x)")
		return
	} else if !p.isRuleHead(head) {
		return
	}
	switch name := p.items(head)[0]; p.words[name.word].predicate - 1 {
	case -1:
		p.unknown(name, "predicate", func(w *word) int32 { return w.predicate })
	case Equality:
		p.fail(name, "equality cannot be derived")
	default:
		p.task.Predicates[p.words[name.word].predicate-1].Derived = true
		p.axioms = append(p.axioms, axiom{p.file, parts})
	}
}

type axiom struct {
	file  *file
	parts [4]node
}

// axiomRule gives the head variables of its own, since it may repeat one or name an object.
func (p *parser) axiomRule(a axiom) {
	p.file = a.file
	name := p.items(a.parts[2])[0]
	rule := Rule{Head: Atom{Symbol: int(p.words[name.word].predicate) - 1}}
	for slot := range p.signatures[rule.Head.Symbol] {
		p.addVariable(name, Variable{"?" + p.text(name), p.typeSet(nil)})
		rule.Head.Args = append(rule.Head.Args, VariableTerm(slot))
	}
	bound := p.bindList(a.parts[0])
	context := p.condition(a.parts[1], false)
	body := Condition{Kind: And, Parts: append([]Condition(nil), context.Flatten(And)...)}
	p.scope.ground = true
	implied, ok := p.atom(a.parts[2], nil)
	p.scope.ground = false
	for slot, arg := range implied.Args {
		body.Parts = append(body.Parts, Condition{Kind: Literal, Atom: Atom{Equality, []Term{VariableTerm(slot), arg}}})
	}
	if rule.Body = body; bound.From < bound.To {
		rule.Body = Condition{Kind: Exists, Bound: bound, Parts: []Condition{body}}
	}
	if rule.Variables = p.closeScope(bound); ok {
		p.task.Rules, p.rulePlaces = append(p.task.Rules, rule), append(p.rulePlaces, place{p.file, name})
	}
}
