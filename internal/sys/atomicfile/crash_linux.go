package atomicfile

import (
	"encoding/binary"
	"unsafe"

	"golang.org/x/sys/unix"
)

// These are static, since the heap may be exhausted and the stack cannot grow.
var crashPath, crashEntries [unix.PathMax]byte

// RemoveInCrash removes what [Abandon] would, but for folders within a scratch
// folder. It neither allocates nor locks, so a process that is out of memory can
// call it, once, as its last act.
func RemoveInCrash() {
	names := temporary.listed.Load()
	if names == nil {
		return
	}
	here := unix.AT_FDCWD
	for _, name := range *names {
		crashPath[copy(crashPath[:len(crashPath)-1], name)] = 0
		if folder, ok := callAt(unix.SYS_OPENAT, here, &crashPath[0], unix.O_DIRECTORY|unix.O_NOFOLLOW); ok {
			removeEntries(folder)
			callAt(unix.SYS_UNLINKAT, here, &crashPath[0], unix.AT_REMOVEDIR)
		} else {
			callAt(unix.SYS_UNLINKAT, here, &crashPath[0], 0)
		}
	}
}

func removeEntries(folder int) {
	const lengthAt, nameAt = unsafe.Offsetof(unix.Dirent{}.Reclen), unsafe.Offsetof(unix.Dirent{}.Name)
	for {
		size, ok := callAt(unix.SYS_GETDENTS64, folder, &crashEntries[0], uintptr(len(crashEntries)))
		if !ok || size == 0 {
			return
		}
		for rest := crashEntries[:size]; len(rest) > 0; rest = rest[binary.NativeEndian.Uint16(rest[lengthAt:]):] {
			callAt(unix.SYS_UNLINKAT, folder, &rest[nameAt], 0) // fails for "." and ".."
		}
	}
}

// callAt makes a system call on a folder. The usual wrappers copy paths to the heap.
func callAt(call uintptr, folder int, bytes *byte, last uintptr) (result int, ok bool) {
	returned, _, errno := unix.RawSyscall(call, uintptr(folder), uintptr(unsafe.Pointer(bytes)), last)
	return int(returned), errno == 0
}
