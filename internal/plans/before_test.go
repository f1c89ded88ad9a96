package plans

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func ancestorsOf(length int, pairs [][2]int) []map[int]bool {
	all := make([]map[int]bool, length)
	for i := range all {
		all[i] = map[int]bool{}
	}
	for _, pair := range pairs {
		all[pair[1]][pair[0]] = true
		for earlier := range all[pair[0]] {
			all[pair[1]][earlier] = true
		}
	}
	return all
}

func TestReductionKeepsEveryDependency(t *testing.T) {
	for _, length := range []int{50, 3 * reductionSpan} {
		random, predecessors := rand.New(rand.NewPCG(0, 0)), make([][]int, length)
		for position := 1; position < length; position++ {
			for range random.IntN(4) {
				predecessors[position] = append(predecessors[position], random.IntN(position))
			}
			predecessors[position] = slices.Compact(slices.Sorted(slices.Values(predecessors[position])))
		}
		pairs := reduce(predecessors)
		ancestors := ancestorsOf(length, pairs)
		for position, own := range predecessors {
			for _, other := range own {
				implied := slices.ContainsFunc(own, func(between int) bool { return ancestors[between][other] })
				if !ancestors[position][other] || implied && position-other < reductionSpan && slices.Contains(pairs, [2]int{other, position}) {
					t.Fatalf("length %d: the pair %d, %d is lost, or is kept though it is implied", length, other, position)
				}
			}
		}
	}
}
