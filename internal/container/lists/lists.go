// Package lists holds many short lists in two flat arrays, which the garbage
// collector need not scan and the processor can prefetch.
package lists

// Lists maps the keys from 0 to Len()-1 to lists. The zero value has no key.
type Lists[T any] struct {
	starts []uint32
	items  []T
}

// Group collects the items that produce emits under each key, in the order
// emitted. It calls produce twice, and both calls must emit the same.
func Group[T any](keys int, produce func(emit func(key int, item T))) Lists[T] {
	grouped, _ := TryGroup(keys, func(emit func(int, T)) error { produce(emit); return nil })
	return grouped
}

// TryGroup is [Group] for a producer that may fail.
func TryGroup[T any](keys int, produce func(emit func(key int, item T)) error) (Lists[T], error) {
	starts := make([]uint32, keys+2)
	if err := produce(func(key int, _ T) { starts[key+2]++ }); err != nil {
		return Lists[T]{}, err
	}
	for key := 2; key < len(starts); key++ {
		starts[key] += starts[key-1]
	}
	items := make([]T, starts[keys+1])
	err := produce(func(key int, item T) {
		items[starts[key+1]] = item
		starts[key+1]++
	})
	return Lists[T]{starts[:keys+1], items}, err
}

// WithCapacity returns empty Lists with room for the given keys and items.
func WithCapacity[T any](keys, items int) Lists[T] {
	return Lists[T]{make([]uint32, 1, keys+1), make([]T, 0, items)}
}

// Append copies a list in under the next key.
func (l *Lists[T]) Append(list ...T) {
	if len(l.starts) == 0 {
		l.starts = append(l.starts, 0)
	}
	l.items = append(l.items, list...)
	l.starts = append(l.starts, uint32(len(l.items)))
}

// At returns the list of a key. The caller must not append to it.
func (l *Lists[T]) At(key int) []T { return l.items[l.starts[key]:l.starts[key+1]] }

// Len returns the number of keys.
func (l *Lists[T]) Len() int { return max(len(l.starts)-1, 0) }

// Total returns the number of items in all lists.
func (l *Lists[T]) Total() int { return len(l.items) }
