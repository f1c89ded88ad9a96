package instantiate

// Conditions become conjunctions of literals under the current binding.

import (
	"encoding/binary"

	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// endOfTerm closes each term of a disjunction on the stack.
const endOfTerm prop.Lit = -1

// find returns the atom, or a negative number if it is not in the model.
func (b *builder) find(atom *syntax.Atom) prop.Atom {
	if g := b.grids[atom.Symbol]; g != nil {
		return g.find(atom.Args, b.Binding)
	}
	row := b.predicates[atom.Symbol].Find(b.Values(atom.Args))
	if row < 0 {
		return row
	}
	return b.task.Predicates[atom.Symbol].First + row
}

// conjoin pushes the condition's literals, or returns false if it never holds.
// If joined, a join has checked the static literals outside all disjunctions
// and quantifiers.
func (b *builder) conjoin(c *syntax.Condition, joined bool) bool {
	switch c.Kind {
	case syntax.Literal:
		if b.lifted.Predicates[c.Atom.Symbol].Static() {
			return joined || (b.find(&c.Atom) < 0) == c.Negated
		}
		switch a := b.find(&c.Atom); {
		case a < 0:
			return c.Negated
		case c.Negated:
			b.stack = append(b.stack, prop.False(a))
		default:
			b.stack = append(b.stack, prop.True(a))
		}
		return true
	case syntax.And:
		for i := range c.Parts {
			if !b.conjoin(&c.Parts[i], joined) {
				return false
			}
		}
		return true
	case syntax.Compare:
		a, truth := b.numbers.Compare(b.task, c, b.variables, b.Binding)
		if a >= 0 {
			b.stack = append(b.stack, prop.True(a))
		}
		return a >= 0 || truth
	case syntax.Forall:
		return b.each(&c.Parts[0], c.Bound, true, func() bool { return b.conjoin(&c.Parts[0], false) })
	default:
		return b.disjoin(c)
	}
}

// each calls found, until it returns false, for the values of the variables
// under which the condition may hold or, if negated, may fail.
func (b *builder) each(c *syntax.Condition, variables syntax.Slots, negated bool, found func() bool) bool {
	if variables.From == variables.To {
		return found()
	}
	query := b.queries[c]
	if query == nil {
		query = b.NewQuery(b.guard(nil, c, negated), b.variables, variables)
		b.queries[c] = query
	}
	return b.Each(query, found)
}

func (b *builder) disjoin(c *syntax.Condition) bool {
	from, terms := len(b.stack), 0
	// add returns false if the part always holds.
	add := func(part *syntax.Condition) bool {
		start := len(b.stack)
		switch {
		case !b.conjoin(part, false):
			b.stack = b.stack[:start]
		case len(b.stack) == start:
			return false
		default:
			b.stack = append(b.stack, endOfTerm)
			terms++
		}
		return true
	}
	open := true
	if c.Kind == syntax.Exists {
		open = b.each(&c.Parts[0], c.Bound, false, func() bool { return add(&c.Parts[0]) })
	} else {
		for i := 0; open && i < len(c.Parts); i++ {
			open = add(&c.Parts[i])
		}
	}
	switch {
	case !open:
		b.stack = b.stack[:from]
	case terms == 0:
		return false
	case terms == 1:
		b.stack = b.stack[:len(b.stack)-1]
	default:
		b.stack = append(b.stack[:from], prop.True(b.name(b.stack[from:])))
	}
	return true
}

// name returns the derived atom for a disjunction. Equal ones share an atom.
func (b *builder) name(terms []prop.Lit) prop.Atom {
	b.key = b.key[:0]
	for _, l := range terms {
		b.key = binary.LittleEndian.AppendUint32(b.key, uint32(l))
	}
	if a, ok := b.disjunctions[string(b.key)]; ok {
		return a
	}
	t := b.task
	a, layer, start := prop.Atom(len(t.Atoms)), int32(0), 0
	for i, l := range terms {
		switch {
		case l == endOfTerm:
			t.Axioms = append(prop.Grow(t.Axioms, 1), prop.Effect{Condition: t.Store(terms[start:i]), Lit: prop.True(a)})
			start = i + 1
		case l.Negative():
			layer = max(layer, t.Atoms[l.Atom()].Layer+1)
		default:
			layer = max(layer, t.Atoms[l.Atom()].Layer)
		}
	}
	t.Atoms = append(prop.Grow(t.Atoms, 1), prop.AtomInfo{Predicate: prop.Disjunction, Layer: layer})
	b.disjunctions[string(b.key)] = a
	return a
}
