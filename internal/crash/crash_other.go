//go:build !linux

package crash

// Intercept does nothing on this system.
func Intercept(Endings) {}

// OutOfMemory does nothing on this system.
func OutOfMemory() {}

// OutOfTime does nothing on this system.
func OutOfTime() {}
