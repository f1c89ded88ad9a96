//go:build unix

package limits

import (
	"os"
	"syscall"
)

func timeSignals() []os.Signal { return []os.Signal{syscall.SIGXCPU} }
