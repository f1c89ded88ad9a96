package numeric

// The cases of the operators, and the comparisons that they leave open, become propositional.

import (
	"slices"
	"strconv"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/prop"
)

// effectsPerCase is what a case may have on average, for values and the comparisons on them.
const effectsPerCase = 16

// addComparisons defines those that something still reads, and is false if there is no room.
func (c *compiler) addComparisons() bool {
	read := make([]bool, len(c.out.Atoms))
	mark := func(lits []prop.Lit) {
		for _, l := range lits {
			read[l.Atom()] = true
		}
	}
	mark(c.Goal)
	for _, axiom := range c.Axioms {
		mark(axiom.Condition)
	}
	for _, own := range c.cases {
		mark(own.precondition)
		for _, e := range own.Effects {
			mark(e.Condition)
		}
	}
	c.aliases, c.kept, c.guards = map[prop.Atom]prop.Lit{}, make([][]keptComparison, len(c.Fluents)), nil
	c.nodes = nodesPerCase * c.room
	for i := range c.Comparisons {
		if comparison := &c.Comparisons[i]; !read[comparison.Atom] {
			continue
		} else if len(comparison.Fluents) == 1 {
			c.keep(comparison)
		} else {
			c.derive(comparison)
		}
	}
	return c.nodes >= 0 && c.room >= 0
}

func (c *compiler) keep(comparison *Comparison) {
	f, count := comparison.Fluents[0], 0
	truth := make([]bool, len(c.ranges.values[f]))
	c.each(func() bool { return c.admits(comparison) }, func() { truth[c.chosen[f]], count = true, count+1 })
	if count == 1 {
		c.aliases[comparison.Atom] = prop.True(c.first[f] + int32(slices.Index(truth, true)))
		return
	}
	c.out.Atoms[comparison.Atom].Initially, c.kept[f] = truth[0], append(c.kept[f], keptComparison{comparison.Atom, truth})
}

func (c *compiler) derive(comparison *Comparison) {
	c.out.Atoms[comparison.Atom].Layer = 0
	addAxiom := func(head prop.Atom, body ...prop.Lit) {
		c.out.Axioms = append(c.out.Axioms, prop.Effect{Condition: c.out.Store(body), Lit: prop.True(head)})
		c.room--
	}
	form, isLinear := comparison.Difference.Linear()
	if !isLinear || len(form.Terms) != len(comparison.Fluents) || len(form.Terms) <= 2 {
		c.each(func() bool { return c.admits(comparison) }, func() { addAxiom(comparison.Atom, c.chosenSince(0)...) })
		return
	}
	// A long sum gets an atom for each value of each partial sum.
	type partial struct {
		sum  exact.Number
		body []prop.Lit
	}
	partials := []partial{{sum: form.Constant}}
	for i, term := range form.Terms {
		var next []partial
		heads := map[exact.Number]prop.Atom{}
		for _, p := range partials {
			for index, value := range c.ranges.values[term.Fluent] {
				sum, body := p.sum.Add(term.Factor.Mul(value)), append(slices.Clip(p.body), prop.True(c.first[term.Fluent]+int32(index)))
				if c.meter.Steps(16); c.room < 0 || c.nodes < 0 || sum == exact.TooLong {
					c.room = -1
					return
				}
				switch c.nodes--; {
				case i == len(form.Terms)-1 && comparison.Admits(sum):
					addAxiom(comparison.Atom, body...)
				case i < len(form.Terms)-1 && sum.Valid():
					if _, known := heads[sum]; !known {
						heads[sum] = c.out.AddNumeric("sum@"+strconv.Itoa(len(c.out.Atoms)), false)
						c.out.Atoms[heads[sum]].Layer, next = 0, append(next, partial{sum, []prop.Lit{prop.True(heads[sum])}})
					}
					addAxiom(heads[sum], body...)
				}
			}
		}
		partials = next
	}
}

func (c *compiler) store(lits []prop.Lit) prop.Span {
	span := c.out.Store(lits)
	for i, l := range lits {
		if alias, has := c.aliases[l.Atom()]; has {
			c.out.In(span)[i] = alias
		}
	}
	return span
}

// emit is false if the effects are too many.
func (c *compiler) emit(scale int64, size int) bool {
	t, room := c.out, effectsPerCase*(size+len(c.Operators))
	add := func(condition []prop.Lit, l prop.Lit) {
		c.meter.Step()
		t.Effects = append(prop.Grow(t.Effects, 1), prop.Effect{Condition: c.store(condition), Lit: l})
	}
	for _, own := range c.cases {
		o := prop.Operator{Precondition: c.store(own.precondition), Action: own.action, Row: own.row, Cost: own.cost.Mul(exact.Int(scale)).Floor()}
		o.Effects.From = int32(len(t.Effects))
		for _, e := range own.Effects {
			add(e.Condition, e.Lit)
		}
		before := len(t.Effects)
		for _, w := range own.writes {
			c.emitWrite(w, add)
		}
		if room -= len(t.Effects) - before; room < 0 {
			return false
		}
		o.Effects.To = int32(len(t.Effects))
		t.Operators = append(prop.Grow(t.Operators, 1), o)
	}
	for _, axiom := range c.Axioms {
		t.Axioms = append(t.Axioms, prop.Effect{Condition: c.store(axiom.Condition), Lit: axiom.Lit})
	}
	t.Goal, t.Always = c.store(c.Goal), make([]bool, 2*len(t.Atoms))
	return true
}

func (c *compiler) emitWrite(w write, add func([]prop.Lit, prop.Lit)) {
	if w.old == w.new {
		return
	}
	first := c.first[w.fluent]
	if add(w.condition, prop.True(first+w.new)); w.old != open {
		add(w.condition, prop.False(first+w.old))
	}
	for other := int32(0); w.old == open && int(other) < len(c.ranges.values[w.fluent]); other++ {
		if other != w.new {
			add(w.condition, prop.False(first+other))
		}
	}
	for _, kept := range c.kept[w.fluent] {
		if w.old != open && kept.truth[w.old] == kept.truth[w.new] {
			continue
		} else if kept.truth[w.new] {
			add(w.condition, prop.True(kept.atom))
		} else {
			add(w.condition, prop.False(kept.atom))
		}
	}
}
