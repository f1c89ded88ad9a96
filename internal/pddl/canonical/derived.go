package canonical

// Derived predicates become axioms.

import (
	"cmp"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/sas"
)

// eachRule visits the instances of rules whose body is possible.
func (g *grounder) eachRule(visit func(rule *syntax.Rule, s scope)) {
	for i := range g.Rules {
		rule := &g.Rules[i]
		s := newScope(rule.Variables)
		g.eachBinding(syntax.Slots{To: len(rule.Head.Args)}, needed(&rule.Body, true), s, func() {
			if g.possible(&rule.Body, s) {
				visit(rule, s)
			}
		})
	}
}

func (g *grounder) deriveAll() {
	g.eachRule(func(rule *syntax.Rule, s scope) { g.addAtom(rule.Head.Symbol, s.values(rule.Head.Args)) })
}

func (g *grounder) addAxioms(out *sas.Task) {
	for _, atom := range g.atoms {
		if predicate := &g.Predicates[atom.predicate]; predicate.Derived {
			out.Variables[g.variables[atom.text]].AxiomLayer = predicate.Stratum
		}
	}
	g.eachRule(func(rule *syntax.Rule, s scope) {
		head := sas.Fact{Var: g.variables[string(g.spell(rule.Head, s))], Value: isTrue}
		for _, conditions := range g.terms(&rule.Body, s) {
			out.Axioms = append(out.Axioms, sas.Axiom{Conditions: conditions, Head: head})
		}
	})
	order := func(a, b sas.Axiom) int {
		return cmp.Or(compareFacts(a.Head, b.Head), compareTerms(a.Conditions, b.Conditions))
	}
	slices.SortFunc(out.Axioms, order)
	out.Axioms = slices.CompactFunc(out.Axioms, func(a, b sas.Axiom) bool { return order(a, b) == 0 })
}
