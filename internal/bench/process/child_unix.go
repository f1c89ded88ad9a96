//go:build unix

package process

import (
	"errors"
	"os"
	"runtime"
	"syscall"
	"time"
)

// A child is a running command, which leads a process group.
type child struct {
	pid     int
	started time.Time
	family  family
}

func ownGroup() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// start avoids package os, whose first start of a process runs a trial one.
func start(command Command, files [3]*os.File) (*child, error) {
	attributes := &syscall.ProcAttr{
		Dir:   command.Scratch.Work(),
		Env:   append(environmentWithout("PWD"), "PWD="+command.Scratch.Work()),
		Files: []uintptr{files[0].Fd(), files[1].Fd(), files[2].Fd()},
		Sys:   ownGroup(),
	}
	prepareToFork(attributes.Sys)
	started := time.Now()
	pid, err := syscall.ForkExec(command.Args[0], command.Args, attributes)
	return &child{pid: pid, started: started}, err
}

func environmentWithout(name string) []string {
	_ = os.Unsetenv(name)
	return os.Environ()
}

// wait blocks until the command's first process ends.
func (c *child) wait() (Usage, error) {
	usage := Usage{Started: c.started}
	status, err := reap(c.pid, &usage)
	usage.Wall = time.Since(c.started)
	usage.ExitCode = status.ExitStatus()
	if status.Signaled() {
		usage.ExitCode = 128 + int(status.Signal())
	}
	return usage, err
}

func (c *child) kill() {
	_ = syscall.Kill(-c.pid, syscall.SIGKILL)
	for pid := range c.family.members() {
		_ = syscall.Kill(pid, syscall.SIGKILL)
	}
}

// collectRest adds what the orphans of a killed child used.
func (c *child) collectRest(usage *Usage) {
	for {
		if _, err := reap(-1, usage); err != nil {
			return
		}
		c.kill()
	}
}

func (c *child) residentBytes() (total int64) {
	for _, bytes := range c.family.members() {
		total += bytes
	}
	return total
}

func reap(pid int, usage *Usage) (status syscall.WaitStatus, err error) {
	var used syscall.Rusage
	for {
		if _, err = syscall.Wait4(pid, &status, 0, &used); !errors.Is(err, syscall.EINTR) {
			break
		}
	}
	unit := int64(1024)
	if runtime.GOOS == "darwin" {
		unit = 1
	}
	usage.CPU += time.Duration(used.Utime.Nano() + used.Stime.Nano())
	usage.PeakBytes = max(usage.PeakBytes, unit*int64(used.Maxrss)) //nolint:unconvert // 32 bits on some systems
	return status, err
}
