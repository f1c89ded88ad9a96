// Package heap is a priority queue with integer keys. Unlike container/heap it
// neither allocates nor calls through an interface, which the search cannot afford.
package heap

type entry[T any] struct {
	key  int64
	item T
}

// A Heap returns the item with the least key first. The zero value is empty.
type Heap[T any] struct{ entries []entry[T] }

// Len returns the number of items.
func (h *Heap[T]) Len() int { return len(h.entries) }

// Clear removes all items and keeps the memory.
func (h *Heap[T]) Clear() { h.entries = h.entries[:0] }

// Push adds an item.
func (h *Heap[T]) Push(key int64, item T) {
	h.entries = append(h.entries, entry[T]{})
	i := len(h.entries) - 1
	for ; i > 0 && h.entries[(i-1)/2].key > key; i = (i - 1) / 2 {
		h.entries[i] = h.entries[(i-1)/2]
	}
	h.entries[i] = entry[T]{key, item}
}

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
		if child+1 < len(entries) && entries[child+1].key < entries[child].key {
			child++
		}
		if entries[child].key >= last.key {
			break
		}
		entries[i], i = entries[child], child
	}
	entries[i] = last
	return top.key, top.item
}
