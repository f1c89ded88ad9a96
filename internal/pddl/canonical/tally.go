package canonical

// A fluent that no precondition guards may still be bounded by the atoms that its actions use up,
// as a load is by what is carried.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// A ledger holds what an instance does outside all "when" and "forall".
type ledger struct {
	steps map[*fluent]exact.Number
	// These list the texts of atoms, by predicate and by whether the literal is negated.
	used, made map[literalKind][]string
}

type literalKind struct {
	predicate int
	negated   bool
}

// findTallies sets the bounds of the fluents.
func (v *valuer) findTallies() {
	irregular, nested := map[int]bool{}, map[int]bool{} // functions; predicates
	var visit func(e *syntax.Effect, top bool)
	visit = func(e *syntax.Effect, top bool) {
		for _, u := range e.Updates {
			irregular[u.Target.Symbol] = irregular[u.Target.Symbol] || !top || !u.Change.Adds() || !v.isStatic(&syntax.Comparison{Left: u.Value})
		}
		for _, atom := range slices.Concat(e.Adds, e.Deletes) {
			nested[atom.Symbol] = nested[atom.Symbol] || !top
		}
		for i := range e.Nested {
			visit(&e.Nested[i], false)
		}
	}
	for i := range v.Actions {
		visit(&v.Actions[i].Effect, true)
	}
	var ledgers []ledger
	for _, in := range v.instances {
		if l, defined := v.ledger(in, irregular); defined {
			ledgers = append(ledgers, l)
		}
	}
	for _, f := range v.fluents {
		for symbol, predicate := range v.Predicates {
			if irregular[f.symbol] || !predicate.Changed || nested[symbol] {
				continue
			}
			for _, sign := range []exact.Number{exact.Int(1), exact.Int(-1)} {
				v.tally(f, sign, literalKind{symbol, false}, ledgers)
				v.tally(f, sign, literalKind{symbol, true}, ledgers)
			}
		}
	}
}

func (v *valuer) ledger(in *instance, irregular map[int]bool) (l ledger, defined bool) {
	l = ledger{map[*fluent]exact.Number{}, map[literalKind][]string{}, map[literalKind][]string{}}
	effect := &in.action.Effect
	for _, u := range effect.Updates {
		if f := v.fluents[v.fluentText(u.Target, in.scope)]; f != nil && !irregular[f.symbol] {
			amount := v.evaluate(&u.Value, in.scope)
			if u.Change == syntax.Decrease {
				amount = amount.Neg()
			}
			if l.steps[f] = checked(l.steps[f].Add(amount)); amount == exact.Undefined {
				return l, false
			}
		}
	}
	after, predicates := map[string]bool{}, map[string]int{}
	for i, atom := range slices.Concat(effect.Deletes, effect.Adds) {
		text := string(v.spell(atom, in.scope))
		after[text], predicates[text] = i >= len(effect.Deletes), atom.Symbol
	}
	needs := func(text string, truth bool) bool {
		return slices.ContainsFunc(in.action.Precondition.Flatten(syntax.And), func(c syntax.Condition) bool {
			return c.Kind == syntax.Literal && c.Negated != truth && string(v.spell(c.Atom, in.scope)) == text
		})
	}
	for text, truth := range after {
		if made := (literalKind{predicates[text], !truth}); !needs(text, truth) {
			l.made[made] = append(l.made[made], text)
		}
		if used := (literalKind{predicates[text], truth}); needs(text, !truth) {
			l.used[used] = append(l.used[used], text)
		}
	}
	return l, true
}

// tally weighs each literal of a kind by the greatest step of an instance that uses it up. If no
// instance then raises sign * f plus the weights of the true literals, that gives a bound.
func (v *valuer) tally(f *fluent, sign exact.Number, kind literalKind, ledgers []ledger) {
	weights := map[string]exact.Number{}
	for _, l := range ledgers {
		v.meter.Step()
		for _, text := range l.used[kind] {
			if step := sign.Mul(l.steps[f]); weights[text].Less(step) {
				weights[text] = step
			}
		}
	}
	for _, l := range ledgers {
		rise := sign.Mul(l.steps[f])
		for _, text := range l.made[kind] {
			rise = rise.Add(weights[text])
		}
		for _, text := range l.used[kind] {
			rise = rise.Sub(weights[text])
		}
		if checked(rise).Sign() > 0 {
			return
		}
	}
	most := sign.Mul(f.values[0])
	for text, weight := range weights {
		if variable, known := v.variables[text]; (known && v.atoms[variable] == isTrue) != kind.negated {
			most = checked(most.Add(weight))
		}
	}
	if most.Valid() {
		f.tallies = append(f.tallies, tally{sign, most})
	}
}

// A tally says that sign times a fluent's value is never above most.
type tally struct{ sign, most exact.Number }

func (f *fluent) admits(value exact.Number) bool {
	return !slices.ContainsFunc(f.tallies, func(t tally) bool { return t.most.Less(t.sign.Mul(value)) })
}
