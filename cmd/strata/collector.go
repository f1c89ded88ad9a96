package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// tuneCollector lets the heap reach 32 MB before a garbage collection, in place of 4 MB.
// Most small tasks are solved by then. A larger heap grows only a little between
// collections. They are cheap, since most of it holds no pointers.
func tuneCollector() {
	const leastHeap, mostPercent, leastPercent = 32 << 20, 800, 25
	if os.Getenv("GOGC") != "" {
		return
	}
	var tune func(live []metrics.Sample)
	tune = func(live []metrics.Sample) {
		metrics.Read(live)
		debug.SetGCPercent(min(max(int(100*leastHeap/(live[0].Value.Uint64()+1))-100, leastPercent), mostPercent))
		runtime.AddCleanup(new([64]byte), tune, live)
	}
	debug.SetGCPercent(mostPercent)
	runtime.AddCleanup(new([64]byte), tune, []metrics.Sample{{Name: "/gc/heap/live:bytes"}})
}
