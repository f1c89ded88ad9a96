package novelty_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/heuristic/novelty"
	"github.com/strata-planner/strata/sat"
)

const slots, values = 5, 12

func randomState(random *rand.Rand) (state []sat.Lit) {
	for slot := range slots {
		state = append(state, sat.Lit(slot*values+random.IntN(1+random.IntN(values))))
	}
	return state
}

func TestAStateIsNovelIfNoEarlierOneOfItsPartitionHadSomeValue(t *testing.T) {
	random, counts, earlier := rand.New(rand.NewPCG(0, 0)), novelty.NewCounts(slots*values), map[int32][]sat.Lit{}
	for i := range 1000 {
		partition, state := random.Int32N(8), randomState(random)
		want := slices.ContainsFunc(state, func(value sat.Lit) bool { return !slices.Contains(earlier[partition], value) })
		if got := counts.Add(partition, state); got != want {
			t.Fatalf("state %d: novel is %t, want %t", i, got, want)
		}
		earlier[partition] = append(earlier[partition], state...)
	}
}
