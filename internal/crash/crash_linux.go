package crash

import (
	"bytes"
	"sync/atomic"
	"syscall"
	"unsafe"
)

// runtimeWrite, if set, carries out all that the runtime itself writes; package
// os does not pass through it. The runtime keeps the variable for outside use
// (go.dev/issue/67401). The alternative, a supervising process, would double
// the start-up time.
//
//go:linkname runtimeWrite runtime.overrideWrite
var runtimeWrite func(fd uintptr, p unsafe.Pointer, n int32) int32

// The heap may be exhausted when these are used, so they are static. The
// runtime's print lock guards the line.
var (
	endings     atomic.Pointer[Endings]
	line, words [1024]byte
	length      int
)

// Intercept makes a crash in any goroutine end the process with one line and
// the given exit code. A later call replaces the endings.
func Intercept(e Endings) {
	if endings.Swap(&e) == nil {
		runtimeWrite = filter
	}
}

const stdout, stderr = 1, 2

func filter(fd uintptr, p unsafe.Pointer, n int32) int32 {
	text := unsafe.Slice((*byte)(p), n)
	if fd != stderr {
		return write(fd, text)
	}
	for _, char := range text {
		line[length] = char
		if char == '\n' {
			judge(line[:length+1])
			length = 0
		} else if length < len(line)-1 {
			length++
		}
	}
	return n
}

// judge ends the process at the first line that announces a crash.
func judge(text []byte) {
	starts := func(prefix string) bool { return bytes.HasPrefix(text, []byte(prefix)) }
	holds := func(part string) bool { return bytes.Contains(text, []byte(part)) }
	e := endings.Load()
	switch {
	case starts("panic: "):
		end(e.Other, text)
	case starts("fatal error: ") && (holds("out of memory") || holds("cannot allocate") || holds("newosproc") || holds("failed to allocate")),
		starts("SIGABRT") && memoryIsLimited(): // how C and C++ end when malloc fails
		OutOfMemory()
	case starts("fatal error: "), starts("SIG"):
		end(e.Other, text)
	case starts("runtime: "), starts("\n"): // details ahead of a fatal error
	default:
		write(stderr, text) // what GODEBUG asked for
	}
}

// OutOfMemory ends the process as if an allocation had failed, and allocates
// nothing. Without an earlier [Intercept] it returns.
func OutOfMemory() {
	if e := endings.Load(); e != nil {
		end(e.OutOfMemory, []byte("\n"))
	}
}

// OutOfTime is like [OutOfMemory].
func OutOfTime() {
	if e := endings.Load(); e != nil {
		end(e.OutOfTime, []byte("\n"))
	}
}

func memoryIsLimited() bool {
	var limit syscall.Rlimit
	return syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil && limit.Cur != ^uint64(0)
}

func end(ending Ending, reason []byte) {
	if ending.Report != nil {
		write(stdout, ending.Report(words[:0]))
	}
	write(stderr, words[:copy(words[:], ending.Message)])
	write(stderr, reason)
	syscall.Exit(ending.Code)
}

// write returns the negated error number on failure, as the runtime expects.
func write(fd uintptr, text []byte) int32 {
	n, _, errno := syscall.RawSyscall(syscall.SYS_WRITE, fd, uintptr(unsafe.Pointer(unsafe.SliceData(text))), uintptr(len(text)))
	if errno != 0 {
		return -int32(errno)
	}
	return int32(n)
}
