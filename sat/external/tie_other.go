//go:build !linux

package external

import "os/exec"

// runTied runs a process in this one's group, where the signals of the
// terminal reach both.
func runTied(process *exec.Cmd) error { return process.Run() }
