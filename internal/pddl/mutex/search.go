// Package mutex finds groups of atoms of which at most one holds in any
// reachable state.
//
// The candidates are Helmert's monotonicity invariants ("Concise finite-domain
// representations for PDDL planning tasks", 2009): a few predicates, each with
// some argument positions that select the group. They are checked against the
// ground operators, where static facts and inequalities have had their say.
package mutex

import (
	"math/bits"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/prop"
)

// Effort counts the literals looked at. The search as a whole may spend
// baseEffort, plus effortPerPart for each effect and atom of the task.
const (
	baseEffort    = 200_000
	effortPerPart = 40
	// failuresPerSeed bounds the dead ends below one seed.
	failuresPerSeed = 64
)

type search struct {
	*prop.Task
	meter  *meter.Meter
	effort int

	adders, initial prop.Lists // of each predicate: operators; atoms
	parts           partTable
	tried           map[uint64]bool
	failures        int

	candidate []*part
	groupFor  []int32 // for each atom, or -1 if its predicate has no part
	counts    []int32 // for each group, its atoms that hold initially
	adds      []member
	deletes   []member
	scratch   []prop.Lit

	found prop.Lists
}

// Groups returns the groups found in a normalized task. None lies within another.
func Groups(t *prop.Task, m *meter.Meter) *prop.Lists {
	s := search{
		Task: t, meter: m, effort: baseEffort + effortPerPart*(len(t.Effects)+len(t.Atoms)),
		tried: map[uint64]bool{}, groupFor: slices.Repeat([]int32{-1}, len(t.Atoms)),
	}
	s.index()
	seeds := s.seeds()
	// A seed that is part of an invariant mostly leads to it again, so it can wait.
	for _, patient := range []bool{false, true} {
		for _, seed := range seeds {
			if patient || !seed.proved {
				s.failures = 0
				s.try(seed, 0)
			}
		}
	}
	return maximal(&s.found, len(t.Atoms))
}

func (s *search) index() {
	s.adders = prop.Bucket(len(s.Predicates), func(add func(key, item int32)) {
		last := make([]int, len(s.Predicates))
		for i := range s.Operators {
			s.meter.Step()
			for _, e := range s.EffectsOf(&s.Operators[i]) {
				if predicate := s.Atoms[e.Lit.Atom()].Predicate; !e.Lit.Negative() && predicate != prop.Numeric && last[predicate] != i+1 {
					last[predicate] = i + 1
					add(predicate, int32(i))
				}
			}
		}
	})
	s.initial = prop.Bucket(len(s.Predicates), func(add func(key, item int32)) {
		for a, atom := range s.Atoms {
			if atom.Initially && atom.Predicate != prop.Numeric && !s.Constant(int32(a)) {
				add(atom.Predicate, int32(a))
			}
		}
	})
}

// seeds returns the candidates of one predicate.
func (s *search) seeds() (seeds []*part) {
	const allSubsets = 4 // the arity up to which any positions may select the group
	for p := range int32(len(s.Predicates)) {
		arity := s.Predicates[p].Arity
		if len(s.adders.At(p)) == 0 || arity > maxSelectors+1 {
			continue
		}
		for mask := range uint(1) << arity {
			count := bits.OnesCount(mask)
			if count > maxSelectors || arity > allSubsets && count > 1 && count < arity-1 {
				continue
			}
			shape := shape{predicate: p}
			for rest := mask; rest != 0; rest &= rest - 1 {
				shape = shape.with(bits.TrailingZeros(rest))
			}
			seeds = append(seeds, s.part(shape))
		}
	}
	return seeds
}

// try extends the candidate, whose parts' hashes add up to hash, by one part.
// If that is no invariant, it goes on with the parts that might repair it.
func (s *search) try(next *part, hash uint64) {
	if hash += next.hash; s.tried[hash] || s.effort < 0 || s.failures > failuresPerSeed {
		return
	}
	s.tried[hash] = true
	s.candidate = append(s.candidate, next)
	groupFor := s.groupFor[s.Predicates[next.predicate].First:][:len(s.groupsOf(next))]
	s.effort -= copy(groupFor, next.groups) / 16
	s.countInitial(next, 1)
	var repairs []*part
	if s.hasLiveGroup(next) {
		if flaw, found := s.findFlaw(); found {
			repairs = s.repairs(flaw)
		} else {
			s.record()
		}
	}
	if len(repairs) == 0 {
		s.failures++
	}
	for _, repair := range repairs {
		s.try(repair, hash)
	}
	s.countInitial(next, -1)
	s.candidate = s.candidate[:len(s.candidate)-1]
	for i := range groupFor {
		groupFor[i] = -1
	}
}

func (s *search) countInitial(p *part, change int32) {
	atoms, first := s.initial.At(p.predicate), s.Predicates[p.predicate].First
	s.effort -= len(atoms)
	for _, a := range atoms {
		s.counts[p.groups[a-first]] += change
	}
}

// hasLiveGroup reports whether the part has an atom in a group that does not
// fail in the initial state already. The other groups are ignored.
func (s *search) hasLiveGroup(p *part) bool {
	for _, group := range p.groups {
		if s.effort--; s.counts[group] <= 1 {
			return true
		}
	}
	return false
}

func (s *search) record() {
	groups := prop.Bucket(len(s.counts), func(add func(key, item int32)) {
		for _, p := range s.candidate {
			p.proved = true
			s.effort -= len(p.groups)
			for row, group := range p.groups {
				if a := s.Predicates[p.predicate].First + int32(row); s.counts[group] <= 1 && !s.Constant(a) {
					add(group, a)
				}
			}
		}
	})
	s.effort -= groups.Len()
	for i := range int32(groups.Len()) {
		if group := groups.At(i); len(group) > 1 {
			slices.Sort(group)
			s.found.Add(group)
		}
	}
}

// maximal drops each group that lies within a larger or an earlier one.
func maximal(groups *prop.Lists, atoms int) *prop.Lists {
	kept, groupsOf := &prop.Lists{}, groups.Invert(atoms)
	for i := range int32(groups.Len()) {
		group := groups.At(i)
		covers := func(j int32) bool {
			other := groups.At(j)
			return (len(other) > len(group) || len(other) == len(group) && j < i) && within(group, other)
		}
		if !slices.ContainsFunc(groupsOf.At(group[0]), covers) {
			kept.Add(group)
		}
	}
	return kept
}

func within(small, large []prop.Atom) bool {
	for _, a := range small {
		at, found := slices.BinarySearch(large, a)
		if !found {
			return false
		}
		large = large[at+1:]
	}
	return true
}
