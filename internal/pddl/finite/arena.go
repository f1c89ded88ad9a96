package finite

import "strings"

// An arena carves many small slices out of a few large arrays.
type arena[T any] struct {
	free  []T
	chunk int
}

// room returns an empty slice with room for n elements. Unless it is passed to
// keep, the next call returns the same memory.
func (a *arena[T]) room(n int) []T {
	if n > len(a.free) {
		a.chunk = min(max(2*a.chunk, 64), 1<<14)
		a.free = make([]T, max(n, a.chunk))
	}
	return a.free[:0]
}

func (a *arena[T]) keep(s []T) []T {
	if len(s) == 0 {
		return nil
	}
	a.free = a.free[len(s):]
	return s[:len(s):len(s)]
}

// A nameArena does the same for strings.
type nameArena struct{ chunk strings.Builder }

func (a *nameArena) add(name []byte) string {
	if size := a.chunk.Cap(); a.chunk.Len()+len(name) > size {
		a.chunk.Reset()
		a.chunk.Grow(max(len(name), min(max(2*size, 1024), 1<<18)))
	}
	from := a.chunk.Len()
	a.chunk.Write(name)
	return a.chunk.String()[from:]
}
