package novelty_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/heuristic/novelty"
	"github.com/strata-planner/strata/internal/testkit"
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

func TestWidthsAgreeWithListingAllPairs(t *testing.T) {
	random, task := rand.New(rand.NewPCG(0, 0)), testkit.Compile(t, testkit.Tiles(4, 0))
	pairs, seen, widths := novelty.NewPairs(task), map[[3]sat.Lit]bool{}, map[novelty.Width]int{}
	state, partition := slices.Clone(task.Initial), int32(-1)
	for i := range 6000 {
		like := slices.Clone(state)
		slot := 1 + random.IntN(len(state)-1)
		state[slot] = task.Domains.At(slot)[random.IntN(1+random.IntN(len(task.Domains.At(slot))))]
		if i%50 == 0 {
			partition, like = random.Int32N(3), nil
		}
		want := novelty.NothingNew
		for k, a := range state[1:] {
			for _, b := range state[1+k:] {
				if key := [3]sat.Lit{sat.Lit(partition), a, b}; !seen[key] && a == b {
					want, seen[key] = novelty.NewValue, true
				} else if !seen[key] {
					want, seen[key] = min(want, novelty.NewPair), true
				}
			}
		}
		if got := pairs.Add(partition, state, like); got != want {
			t.Fatalf("state %d: width %d, want %d", i, got, want)
		}
		widths[want]++
	}
	if len(widths) != 3 {
		t.Errorf("the widths met are %v", widths)
	}
}
