package replay

// Conditions are evaluated as written. Derived atoms are computed on demand, so
// a step costs only what its own conditions read.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/syntax"
)

const unbound syntax.Object = -1

// A frame binds the variables of an action, a rule or the goal.
type frame struct {
	variables []syntax.Variable
	binding   []syntax.Object
	head      *atom // what a rule is trying to derive
}

func newFrame(variables []syntax.Variable, args []syntax.Object) *frame {
	f := &frame{variables: variables, binding: slices.Repeat([]syntax.Object{unbound}, len(variables))}
	copy(f.binding, args)
	return f
}

// values returns a slice that lasts until the next call.
func (m *Machine) values(terms []syntax.Term, f *frame) []syntax.Object {
	m.scratch = m.scratch[:0]
	for _, term := range terms {
		m.scratch = append(m.scratch, term.Value(f.binding))
	}
	return m.scratch
}

func (m *Machine) holds(c *syntax.Condition, f *frame) bool {
	switch c.Kind {
	case syntax.Literal:
		return m.atomHolds(c.Atom.Symbol, m.values(c.Atom.Args, f), f.head) != c.Negated
	case syntax.Compare:
		left, _ := m.evaluate(&c.Comparison.Left, f)
		right, _ := m.evaluate(&c.Comparison.Right, f)
		return left != nil && right != nil && c.Comparison.Relation.Admits(left.Cmp(right))
	case syntax.And, syntax.Or:
		for i := range c.Parts {
			if m.holds(&c.Parts[i], f) == (c.Kind == syntax.Or) {
				return c.Kind == syntax.Or
			}
		}
		return c.Kind == syntax.And
	case syntax.Exists:
		return m.search(c.Bound, &c.Parts[0], true, f, func() bool { return true })
	default:
		return !m.search(c.Bound, &c.Parts[0], false, f, func() bool { return true })
	}
}

// search binds the variables in every way that gives the condition the wanted
// truth value, and calls found, until that returns true. It reports whether it did.
func (m *Machine) search(variables syntax.Slots, c *syntax.Condition, want bool, f *frame, found func() bool) bool {
	if m.cancelled() {
		return false
	}
	own := f.binding[variables.From:variables.To]
	open := slices.Index(own, unbound)
	if open < 0 {
		return m.holds(c, f) == want && found()
	}
	saved := slices.Clone(own)
	defer copy(own, saved)
	if needed, candidates := m.narrowest(c, want, f); needed != nil {
		for _, a := range candidates {
			if copy(own, saved); a.holds && f.unify(needed.Args, a.args) && m.search(variables, c, want, f, found) {
				return true
			}
		}
		return false
	}
	for _, own[open] = range f.variables[variables.From+open].Type.Members {
		if m.search(variables, c, want, f, found) {
			return true
		}
	}
	return false
}

// narrowest picks a basic atom with an unbound variable that must hold for the
// condition to have the wanted value, and returns it with its possible matches.
func (m *Machine) narrowest(c *syntax.Condition, want bool, f *frame) (needed *syntax.Atom, candidates []*atom) {
	switch {
	case c.Kind == syntax.And && want, c.Kind == syntax.Or && !want:
		for i := range c.Parts {
			if other, matches := m.narrowest(&c.Parts[i], want, f); other != nil && (needed == nil || len(matches) < len(candidates)) {
				needed, candidates = other, matches
			}
		}
	case c.Kind == syntax.Literal && c.Negated != want && !m.task.Predicates[c.Atom.Symbol].Derived:
		m.load(c.Atom.Symbol)
		candidates = m.in(column{predicate: c.Atom.Symbol, position: -1})
		for position, term := range c.Atom.Args {
			if o := term.Value(f.binding); o == unbound {
				needed = &c.Atom
			} else if matches := m.in(column{c.Atom.Symbol, position, o}); len(matches) < len(candidates) {
				candidates = matches
			}
		}
	}
	return needed, candidates
}

func (f *frame) unify(terms []syntax.Term, args []syntax.Object) bool {
	for i, term := range terms {
		if term.Value(f.binding) == unbound && f.variables[term.Slot()].Type.Has(args[i]) {
			f.binding[term.Slot()] = args[i]
		}
		if term.Value(f.binding) != args[i] {
			return false
		}
	}
	return true
}

// atomHolds evaluates an atom. Within the stratum of reader, the head of the
// rule that asks, the answer is what is known so far.
func (m *Machine) atomHolds(predicate int, args []syntax.Object, reader *atom) bool {
	declared := &m.task.Predicates[predicate]
	if !declared.Derived {
		m.load(predicate)
		a := m.find(predicate, args)
		return a != nil && a.holds
	}
	a := m.findOrAdd(predicate, args)
	if a.version != m.version {
		a.version, a.holds, a.readers = m.version, false, a.readers[:0]
		m.enqueue(a)
	}
	if reader == nil || m.task.Predicates[reader.predicate].Stratum != declared.Stratum {
		m.derive(declared.Stratum)
	} else if !a.holds {
		a.readers = append(a.readers, reader)
	}
	return a.holds
}

func (m *Machine) enqueue(a *atom) {
	if stratum := m.task.Predicates[a.predicate].Stratum; !a.queued && !a.holds {
		a.queued, m.queues[stratum] = true, append(m.queues[stratum], a)
	}
}

// derive computes the least fixpoint on the stratum's atoms that were asked for.
func (m *Machine) derive(stratum int) {
	for len(m.queues[stratum]) > 0 && !m.cancelled() {
		a := m.queues[stratum][0]
		a.queued, m.queues[stratum] = false, m.queues[stratum][1:]
		if a.holds || !slices.ContainsFunc(m.rules[a.predicate], func(rule *syntax.Rule) bool { return m.fires(rule, a) }) {
			continue
		}
		a.holds = true
		for _, reader := range a.readers {
			m.enqueue(reader)
		}
	}
}

func (m *Machine) fires(rule *syntax.Rule, head *atom) bool {
	f := newFrame(rule.Variables, nil)
	f.head = head
	return f.unify(rule.Head.Args, head.args) && m.holds(&rule.Body, f)
}

// falsePart narrows a false condition down to the part that is to blame.
func (m *Machine) falsePart(c *syntax.Condition, f *frame) string {
	switch c.Kind {
	case syntax.And:
		for i := range c.Parts {
			if !m.holds(&c.Parts[i], f) {
				return m.falsePart(&c.Parts[i], f)
			}
		}
	case syntax.Forall:
		var text string
		m.search(c.Bound, &c.Parts[0], false, f, func() bool {
			text = m.falsePart(&c.Parts[0], f)
			return true
		})
		return text
	case syntax.Compare:
		c.Comparison.EachFluent(func(term syntax.Atom) {
			if text := m.describe(m.fluent(term.Symbol, m.values(term.Args, f))); !slices.Contains(m.culprits, text) {
				m.culprits = append(m.culprits, text)
			}
		})
	default:
	}
	return m.task.Format(c, f.variables, f.binding)
}
