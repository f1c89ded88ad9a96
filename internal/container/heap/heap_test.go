package heap

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPopsInTheOrderOfASortedList(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var queue Heap[int64]
	var sorted []int64
	for range 5000 {
		if len(sorted) == 0 || random.IntN(5) < 3 {
			key := random.Int64N(200) - 100
			queue.Push(key, -key)
			place, _ := slices.BinarySearch(sorted, key)
			sorted = slices.Insert(sorted, place, key)
			continue
		}
		if key, item := queue.Pop(); key != sorted[0] || item != -key || queue.Len() != len(sorted)-1 {
			t.Fatalf("got key %d, item %d and %d left; want key %d and %d left", key, item, queue.Len(), sorted[0], len(sorted)-1)
		}
		sorted = sorted[1:]
	}
}
