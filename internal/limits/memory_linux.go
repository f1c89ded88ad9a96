package limits

import (
	"fmt"
	"math"
	"os"
	"syscall"
)

// Resident returns the memory that the process occupies.
func Resident() Bytes {
	if usage, ok := readUsage(); ok {
		return usage.resident
	}
	return runtimeResident()
}

type usage struct{ virtual, resident, data Bytes }

func readUsage() (usage, bool) {
	text, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		return usage{}, false
	}
	var virtual, resident, other, data int64
	_, err = fmt.Sscan(string(text), &virtual, &resident, &other, &other, &other, &data)
	page := int64(os.Getpagesize())
	return usage{Bytes(virtual * page), Bytes(resident * page), Bytes(data * page)}, err == nil
}

// addressRoom returns how large the resident set can get before the kernel
// refuses memory. The Go runtime reserves much that it never touches.
func addressRoom() (room Bytes, limited bool) {
	virtual, data := softLimit(syscall.RLIMIT_AS), softLimit(syscall.RLIMIT_DATA)
	if virtual == math.MaxInt64 && data == math.MaxInt64 {
		return 0, false
	}
	used, _ := readUsage()
	const least = 32 << 20 // fits in what the heap has reserved already
	return max(min(virtual-used.virtual, data-used.data), least), true
}

func softLimit(resource int) Bytes {
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(resource, &limit); err != nil {
		return math.MaxInt64
	}
	return Bytes(min(limit.Cur, math.MaxInt64))
}
