package external

import (
	"os/exec"
	"runtime"
	"syscall"
)

// runTied runs a process that cannot outlive this one. It gets a process group
// of its own, so that cancelling a wrapper script also ends the solver.
func runTied(process *exec.Cmd) error {
	// The signal is sent when the starting thread ends, not the process.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	process.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL, Setpgid: true}
	process.Cancel = func() error { return syscall.Kill(-process.Process.Pid, syscall.SIGKILL) }
	err := process.Run()
	if process.Process != nil {
		_ = process.Cancel() // whatever it left running in the background
	}
	return err
}
