//go:build !linux

package crash

// Intercept does nothing on this system.
func Intercept(Endings) {}
