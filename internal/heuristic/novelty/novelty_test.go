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
	state := slices.Clone(task.Initial)
	for i := range 12000 {
		parent, partition := slices.Clone(state), random.Int32N(2)
		var changes []sat.Lit
		for _, slot := range random.Perm(len(state) - 1)[:2] {
			values := task.Domains.At(slot + 1)
			if state[slot+1] = values[random.IntN(1+random.IntN(len(values)))]; state[slot+1] != parent[slot+1] {
				changes = append(changes, state[slot+1])
			}
		}
		want := novelty.NothingNew
		see := func(change, value sat.Lit, width novelty.Width) {
			if key := [3]sat.Lit{sat.Lit(partition), change, value}; !seen[key] {
				want, seen[key] = min(want, width), true
			}
		}
		for _, value := range state[1:] {
			see(0, value, novelty.NewValue)
			for _, change := range changes {
				see(change, value, novelty.NewPair)
			}
		}
		pairs.Enter(parent)
		pairs.Add(2, changes[:len(changes)/2]) // a sibling must leave no trace
		if got := pairs.Add(partition, changes); got != want {
			t.Fatalf("state %d: width %d, want %d", i, got, want)
		}
		widths[want]++
	}
	if len(widths) != 3 {
		t.Errorf("the widths met are %v", widths)
	}
}
