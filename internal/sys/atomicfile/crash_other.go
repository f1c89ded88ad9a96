//go:build !linux

package atomicfile

// RemoveInCrash does nothing on this system.
func RemoveInCrash() {}
