// Package heap is a priority queue with integer keys. Unlike container/heap it
// neither allocates nor calls through an interface, which the search cannot afford.
package heap

type entry[T any] struct {
	key  int64
	tie  int32
	item T
}

func (e *entry[T]) before(other *entry[T]) bool {
	return e.key < other.key || e.key == other.key && e.tie < other.tie
}

// A Heap returns the item with the least key first. The zero value is empty.
type Heap[T any] struct{ entries []entry[T] }

// Len returns the number of items.
func (h *Heap[T]) Len() int { return len(h.entries) }

// Truncate keeps at most so many items. Those that go are mostly of late keys.
func (h *Heap[T]) Truncate(length int) { h.entries = h.entries[:min(length, len(h.entries))] }

// Clear removes all items and keeps the memory.
func (h *Heap[T]) Clear() { h.entries = h.entries[:0] }

// Push adds an item.
func (h *Heap[T]) Push(key int64, item T) { h.PushTied(key, 0, item) }

// PushTied adds an item that goes before those with the same key and a larger tie.
func (h *Heap[T]) PushTied(key int64, tie int32, item T) {
	added := entry[T]{key, tie, item}
	h.entries = append(h.entries, added)
	i := len(h.entries) - 1
	for ; i > 0 && added.before(&h.entries[(i-1)/2]); i = (i - 1) / 2 {
		h.entries[i] = h.entries[(i-1)/2]
	}
	h.entries[i] = added
}

// Peek returns what Pop would.
func (h *Heap[T]) Peek() (key int64, item T) { return h.entries[0].key, h.entries[0].item }

// Front returns the item that Pop would, to be changed in place.
func (h *Heap[T]) Front() *T { return &h.entries[0].item }

// Pop removes an item with the least key. The heap must not be empty.
func (h *Heap[T]) Pop() (key int64, item T) {
	entries := h.entries[:len(h.entries)-1]
	top, last := h.entries[0], h.entries[len(entries)]
	h.entries = entries
	if len(entries) == 0 {
		return top.key, top.item
	}
	i := 0
	for child := 1; child < len(entries); child = 2*i + 1 {
		if child+1 < len(entries) && entries[child+1].before(&entries[child]) {
			child++
		}
		if !entries[child].before(&last) {
			break
		}
		entries[i], i = entries[child], child
	}
	entries[i] = last
	return top.key, top.item
}
