//go:build !linux

package limits

// Resident returns the memory that the Go runtime occupies.
func Resident() Bytes { return runtimeResident() }

func addressRoom() (room Bytes, limited bool) { return 0, false }
