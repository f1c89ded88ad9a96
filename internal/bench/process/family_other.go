//go:build unix && !linux

package process

import "syscall"

// A family is empty without Linux's /proc: the process group is all that can
// be ended, and memory is known only afterwards.
type family struct{}

func (family) members() map[int]int64 { return nil }

func prepareToFork(*syscall.SysProcAttr) {}
