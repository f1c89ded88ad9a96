package canonical

// The set of atoms that may ever hold, and the bindings that it allows.

import (
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/pddl/syntax"
)

const unbound syntax.Object = -1

// A scope gives objects to the variables of an action or the goal.
type scope struct {
	variables []syntax.Variable
	binding   []syntax.Object
}

func newScope(variables []syntax.Variable) scope {
	return scope{variables, slices.Repeat([]syntax.Object{unbound}, len(variables))}
}

func (s scope) values(terms []syntax.Term) []syntax.Object {
	objects := make([]syntax.Object, len(terms))
	for i, term := range terms {
		objects[i] = term.Value(s.binding)
	}
	return objects
}

func (s scope) isGround(atom syntax.Atom) bool {
	return !slices.ContainsFunc(atom.Args, func(t syntax.Term) bool { return t.Value(s.binding) == unbound })
}

// text returns "name a b", which identifies an atom, a function value or an action.
func (g *grounder) text(name string, args []syntax.Object) string {
	words := append(make([]string, 0, 8), name)
	for _, o := range args {
		words = append(words, g.Objects[o])
	}
	return strings.Join(words, " ")
}

// spell returns an atom's text without allocating. It is valid until the next call.
func (g *grounder) spell(atom syntax.Atom, s scope) []byte {
	g.spelling = append(g.spelling[:0], g.Predicates[atom.Symbol].Name...)
	for _, term := range atom.Args {
		g.spelling = append(append(g.spelling, ' '), g.Objects[term.Value(s.binding)]...)
	}
	return g.spelling
}

func (g *grounder) isKnown(atom syntax.Atom, s scope) bool { return g.known[string(g.spell(atom, s))] }

type groundAtom struct {
	text      string
	predicate int
	args      []syntax.Object
}

// A column picks a predicate's tuples that have an object at a position, or all
// of them for position -1.
type column struct {
	predicate, position int
	object              syntax.Object
}

func (g *grounder) addAtom(predicate int, args []syntax.Object) {
	text := g.text(g.Predicates[predicate].Name, args)
	if g.known[text] {
		return
	}
	g.known[text] = true
	if !g.Predicates[predicate].Static() {
		g.atoms = append(g.atoms, groundAtom{text, predicate, args})
	}
	all := column{predicate: predicate, position: -1}
	g.tuples[all] = append(g.tuples[all], args)
	for position, o := range args {
		at := column{predicate, position, o}
		g.tuples[at] = append(g.tuples[at], args)
	}
}

// explore applies all possible actions, without deletes, until nothing is added.
func (g *grounder) explore() {
	addAll := func(action *syntax.Action, s scope, _ int64) { g.addAll(&action.Effect, s) }
	for before := -1; before < len(g.atoms); {
		before = len(g.atoms)
		g.eachInstance(addAll)
		g.deriveAll()
		for i := before; i < len(g.atoms); i++ { // only to save rounds
			g.eachInstanceThatNeeds(g.atoms[i], addAll)
		}
	}
}

func (g *grounder) addAll(e *syntax.Effect, s scope) {
	g.eachBinding(e.Bound, needed(&e.Condition, true), s, func() {
		if !g.possible(&e.Condition, s) {
			return
		}
		for _, atom := range e.Adds {
			if !g.isKnown(atom, s) {
				g.addAtom(atom.Symbol, s.values(atom.Args))
			}
		}
		for i := range e.Nested {
			g.addAll(&e.Nested[i], s)
		}
	})
}

type visitor func(action *syntax.Action, s scope, cost int64)

// eachInstance visits the actions whose precondition is possible and whose cost is defined.
func (g *grounder) eachInstance(visit visitor) {
	for i := range g.Actions {
		g.complete(&g.Actions[i], newScope(g.Actions[i].Variables), visit)
	}
}

func (g *grounder) eachInstanceThatNeeds(atom groundAtom, visit visitor) {
	for _, use := range g.uses[atom.predicate] {
		if s := newScope(use.action.Variables); s.unify(use.args, atom.args) {
			g.complete(use.action, s, visit)
		}
	}
}

// A use is an atom that an action's precondition needs.
type use struct {
	action *syntax.Action
	args   []syntax.Term
}

// complete visits the instances of an action that agree with the scope.
func (g *grounder) complete(action *syntax.Action, s scope, visit visitor) {
	g.eachBinding(syntax.Slots{To: action.Arity}, needed(&action.Precondition, true), s, func() {
		cost := action.Cost.Constant
		for _, term := range action.Cost.Terms {
			value, defined := g.costs[g.text(g.Functions[term.Symbol].Name, s.values(term.Args))]
			if !defined {
				return
			}
			cost += value
		}
		if g.possible(&action.Precondition, s) {
			visit(action, s, cost)
		}
	})
}

// possible evaluates a condition with the known atoms true, and with every
// negation of an atom that is not static true as well.
func (g *grounder) possible(c *syntax.Condition, s scope) bool {
	if c.Kind == syntax.Literal {
		return c.Negated && !g.Predicates[c.Atom.Symbol].Static() || g.isKnown(c.Atom, s) != c.Negated
	}
	if c.Kind == syntax.Compare {
		return !g.isStatic(c.Comparison) || g.compare(c.Comparison, s)
	}
	all := isConjunction(c)
	result := all
	g.eachPart(c, s, func(part *syntax.Condition) {
		if result == all {
			result = g.possible(part, s)
		}
	})
	return result
}

func isConjunction(c *syntax.Condition) bool { return c.Kind == syntax.And || c.Kind == syntax.Forall }

// eachPart visits the parts of a connective, or a quantifier's body under each
// binding. It may skip those that are sure not to matter.
func (g *grounder) eachPart(c *syntax.Condition, s scope, visit func(*syntax.Condition)) {
	if c.Kind == syntax.Exists || c.Kind == syntax.Forall {
		g.eachBinding(c.Bound, needed(&c.Parts[0], c.Kind == syntax.Exists), s, func() { visit(&c.Parts[0]) })
		return
	}
	for i := range c.Parts {
		visit(&c.Parts[i])
	}
}

// needed returns atoms that must hold for the condition to have that truth value.
func needed(c *syntax.Condition, truth bool) (atoms []syntax.Atom) {
	parts := c.Flatten(syntax.Or)
	if truth {
		parts = c.Flatten(syntax.And)
	}
	for i := range parts {
		if part := &parts[i]; part.Kind == syntax.Literal && part.Negated != truth {
			atoms = append(atoms, part.Atom)
		}
	}
	return atoms
}

// eachBinding visits every way to give the variables objects of their types so
// that the atoms are known. It matches the atom with the fewest candidates first.
func (g *grounder) eachBinding(variables syntax.Slots, atoms []syntax.Atom, s scope, visit func()) {
	g.meter.Step()
	own := s.binding[variables.From:variables.To]
	if len(atoms) == 0 {
		open := slices.Index(own, unbound)
		if open < 0 {
			visit()
			return
		}
		for _, own[open] = range s.variables[variables.From+open].Type.Members {
			g.eachBinding(variables, nil, s, visit)
		}
		own[open] = unbound
		return
	}
	if s.isGround(atoms[0]) {
		if g.isKnown(atoms[0], s) {
			g.eachBinding(variables, atoms[1:], s, visit)
		}
		return
	}
	best, candidates := 0, g.candidates(atoms[0], s)
	for i := 1; i < len(atoms) && len(candidates) > 1; i++ {
		if others := g.candidates(atoms[i], s); len(others) < len(candidates) {
			best, candidates = i, others
		}
	}
	rest, saved := atoms[1:], slices.Clone(own)
	if best > 0 { // a copy for each of many ground atoms would take quadratic memory
		rest = slices.Concat(atoms[:best], atoms[best+1:])
	}
	for _, tuple := range candidates {
		if g.meter.Step(); s.unify(atoms[best].Args, tuple) {
			g.eachBinding(variables, rest, s, visit)
		}
		copy(own, saved)
	}
}

// candidates returns tuples among which are all the known ones that match the atom.
func (g *grounder) candidates(atom syntax.Atom, s scope) [][]syntax.Object {
	if s.isGround(atom) {
		if g.isKnown(atom, s) {
			return [][]syntax.Object{s.values(atom.Args)}
		}
		return nil
	}
	fewest := g.tuples[column{predicate: atom.Symbol, position: -1}]
	for position, term := range atom.Args {
		if o := term.Value(s.binding); o != unbound {
			if tuples := g.tuples[column{atom.Symbol, position, o}]; len(tuples) < len(fewest) {
				fewest = tuples
			}
		}
	}
	return fewest
}

func (s scope) unify(terms []syntax.Term, tuple []syntax.Object) bool {
	for i, term := range terms {
		if term.Value(s.binding) == unbound && s.variables[term.Slot()].Type.Has(tuple[i]) {
			s.binding[term.Slot()] = tuple[i]
		}
		if term.Value(s.binding) != tuple[i] {
			return false
		}
	}
	return true
}
