package limits

import (
	"math"
	"os"
	"sync"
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

var statm = sync.OnceValues(func() (int, error) {
	return syscall.Open("/proc/self/statm", syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
})

// readUsage does not allocate; see [watch].
func readUsage() (usage, bool) {
	file, err := statm()
	if err != nil {
		return usage{}, false
	}
	var text [160]byte
	size, err := syscall.Pread(file, text[:], 0)
	if err != nil {
		return usage{}, false
	}
	var pages [7]Bytes
	field := 0
	for _, char := range text[:size] {
		if char < '0' {
			field = min(field+1, len(pages)-1)
		} else {
			pages[field] = pages[field]*10 + Bytes(char-'0')
		}
	}
	page := Bytes(os.Getpagesize())
	return usage{virtual: pages[0] * page, resident: pages[1] * page, data: pages[5] * page}, true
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
