//go:build unix

package store

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// heldElsewhere tries to lock the file. Some cluster file systems have no
// locks, which is no reason to refuse to work on them.
func heldElsewhere(file *os.File) bool {
	return errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK)
}
