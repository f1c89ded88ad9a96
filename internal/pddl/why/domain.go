package why

// This file lists the edits of the domain, and scores them.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// maxEffectTuples is how many effects of one predicate are listed for an action.
const maxEffectTuples = 256

func (d *Doctor) preconditionEdits() (edits []Edit) {
	for i := range d.task.Actions {
		for part := range d.task.Actions[i].Precondition.Flatten(syntax.And) {
			edits = append(edits, Edit{Kind: DropPrecondition, Score: farFetched, action: i, index: part})
		}
	}
	return edits
}

// A schema is an action with all that it adds and deletes, under any condition.
type schema struct {
	*syntax.Action
	changes [2][]syntax.Atom // adds, deletes
}

func (d *Doctor) effectEdits() (edits []Edit) {
	schemas := make([]schema, len(d.task.Actions))
	for i := range schemas {
		s := &schemas[i]
		s.Action = &d.task.Actions[i]
		syntax.EachEffect(&s.Effect, func(e *syntax.Effect) {
			s.changes = [2][]syntax.Atom{append(s.changes[0], e.Adds...), append(s.changes[1], e.Deletes...)}
		})
	}
	for i := range schemas {
		s := &schemas[i]
		terms, undone := s.terms(), s.undone(schemas)
		for literal := 0; literal < 2*len(d.uses) && len(edits) < len(schemas)*maxEffectTuples+maxTuples; literal++ {
			symbol, deletes := literal/2, literal%2
			if !d.settable(symbol) || !d.uses[symbol].needed[deletes] {
				continue
			}
			for args := range product(s.columns(terms, d.task.Predicates[symbol].Types), maxEffectTuples) {
				atom := syntax.Atom{Symbol: symbol, Args: slices.Clone(args)}
				if d.Steps += 64; len(slices.Compact(slices.Sorted(slices.Values(args)))) == len(args) && !has(s.changes[0], atom) && !has(s.changes[1], atom) {
					e := Edit{Kind: AddEffect, atom: atom, deletes: deletes == 1, action: i}
					e.Score = d.effectScore(s, atom, deletes) + giveaway*float64(bit(deletes == 0 && has(undone, atom)))
					edits = append(edits, e)
				}
			}
		}
	}
	return edits
}

// anyTerm, in a pattern, matches every term.
const anyTerm = syntax.Term(1 << 30)

func matches(pattern, atom syntax.Atom) bool {
	return pattern.Symbol == atom.Symbol && slices.EqualFunc(pattern.Args, atom.Args, func(a, b syntax.Term) bool { return a == b || a == anyTerm })
}

func has(patterns []syntax.Atom, atom syntax.Atom) bool {
	return slices.ContainsFunc(patterns, func(pattern syntax.Atom) bool { return matches(pattern, atom) })
}

// terms lists the parameters, and the objects that the action names.
func (s *schema) terms() (terms []syntax.Term) {
	for slot := range s.Arity {
		terms = append(terms, syntax.VariableTerm(slot))
	}
	note := func(atom syntax.Atom) {
		for _, arg := range atom.Args {
			if !arg.IsVariable() && !slices.Contains(terms, arg) {
				terms = append(terms, arg)
			}
		}
	}
	syntax.EachLiteral(&s.Precondition, func(c *syntax.Condition) { note(c.Atom) })
	for _, atom := range slices.Concat(s.changes[:]...) {
		note(atom)
	}
	return terms
}

func (s *schema) columns(terms []syntax.Term, types []*syntax.Type) (columns [][]syntax.Term) {
	for _, typ := range types {
		columns = append(columns, slices.DeleteFunc(slices.Clone(terms), func(term syntax.Term) bool {
			if !term.IsVariable() {
				return !typ.Has(syntax.Object(term))
			}
			return slices.ContainsFunc(s.Variables[term.Slot()].Type.Members, func(o syntax.Object) bool { return !typ.Has(o) })
		}))
	}
	return columns
}

// undone returns patterns of what the action fails to give back: another trades such an atom
// for one that this deletes, and this adds nothing of the kind.
func (s *schema) undone(others []schema) (patterns []syntax.Atom) {
	for _, other := range others[:min(len(others), maxPeers)] {
		for _, gained := range other.changes[0] {
			for _, lost := range s.changes[1] {
				for i := 0; i < len(other.changes[1]) && gained.Symbol == lost.Symbol; i++ {
					pattern := syntax.Atom{Symbol: other.changes[1][i].Symbol}
					for _, arg := range other.changes[1][i].Args {
						if position := slices.Index(gained.Args, arg); position >= 0 {
							arg = lost.Args[position]
						} else if arg.IsVariable() {
							arg = anyTerm
						}
						pattern.Args = append(pattern.Args, arg)
					}
					if !slices.ContainsFunc(s.changes[0], func(atom syntax.Atom) bool { return matches(pattern, atom) }) {
						patterns = append(patterns, pattern)
					}
				}
			}
		}
	}
	return patterns
}

func (d *Doctor) effectScore(s *schema, atom syntax.Atom, deletes int) float64 {
	score, use := farFetched, d.uses[atom.Symbol]
	done, reversed := use.added, use.deleted
	if deletes == 1 {
		done, reversed = reversed, done
	}
	// An atom that is needed and can only be lost, or is never there, calls for an action.
	switch absent := (d.task.Predicates[atom.Symbol].Init.Count == 0) != (deletes == 1); {
	case !done && (reversed || absent || use.inGoal):
		score += giveaway
	case !done:
		score -= giveaway
	}
	ofKind := func(other syntax.Atom) bool { return other.Symbol == atom.Symbol }
	if slices.ContainsFunc(s.changes[1-deletes], ofKind) && !slices.ContainsFunc(s.changes[deletes], ofKind) {
		score += sign
	}
	if len(s.changes[0]) == 0 {
		score += sign * float64(1+bit(len(s.changes[1]) == 0))
	}
	all := slices.Concat(s.changes[:]...)
	if slices.ContainsFunc(atom.Args, func(arg syntax.Term) bool {
		return !slices.ContainsFunc(all, func(other syntax.Atom) bool { return slices.Contains(other.Args, arg) })
	}) {
		score += hint
	}
	syntax.EachLiteral(&s.Precondition, func(c *syntax.Condition) {
		if matches(c.Atom, atom) && c.Negated != (deletes == 1) {
			score += sign
		} else if matches(c.Atom, atom) {
			score -= 2 * giveaway // it holds already
		}
	})
	return score
}
