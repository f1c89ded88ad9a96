package mutex

// A candidate is an invariant if every add of a member comes with the delete of
// a member that is known to hold, and no operator adds two members of a group.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// A member is an effect on an atom of a group.
type member struct {
	prop.Effect
	group int32
}

// A flaw is an add that may leave two members of its group true.
type flaw struct {
	operator *prop.Operator
	add      prop.Effect
}

// groupOf returns the atom's group, or -1 if it is in none that is live.
func (s *search) groupOf(a prop.Atom) int32 {
	if group := s.groupFor[a]; group >= 0 && s.counts[group] <= 1 {
		return group
	}
	return -1
}

// findFlaw tries a sample of the operators first, since most candidates fail on
// whole action schemas. When effort runs out, it returns a flaw without operator.
func (s *search) findFlaw() (flaw, bool) {
	const sample = 16
	for _, sampling := range []bool{true, false} {
		for _, p := range slices.Backward(s.candidate) {
			adders, stride := s.adders.At(p.predicate), 1
			if sampling {
				stride += len(adders) / sample
			} else if len(adders) < sample {
				continue
			}
			for i := 0; i < len(adders); i += stride {
				o := &s.Operators[adders[i]]
				if add, found := s.flawIn(o); s.effort < 0 {
					return flaw{}, true
				} else if found {
					return flaw{o, add}, true
				}
			}
		}
	}
	return flaw{}, false
}

func (s *search) flawIn(o *prop.Operator) (prop.Effect, bool) {
	adds, deletes := s.adds[:0], s.deletes[:0]
	for _, e := range s.EffectsOf(o) {
		if group := s.groupOf(e.Lit.Atom()); group < 0 {
			continue
		} else if e.Lit.Negative() {
			deletes = append(deletes, member{e, group})
		} else {
			adds = append(adds, member{e, group})
		}
	}
	s.adds, s.deletes = adds, deletes
	s.effort -= o.Effects.Len()
	precondition := s.In(o.Precondition)
	for i, add := range adds {
		s.meter.Step()
		if s.effort -= (len(adds) + len(deletes)) / 4; s.effort < 0 {
			break
		}
		condition := s.In(add.Condition)
		if !s.balanced(add, precondition) && !s.impossible(precondition, condition) {
			return add.Effect, true
		}
		for _, other := range adds[:i] {
			if other.group == add.group && other.Lit != add.Lit && !s.impossible(precondition, condition, s.In(other.Condition)) {
				return add.Effect, true
			}
		}
	}
	return prop.Effect{}, false
}

func (s *search) balanced(add member, precondition []prop.Lit) bool {
	for _, deletion := range s.deletes {
		if deletion.group == add.group && s.consumes(add.Effect, deletion.Effect, precondition) {
			return true
		}
	}
	return slices.Contains(precondition, add.Lit) || slices.Contains(s.In(add.Condition), add.Lit)
}

// consumes reports whether, whenever the add fires, the deletion removes a true atom.
func (s *search) consumes(add, deletion prop.Effect, precondition []prop.Lit) bool {
	condition := s.In(add.Condition)
	for _, l := range s.In(deletion.Condition) {
		if !slices.Contains(condition, l) {
			return false
		}
	}
	return slices.Contains(precondition, deletion.Lit.Not()) || slices.Contains(condition, deletion.Lit.Not())
}

// impossible reports whether the conditions cannot hold together in a state
// that satisfies the candidate.
func (s *search) impossible(conditions ...[]prop.Lit) bool {
	lits := s.scratch[:0]
	for _, condition := range conditions {
		lits = append(lits, condition...)
	}
	s.scratch = lits
	for i, l := range lits {
		if s.effort -= 1 + i/4; s.effort < 0 {
			return false
		}
		group := s.groupOf(l.Atom())
		for _, other := range lits[:i] {
			if other == l.Not() || group >= 0 && other != l && !(l|other).Negative() && s.groupOf(other.Atom()) == group {
				return true
			}
		}
	}
	return false
}

// repairs returns the parts that put an atom which the add consumes into its group.
func (s *search) repairs(f flaw) (parts []*part) {
	if f.operator == nil {
		return nil
	}
	added := f.add.Lit.Atom()
	own := s.candidate[slices.IndexFunc(s.candidate, func(p *part) bool { return p.predicate == s.Atoms[added].Predicate })]
	var buffer [maxSelectors]syntax.Object
	key := own.key(s.Args(added), &buffer)
	for _, e := range s.EffectsOf(f.operator) {
		predicate := s.Atoms[e.Lit.Atom()].Predicate
		if e.Lit.Negative() && predicate != prop.Numeric && s.groupFor[e.Lit.Atom()] < 0 && s.consumes(f.add, e, s.In(f.operator.Precondition)) {
			parts = s.appendMatches(parts, shape{predicate: predicate}, s.Args(e.Lit.Atom()), key)
		}
	}
	return parts
}

// appendMatches appends each way to complete the shape so that it selects key from args.
func (s *search) appendMatches(parts []*part, so shape, args, key []syntax.Object) []*part {
	if s.effort--; len(key) == 0 {
		return append(parts, s.part(so))
	}
	for position, o := range args {
		if o == key[0] && s.effort >= 0 && !slices.Contains(so.positions[:so.selectors], uint8(position)) {
			parts = s.appendMatches(parts, so.with(position), args, key[1:])
		}
	}
	return parts
}
