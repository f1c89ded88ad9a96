package numeric

// Relevance works back from the goal. Above all it drops the accumulators, which only the
// metric reads, and which would make every task infinite.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

type relevance struct {
	*Task
	atoms, fluents, operators []bool
	mayLack                   []bool // for each fluent: it may have no value
	grown                     bool
}

func (g *grounder) keepRelevant() {
	r := relevance{
		Task: g.Task, atoms: make([]bool, len(g.Skeleton.Atoms)), fluents: make([]bool, len(g.Fluents)),
		operators: make([]bool, len(g.Operators)), mayLack: make([]bool, len(g.Fluents)),
	}
	for f, fluent := range g.Fluents {
		r.mayLack[f] = fluent.Initial == exact.Undefined
	}
	for _, u := range g.markers {
		r.mayLack[u.fluent] = r.mayLack[u.fluent] || u.Change == syntax.Undefine
	}
	r.want(g.Goal)
	for pass := 0; r.grown || pass == 0; pass++ {
		r.grown = false
		for _, axiom := range slices.Backward(g.Axioms) {
			if r.atoms[axiom.Lit.Atom()] {
				r.want(axiom.Condition)
			}
		}
		for i := range g.Operators {
			if g.meter.Step(); pass%2 == 0 { // later operators tend to need earlier ones
				i = len(g.Operators) - 1 - i
			}
			r.visit(i)
		}
	}
	r.renumber()
}

func (r *relevance) mark(flag *bool) {
	r.grown, *flag = r.grown || !*flag, true
}

func (r *relevance) want(lits []prop.Lit) {
	for _, l := range lits {
		if c := r.ComparisonOf(l.Atom()); c != nil && !r.atoms[l.Atom()] {
			r.read(c.Difference)
		}
		r.mark(&r.atoms[l.Atom()])
	}
}

func (r *relevance) read(e *Expression) {
	for _, f := range e.AppendFluents(nil) {
		r.mark(&r.fluents[f])
	}
}

func (r *relevance) wantUpdates(updates []Update) {
	for _, u := range updates {
		r.want(u.Condition)
		r.read(u.Value)
	}
}

func (r *relevance) visit(index int) {
	o := &r.Operators[index]
	if !r.operators[index] {
		// An operator that might cost less than nothing stays, so that this comes to light.
		if !slices.ContainsFunc(o.Effects, func(e Effect) bool { return r.atoms[e.Lit.Atom()] }) &&
			!slices.ContainsFunc(o.Assignments, func(a Assignment) bool { return r.fluents[a.Fluent] }) && o.Cost.Sign() >= 0 &&
			!slices.ContainsFunc(o.Charges, func(u Update) bool { return !u.Value.isConstant() || u.Value.Number.Sign() < 0 }) {
			return
		}
		r.mark(&r.operators[index])
		r.want(o.Precondition)
		r.wantUpdates(o.Charges)
	}
	for _, e := range o.Effects {
		if r.atoms[e.Lit.Atom()] {
			r.want(e.Condition)
		}
	}
	for i := range o.Assignments {
		if a := &o.Assignments[i]; r.fluents[a.Fluent] || r.mayFail(a) {
			if r.wantUpdates(a.Updates); r.mayLack[a.Fluent] && slices.ContainsFunc(a.Updates, func(u Update) bool { return family(u.Change) != syntax.Assign }) {
				r.mark(&r.fluents[a.Fluent])
			}
		}
	}
}

// mayFail is false only if the assignment has a result in every state.
func (r *relevance) mayFail(a *Assignment) bool {
	return slices.ContainsFunc(a.Updates, func(u Update) bool {
		change := family(u.Change)
		return change != syntax.Assign && r.mayLack[a.Fluent] || change != family(a.Updates[0].Change) || change == syntax.Assign && len(a.Updates) > 1 ||
			u.Change == syntax.ScaleDown && u.Value.Number.Sign() == 0 ||
			u.Value.mayDivideByZero() || slices.ContainsFunc(u.Value.AppendFluents(nil), func(f int32) bool { return r.mayLack[f] })
	})
}

// renumber drops what is not relevant.
func (r *relevance) renumber() {
	t, renamed := r.Task, make([]*Expression, len(r.Fluents))
	var fluents []Fluent
	for f, fluent := range t.Fluents {
		if r.fluents[f] {
			renamed[f], fluents = &Expression{Operation: syntax.Fluent, Fluent: int32(len(fluents))}, append(fluents, fluent)
		}
	}
	rename := func(e *Expression) *Expression { return renamed[e.Fluent] }
	renameAll := func(updates []Update) {
		for i := range updates {
			updates[i].Value = updates[i].Value.substitute(rename)
		}
	}
	unread := func(e Effect) bool { return !r.atoms[e.Lit.Atom()] }
	var operators []Operator
	for i, o := range t.Operators {
		if !r.operators[i] {
			continue
		}
		o.Effects = slices.DeleteFunc(o.Effects, unread)
		o.Assignments = slices.DeleteFunc(o.Assignments, func(a Assignment) bool { return !r.fluents[a.Fluent] && !r.mayFail(&a) })
		for j := range o.Assignments {
			a := &o.Assignments[j]
			if renameAll(a.Updates); r.fluents[a.Fluent] {
				a.Fluent = renamed[a.Fluent].Fluent
			} else {
				a.Fluent = Unread
			}
		}
		renameAll(o.Charges)
		operators = append(operators, o)
	}
	var comparisons []Comparison
	for _, c := range t.Comparisons {
		if t.comparisonOf[c.Atom] = -1; r.atoms[c.Atom] {
			c.Difference, t.comparisonOf[c.Atom] = c.Difference.substitute(rename), int32(len(comparisons))
			c.Fluents = c.Difference.AppendFluents(nil)
			comparisons = append(comparisons, c)
		}
	}
	for a, wanted := range r.atoms {
		if wanted {
			t.Atoms = append(t.Atoms, prop.Atom(a))
		}
	}
	t.Fluents, t.Operators, t.Comparisons, t.Axioms = fluents, operators, comparisons, slices.DeleteFunc(t.Axioms, unread)
}
