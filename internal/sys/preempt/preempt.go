// Package preempt stands in for preemption where Go has none. In WebAssembly no timer fires
// while a goroutine computes, so the deadline of a context would never pass.
package preempt

import "runtime"

// Point lets timers and other goroutines run. Elsewhere it compiles to nothing.
func Point() {
	if runtime.GOARCH == "wasm" {
		runtime.Gosched()
	}
}
