package syntax

// Actions and their effects.

import (
	"slices"

	"github.com/strata-planner/strata/internal/input/source"
)

func (p *parser) action(section node) {
	items := p.items(section)
	if len(items) < 2 {
		p.fail(items[0], "the action has no name")
		return
	}
	name := items[1]
	if !p.isName(name, "an action") {
		return
	}
	if p.words[name.word].namesAction {
		p.warn(name, "action %q is defined twice; a step of a plan may mean either", p.text(name))
		p.task.SharesNames = true
	}
	p.words[name.word].namesAction = true
	parts := p.keyedParts(items[2:], "action", actionKeywords)
	parameters := p.bindList(parts[0])
	locals := p.bindList(parts[3])
	if parameters.To = locals.To; parameters.To > MaxArity {
		p.fail(name, "there are more parameters than the limit of %d", MaxArity)
	}
	action := Action{Name: p.text(name), Arity: parameters.To, Locals: locals.To - locals.From, Precondition: p.condition(parts[1], false)}
	p.task.SharesNames = p.task.SharesNames || action.Locals > 0
	p.effect(parts[2], &action.Effect)
	action.Variables = p.closeScope(parameters)
	p.task.Actions = append(p.task.Actions, action)
}

var actionKeywords = []string{":parameters", ":precondition", ":effect", ":vars"}

// keyedParts returns what follows each of three or four keywords. An absent part is the empty list.
func (p *parser) keyedParts(items []node, owner string, keywords []string) (parts [4]node) {
	var seen [4]bool
	for len(items) > 0 {
		key, value := items[0], node{}
		items = items[1:]
		if len(items) > 0 && !slices.Contains(keywords, p.text(items[0])) {
			value, items = items[0], items[1:]
		}
		switch i := slices.Index(keywords, p.text(key)); {
		case i >= 0 && seen[i]:
			p.fail(key, "the %s has a second %s", owner, keywords[i])
		case i >= 0:
			parts[i], seen[i] = value, true
		case p.text(key) == ":observe":
			p.refuse(key, "sensing actions")
		case key.isList():
			p.fail(key, "expected %s, %s or %s", keywords[0], keywords[1], keywords[2])
			p.hint(`is an "and" missing, or closed too early?`)
		default:
			p.fail(key, "expected %s, %s or %s, found %q", keywords[0], keywords[1], keywords[2], p.text(key))
			p.hint(source.DidYouMean(p.text(key), slices.Values(keywords)))
		}
	}
	return parts
}

// effect adds n to an effect.
func (p *parser) effect(n node, into *Effect) {
	if n.isList() && n.size == 0 {
		return
	}
	switch p.connective(n) {
	case "and":
		items := p.items(n)[1:]
		p.reserve(into, items)
		for _, item := range items {
			p.effect(item, into)
		}
	case "not":
		if items, ok := p.operands(n, 1); ok {
			p.addChange(items[0], into, false)
		}
	case "when":
		if items, ok := p.operands(n, 2); ok {
			nested := Effect{Condition: p.condition(items[0], false)}
			p.effect(items[1], &nested)
			into.Nested = append(into.Nested, nested)
		}
	case "forall":
		if items, ok := p.operands(n, 2); ok {
			into.Nested = append(into.Nested, p.universalEffect(items[0], items[1])...)
		}
	case "assign", "increase", "decrease", "scale-up", "scale-down":
		p.update(n, into)
	default:
		p.addChange(n, into, true)
	}
}

// reserve makes room for a conjunction's atoms, which saves most allocations
// in domains that come already grounded.
func (p *parser) reserve(into *Effect, items []node) {
	if into.Adds != nil || into.Deletes != nil {
		return
	}
	deletes := 0
	for _, item := range items {
		if p.head(item) == "not" {
			deletes++
		}
	}
	into.Adds, into.Deletes = p.atoms.take(len(items) - deletes)[:0], p.atoms.take(deletes)[:0]
}

// universalEffect puts the variables beside the conditions directly below
// them, where those can narrow down their values.
func (p *parser) universalEffect(variables, body node) []Effect {
	all := Effect{Bound: p.bindList(variables)}
	p.effect(body, &all)
	p.unbind(all.Bound)
	var effects, rest []Effect
	for _, nested := range all.Nested {
		switch nested.Bound.From {
		case nested.Bound.To: // a plain "when"
			nested.Bound = all.Bound
		case all.Bound.To: // a "forall" whose slots follow on
			nested.Bound.From = all.Bound.From
		default:
			rest = append(rest, nested)
			continue
		}
		effects = append(effects, nested)
	}
	if all.Nested = rest; len(all.Adds)+len(all.Deletes)+len(all.Updates)+len(rest) > 0 {
		effects = append(effects, all)
	}
	return effects
}

func (p *parser) addChange(n node, into *Effect, truth bool) {
	if p.isInitialValue(n) && p.isComparison(n) {
		p.fail(p.items(n)[0], `"=" compares; to change a value, write (assign (f) 1)`)
		return
	}
	atom, ok := p.atom(n, nil)
	if !ok || !p.isBasic(n, atom, "an effect") {
		return
	}
	p.task.Predicates[atom.Symbol].Changed = true
	if into = p.underLookups(n, into); truth {
		into.Adds = append(into.Adds, atom)
	} else {
		into.Deletes = append(into.Deletes, atom)
	}
}

// isBasic checks that the atom's truth is the user's to set.
func (p *parser) isBasic(n node, atom Atom, where string) bool {
	switch {
	case atom.Symbol == Equality:
		p.fail(p.items(n)[0], "equality cannot be set in %s", where)
	case p.words[p.items(n)[0].word].testsType:
		p.fail(p.items(n)[0], "%q is a type, and cannot be set in %s", p.head(n), where)
	case p.task.Predicates[atom.Symbol].Derived:
		p.fail(p.items(n)[0], "derived predicate %q cannot be set in %s", p.head(n), where)
	default:
		return true
	}
	return false
}
