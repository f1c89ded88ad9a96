package certify

// This file restates what package analysis finds as the facts of a certificate.

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/sas"
)

// Beyond these sizes the invariants would not fit in a certificate's header.
// They are inductive only as a whole, so then none is used.
const (
	maxPairs       = 16 << 20
	maxListedAtoms = 4 << 20
)

// FindFacts restates the invariants of a task, and the operators that a
// shortest plan does not need. It is a variable so that a test of the whole
// command can plant a false fact.
var FindFacts = findFacts

func findFacts(ctx context.Context, task *sas.Task, inv *analysis.Invariants) (cert.Facts, error) {
	var facts cert.Facts
	cover := cliqueCover{Invariants: inv}
	for v, variable := range task.Variables {
		for value := range variable.Values {
			fact := sas.Fact{Var: sas.Var(v), Value: sas.Value(value)}
			if !inv.Reachable(fact) {
				facts.Never = append(facts.Never, cover.atom(fact))
			}
			cover.facts = append(cover.facts, fact)
		}
	}
	if !cover.coverPairs(ctx) {
		return cert.Facts{}, ctx.Err()
	}
	facts.Mutexes = cover.groups
	for _, group := range inv.Groups() {
		atoms := make([]cert.Atom, len(group))
		for i, fact := range group {
			atoms[i] = cover.atom(fact)
		}
		slices.Sort(atoms)
		facts.Mutexes = append(facts.Mutexes, atoms)
	}
	relevant := inv.Relevant()
	for i := range task.Operators {
		if _, found := slices.BinarySearch(relevant, i); !found {
			facts.Omitted = append(facts.Omitted, i)
		}
	}
	return facts, nil
}

// Kept returns the operators that the facts do not omit.
func Kept(task *sas.Task, facts cert.Facts) (kept []int) {
	for i := range task.Operators {
		if _, omitted := slices.BinarySearch(facts.Omitted, i); !omitted {
			kept = append(kept, i)
		}
	}
	return kept
}

// ExcludesGoal reports whether a part of the goal never holds, or two are mutex.
func ExcludesGoal(task *sas.Task, inv *analysis.Invariants, facts cert.Facts) bool {
	inGoal := make([]bool, inv.Atoms())
	for _, fact := range task.Goal {
		inGoal[inv.Atom(fact)] = true
	}
	isGoal := func(a cert.Atom) bool { return inGoal[a] }
	return slices.ContainsFunc(facts.Never, isGoal) || slices.ContainsFunc(facts.Mutexes, func(group []cert.Atom) bool {
		i := slices.IndexFunc(group, isGoal)
		return i >= 0 && slices.ContainsFunc(group[i+1:], isGoal)
	})
}

// A cliqueCover gathers mutex pairs into groups, whose clauses grow linearly.
type cliqueCover struct {
	*analysis.Invariants
	facts []sas.Fact // by atom
	// partners lists for each atom the later ones that it excludes, ascending,
	// and covered says which of those pairs are in a group already.
	partners [][]cert.Atom
	covered  [][]bool
	groups   [][]cert.Atom
	listed   int
}

// clausesPerMember is about what a large group costs. A pair costs one clause.
const clausesPerMember = 4

func (c *cliqueCover) atom(fact sas.Fact) cert.Atom { return cert.Atom(c.Atom(fact)) }

// coverPairs returns false if there are too many pairs, or the context ends.
func (c *cliqueCover) coverPairs(ctx context.Context) bool {
	c.partners, c.covered = make([][]cert.Atom, len(c.facts)), make([][]bool, len(c.facts))
	pairs := 0
	for a, b := range c.Pairs() {
		if pairs++; pairs > maxPairs {
			return false
		}
		c.partners[c.atom(a)] = append(c.partners[c.atom(a)], c.atom(b))
		c.covered[c.atom(a)] = append(c.covered[c.atom(a)], false)
	}
	for a := range c.facts {
		for _, clique := range c.cliquesFrom(cert.Atom(a)) {
			if c.cover(clique) {
				c.list(clique)
				continue
			}
			for _, b := range clique[1:] {
				c.list([]cert.Atom{clique[0], b})
			}
		}
		if c.listed > maxListedAtoms || ctx.Err() != nil {
			return false
		}
	}
	return true
}

func (c *cliqueCover) list(group []cert.Atom) {
	c.groups = append(c.groups, group)
	c.listed += len(group)
}

// cliquesFrom splits the atom's uncovered partners into cliques, first fit.
// Each is ascending and starts with the atom.
func (c *cliqueCover) cliquesFrom(a cert.Atom) (cliques [][]cert.Atom) {
	for i, b := range c.partners[a] {
		if c.covered[a][i] {
			continue
		}
		allowsB := func(member cert.Atom) bool { return !c.Mutex(c.facts[b], c.facts[member]) }
		fit := slices.IndexFunc(cliques, func(clique []cert.Atom) bool { return !slices.ContainsFunc(clique[1:], allowsB) })
		if fit < 0 {
			fit, cliques = len(cliques), append(cliques, []cert.Atom{a})
		}
		cliques[fit] = append(cliques[fit], b)
	}
	return cliques
}

// cover marks the clique's pairs, if a group is smaller than the unmarked ones.
func (c *cliqueCover) cover(clique []cert.Atom) bool {
	if len(clique) <= 2*clausesPerMember {
		return false
	}
	var marks []*bool
	for i, a := range clique {
		for _, b := range clique[i+1:] {
			if at, found := slices.BinarySearch(c.partners[a], b); found && !c.covered[a][at] {
				marks = append(marks, &c.covered[a][at])
			}
		}
	}
	if len(marks) <= clausesPerMember*len(clique) {
		return false
	}
	for _, mark := range marks {
		*mark = true
	}
	return true
}
