package main

// This file ends a run whose caller has died, and so cannot stop it any more.

import (
	"errors"
	"os"
	"runtime"
	"strconv"
	"syscall"
	"time"
)

const (
	// parentVariable holds the id of the process that the run must not outlive.
	parentVariable = "STRATA_PARENT"
	parentPoll     = 200 * time.Millisecond
)

func init() {
	id, err := strconv.Atoi(os.Getenv(parentVariable))
	if err != nil || id <= 0 {
		return
	}
	go func() {
		awaitEnd(id)
		if self, err := os.FindProcess(os.Getpid()); err != nil || self.Signal(syscall.SIGTERM) != nil {
			os.Exit(exitInterrupted) // Windows has no signals to send
		}
	}()
}

// awaitEnd polls, since Linux's own signal at a parent's death comes as soon as
// the thread that started the child ends, and other systems have none.
func awaitEnd(id int) {
	isChild := os.Getppid() == id
	process, err := os.FindProcess(id)
	if err != nil {
		return
	}
	if runtime.GOOS == "windows" {
		_, _ = process.Wait() // there it works on any process
		return
	}
	// A process that nobody has waited for still takes signals, but has no children.
	for isChild == (os.Getppid() == id) && !errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone) {
		time.Sleep(parentPoll)
	}
}
