package improve

import (
	"math/rand/v2"
	"testing"

	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/sat"
)

func TestCounterAgreesWithAddition(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		c := counter{solver: cdcl.New(), most: random.IntN(25)}
		groups := make([][]term, random.IntN(8))
		for i := range groups {
			for range 1 + random.IntN(3) {
				groups[i] = append(groups[i], term{1 + random.IntN(9), c.next.Pos()})
				c.next++
			}
		}
		sums, ok := c.sum(t.Context(), groups, 1<<20)
		if !ok {
			t.Fatalf("seed %d: the counter gave up", seed)
		}
		for range 30 {
			bound, total := random.IntN(c.most+1), 0
			assumptions := atMost(sums, bound)
			for _, group := range groups {
				if i := random.IntN(2 * len(group)); i < len(group) {
					assumptions, total = append(assumptions, group[i].lit), total+group[i].weight
				}
			}
			status, err := c.solver.Solve(t.Context(), assumptions, sat.Unlimited)
			if err != nil || (status == sat.Satisfiable) != (total <= bound) {
				t.Fatalf("seed %d: a sum of %d under the bound %d is %v, %v", seed, total, bound, status, err)
			}
		}
	}
}
