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
	clauses map[uint64][]sat.Lit
	deleted int
}

func (c *strictChecker) Delete(id uint64) { delete(c.clauses, id); c.deleted++ }

func (c *strictChecker) Lemma(id uint64, clause []sat.Lit, hints []uint64) {
	isFalse := map[sat.Lit]bool{}
	for _, lit := range clause {
		isFalse[lit] = true
	}
	for i, hint := range hints {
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
		checker := &strictChecker{t: t, clauses: map[uint64][]sat.Lit{}}
		solver := cdcl.New()
		solver.Trace(checker)
		for id := uint64(1); id <= uint64(5*variables); id++ {
			size := 3
			if random.IntN(200) == 0 {
				size = 1
			}
			checker.clauses[id] = randomLits(size)
			solver.Add(checker.clauses[id]...)
			if id%uint64(variables/2) != 0 {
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
