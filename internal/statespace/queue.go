package statespace

// A queue is a binary heap by key, and then by tie. It compares in place, since
// a call for each comparison would dominate the relaxation.
type queue[T any] []entry[T]

type entry[T any] struct {
	key  int64
	tie  int32
	item T
}

func (e *entry[T]) before(other *entry[T]) bool {
	return e.key < other.key || e.key == other.key && e.tie < other.tie
}

func (q *queue[T]) push(e entry[T]) {
	*q = append(*q, e)
	heap, at := *q, len(*q)-1
	for ; at > 0 && !heap[(at-1)/2].before(&e); at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = e
}

func (q *queue[T]) pop() entry[T] {
	heap := *q
	first, last := heap[0], heap[len(heap)-1]
	heap, at := heap[:len(heap)-1], 0
	for child := 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && heap[child+1].before(&heap[child]) {
			child++
		}
		if !heap[child].before(&last) {
			break
		}
		heap[at], at = heap[child], child
	}
	if *q = heap; len(heap) > 0 {
		heap[at] = last
	}
	return first
}
