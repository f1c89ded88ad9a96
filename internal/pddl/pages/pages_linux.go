package pages

import "golang.org/x/sys/unix"

// release ignores a refusal, which costs only memory.
func release(pages []byte) { _ = unix.Madvise(pages, unix.MADV_DONTNEED) }
