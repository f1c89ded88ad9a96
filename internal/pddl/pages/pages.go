// Package pages returns the memory of dead arrays to the operating system at once.
// The collector would find them only after the next stage has filled its own, and
// it cannot free the part of an array that a pass has finished with.
package pages

import (
	"os"
	"unsafe"
)

// large is the size in bytes from which a system call pays.
const large = 256 << 10

// Release gives up the contents of a slice without pointers, and its memory if it is large.
func Release[T any](s []T) {
	if inner := wholePages(s); len(inner) >= large {
		release(inner)
	} else {
		clear(s) // so that a mistaken release shows on small tasks too
	}
}

func wholePages[T any](s []T) []byte {
	if len(s) == 0 {
		return nil
	}
	start, page := unsafe.Pointer(&s[0]), uintptr(os.Getpagesize())
	bytes := unsafe.Slice((*byte)(start), uintptr(len(s))*unsafe.Sizeof(s[0]))
	bytes = bytes[min(uintptr(len(bytes)), -uintptr(start)%page):]
	return bytes[:uintptr(len(bytes))/page*page]
}
