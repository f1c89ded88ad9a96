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
	parts := p.actionParts(items[2:])
	parameters := p.bindList(parts[0])
	if parameters.To > MaxArity {
		p.fail(name, "there are more parameters than the limit of %d", MaxArity)
	}
	action := Action{Name: p.text(name), Arity: parameters.To, Precondition: p.condition(parts[1], false)}
	p.costs.summands = 0
	p.effect(parts[2], &action.Effect, &action.Cost)
	action.Variables = p.closeScope(parameters)
	p.task.Actions = append(p.task.Actions, action)
}

// actionParts returns the parameters, the precondition and the effect. An
// absent part is the empty list.
func (p *parser) actionParts(items []node) (parts [3]node) {
	keywords := [...]string{":parameters", ":precondition", ":effect"}
	var seen [3]bool
	for len(items) > 0 {
		key, value := items[0], node{}
		items = items[1:]
		if len(items) > 0 && !slices.Contains(keywords[:], p.text(items[0])) {
			value, items = items[0], items[1:]
		}
		switch i := slices.Index(keywords[:], p.text(key)); {
		case i >= 0 && seen[i]:
			p.fail(key, "the action has a second %s", keywords[i])
		case i >= 0:
			parts[i], seen[i] = value, true
		case p.text(key) == ":vars":
			p.refuse(key, "PDDL 1.2 local variables (list them in :parameters)")
		case p.text(key) == ":observe":
			p.refuse(key, "sensing actions")
		case key.isList():
			p.fail(key, "expected :parameters, :precondition or :effect")
			p.hint(`is an "and" missing, or closed too early?`)
		default:
			p.fail(key, "expected :parameters, :precondition or :effect, found %q", p.text(key))
			p.hint(source.DidYouMean(p.text(key), slices.Values(keywords[:])))
		}
	}
	return parts
}

// effect adds n to an effect. Under "when" and "forall", cost is nil.
func (p *parser) effect(n node, into *Effect, cost *Cost) {
	if n.isList() && n.size == 0 {
		return
	}
	switch p.connective(n) {
	case "and":
		items := p.items(n)[1:]
		p.reserve(into, items)
		for _, item := range items {
			p.effect(item, into, cost)
		}
	case "not":
		if items, ok := p.operands(n, 1); ok {
			into.Deletes = p.appendChange(into.Deletes, items[0])
		}
	case "when":
		if items, ok := p.operands(n, 2); ok {
			nested := Effect{Condition: p.condition(items[0], false)}
			p.effect(items[1], &nested, nil)
			into.Nested = append(into.Nested, nested)
		}
	case "forall":
		if items, ok := p.operands(n, 2); ok {
			into.Nested = append(into.Nested, p.universalEffect(items[0], items[1])...)
		}
	case "increase":
		if items, ok := p.operands(n, 2); ok {
			p.increase(items[0], items[1], cost)
		}
	default:
		into.Adds = p.appendChange(into.Adds, n)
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
	p.effect(body, &all, nil)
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
	if all.Nested = rest; len(all.Adds)+len(all.Deletes)+len(rest) > 0 {
		effects = append(effects, all)
	}
	return effects
}

func (p *parser) appendChange(atoms []Atom, n node) []Atom {
	atom, ok := p.atom(n, nil)
	if !ok || !p.isBasic(n, atom, "an effect") {
		return atoms
	}
	p.task.Predicates[atom.Symbol].Changed = true
	return append(atoms, atom)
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
