//go:build !race

// The runtime calls the filter on its own stacks, where code that is built for
// the race detector crashes.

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
// the start-up time. The linker sets the value, so it holds before any Go code runs.
//
//go:linkname runtimeWrite runtime.overrideWrite
var runtimeWrite = filter

// The heap may be exhausted when these are used, so they are static. The
// runtime's print lock guards the line.
var (
	endings     atomic.Pointer[Endings]
	line, words [1024]byte
	length      int
	beforeMain  = Ending{Code: CodeWithoutMemory, Message: "strata: out of memory at the start; raise ulimit -v or ulimit -d"}
)

// Intercept makes a crash in any goroutine end the process with one line and
// the given exit code. A later call replaces the endings.
func Intercept(e Endings) { endings.Store(&e) }

// Release leaves every crash to the runtime, for good.
func Release() {
	endings.Store(nil)
	runtimeWrite = nil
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
	fatal, detail := starts("fatal error: "), starts("runtime: ")
	noMemory := (fatal || detail) && blamesMemory(text) ||
		starts("SIGABRT") && memoryIsLimited() // how C and C++ end when malloc fails
	switch e := endings.Load(); {
	case noMemory && e == nil:
		end(&beforeMain, nil, newline)
	case noMemory:
		end(&e.OutOfMemory, e.Tidy, newline)
	case e == nil:
		write(stderr, text)
	case fatal, starts("panic: "), starts("SIG"):
		end(&e.Other, e.Tidy, text)
	case detail, starts("\n"): // a fatal error follows
	default:
		write(stderr, text) // what GODEBUG asked for
	}
}

var (
	newline = []byte("\n")
	// A thread cannot be created if there is no room for its stack.
	memoryWords = [...]string{"out of memory", "cannot allocate", "failed to allocate", "failed to reserve", "failed to create new OS thread"}
)

func blamesMemory(text []byte) bool {
	for _, part := range &memoryWords {
		if bytes.Contains(text, unsafe.Slice(unsafe.StringData(part), len(part))) {
			return true
		}
	}
	return false
}

// OutOfMemory ends the process as if an allocation had failed, and allocates
// nothing. Without an earlier [Intercept] it returns.
func OutOfMemory() {
	if e := endings.Load(); e != nil {
		end(&e.OutOfMemory, e.Tidy, newline)
	}
}

// OutOfTime is like [OutOfMemory].
func OutOfTime() {
	if e := endings.Load(); e != nil {
		end(&e.OutOfTime, e.Tidy, newline)
	}
}

func memoryIsLimited() bool {
	var limit syscall.Rlimit
	return syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil && limit.Cur != ^uint64(0)
}

func end(ending *Ending, tidy func(), reason []byte) {
	if tidy != nil {
		tidy()
	}
	if ending.Report != nil {
		write(stdout, ending.Report())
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
