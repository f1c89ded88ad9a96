package process

import (
	"os"
	"os/exec"
	"strconv"
	"sync/atomic"
	"syscall"
	"time"
)

// A child is a running command. Its memory is not measured on Windows.
type child struct {
	process *os.Process
	started time.Time
	ended   atomic.Bool
}

func ownGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

func start(command Command, files [3]*os.File) (*child, error) {
	started := time.Now()
	process, err := os.StartProcess(command.Args[0], command.Args,
		&os.ProcAttr{Dir: command.Scratch.Work(), Files: files[:], Sys: ownGroup()})
	return &child{process: process, started: started}, err
}

func (c *child) wait() (Usage, error) {
	state, err := c.process.Wait()
	c.ended.Store(true)
	if err != nil {
		return Usage{}, err
	}
	return Usage{
		Started: c.started, Wall: time.Since(c.started),
		CPU: state.UserTime() + state.SystemTime(), ExitCode: state.ExitCode(),
	}, nil
}

func (c *child) kill() {
	if !c.ended.Load() {
		_ = exec.Command("taskkill", "/F", "/T", "/PID", strconv.Itoa(c.process.Pid)).Run()
		_ = c.process.Kill()
	}
}

func (*child) collectRest(*Usage) {}

func (*child) residentBytes() int64 { return 0 }
