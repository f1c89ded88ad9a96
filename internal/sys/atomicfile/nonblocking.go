//go:build !wasm

package atomicfile

import "syscall"

const nonBlocking = syscall.O_NONBLOCK
