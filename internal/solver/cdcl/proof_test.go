package cdcl_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/sat"
)

// strictChecker fails the test unless every hint is a unit and the last is false.
type strictChecker struct {
	t       *testing.T
	solver  *cdcl.Solver
	clauses map[cdcl.ID][]sat.Lit
	deleted int
}

func (c *strictChecker) Delete(id cdcl.ID) { delete(c.clauses, id); c.deleted++ }

func (c *strictChecker) Lemma(id cdcl.ID, clause []sat.Lit, hints []cdcl.ID) {
	isFalse := map[sat.Lit]bool{}
	for _, lit := range clause {
		isFalse[lit] = true
	}
	for i, hint := range hints {
		if hint.Kind() == cdcl.Unit {
			lit, _ := hint.Literals()
			hint = c.solver.UnitOf(lit)
		}
		hinted, live := c.clauses[hint]
		open := slices.Compact(slices.DeleteFunc(slices.Sorted(slices.Values(hinted)), func(l sat.Lit) bool { return isFalse[l] }))
		if !live || len(open) != min(len(hints)-1-i, 1) {
			c.t.Fatalf("lemma %v: hint %d of %d leaves %v (live: %v)", clause, i+1, len(hints), open, live)
		}
		if len(open) == 1 {
			isFalse[open[0].Not()] = true
		}
	}
	c.clauses[id] = slices.Clone(clause)
}

func TestProofsCheckAcrossCalls(t *testing.T) {
	refutations, deleted := 0, 0
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 2))
		variables := 10 + 3*int(seed)
		randomLits := func(count int) (lits []sat.Lit) {
			for _, v := range random.Perm(variables)[:count] {
				lits = append(lits, sat.Lit(2*v+random.IntN(2)))
			}
			return lits
		}
		solver := cdcl.New()
		checker := &strictChecker{t: t, solver: solver, clauses: map[cdcl.ID][]sat.Lit{}}
		solver.Trace(checker)
		for id := cdcl.ID(1); id <= cdcl.ID(5*variables); id++ {
			size := 3
			if random.IntN(200) == 0 {
				size = 1
			}
			checker.clauses[id] = randomLits(size)
			solver.Add(checker.clauses[id]...)
			if id%cdcl.ID(variables/2) != 0 {
				continue
			}
			assumed := randomLits(random.IntN(4))
			if status, _ := solver.Solve(t.Context(), assumed, sat.Unlimited); status != sat.Unsatisfiable {
				continue
			}
			refutations++
			final, live := checker.clauses[solver.Refutation()]
			if !live || slices.ContainsFunc(final, func(l sat.Lit) bool { return !slices.Contains(assumed, l.Not()) }) {
				t.Fatalf("seed %d: %v does not refute %v", seed, final, assumed)
			}
		}
		deleted += checker.deleted
	}
	if refutations < 60 || deleted == 0 {
		t.Errorf("only %d refutations and %d deletions were checked", refutations, deleted)
	}
}
