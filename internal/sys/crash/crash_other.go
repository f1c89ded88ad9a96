//go:build !linux || race

package crash

// Intercept does nothing on this system.
func Intercept(Endings) {}

// Release does nothing on this system.
func Release() {}

// OutOfMemory does nothing on this system.
func OutOfMemory() {}

// OutOfTime does nothing on this system.
func OutOfTime() {}
