package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// tuneCollector lets the heap reach 32 MB before the first garbage collection, in place
// of 4 MB. Most small tasks are solved by then. After that the heap grows only a little
// between collections. They are cheap, since most of it holds no pointers.
func tuneCollector() {
	const firstPercent, laterPercent = 800, 25
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(firstPercent)
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, laterPercent)
}
