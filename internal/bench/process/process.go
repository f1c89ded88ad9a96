// Package process runs a command under limits and measures it.
//
// A fresh supervisor process stands between the caller and the command. It is
// small, which matters because a child's peak memory starts at its parent's,
// and it outlives a caller that is killed, so it can still end the command.
package process

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"time"
)

// A Command is a program to run, with its limits.
type Command struct {
	// Args starts with the absolute path of the program.
	Args    []string
	Scratch Scratch
	Time    time.Duration
	// MemoryBytes limits the resident memory of all processes together. Zero is no limit.
	MemoryBytes int64
}

// A Scratch is a directory that belongs to one command. The supervisor removes
// it if the caller goes away before the command ends.
type Scratch string

// Work returns the command's working directory.
func (s Scratch) Work() string { return filepath.Join(string(s), "work") }

// Stdout returns the file that takes the command's standard output.
func (s Scratch) Stdout() string { return filepath.Join(string(s), "stdout") }

// Stderr returns the file that takes the command's standard error.
func (s Scratch) Stderr() string { return filepath.Join(string(s), "stderr") }

// A Limit is the reason why the supervisor ended a command.
type Limit string

// The limits.
const (
	TimeLimit   Limit = "time"
	MemoryLimit Limit = "memory"
)

// Usage says how a command ended and what it and its descendants used.
type Usage struct {
	Started   time.Time
	Wall, CPU time.Duration
	// PeakBytes is the most resident memory, or zero where that is unknown.
	PeakBytes int64
	// ExitCode is 128 plus the number of the signal, if one ended the command.
	ExitCode int
	// KilledAt is empty if the command ended by itself.
	KilledAt Limit
}

// A StartError says that the supervisor could not run the command.
type StartError struct{ message string }

func (e *StartError) Error() string { return e.message }

// A reply is what the supervisor tells its caller.
type reply struct {
	Usage Usage
	Error string
}

// Run runs command and waits until none of its processes is left. The
// supervisor is the command line of a program that calls [Supervise].
func Run(ctx context.Context, supervisor []string, command Command) (Usage, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, supervisor[0], supervisor[1:]...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	cmd.SysProcAttr = ownGroup()
	lifeline, err := cmd.StdinPipe()
	if err != nil {
		return Usage{}, err
	}
	cmd.Cancel = lifeline.Close
	if err := cmd.Start(); err != nil {
		return Usage{}, err
	}
	err = errors.Join(send(lifeline, command), cmd.Wait())
	if ctx.Err() != nil {
		return Usage{}, ctx.Err()
	}
	var answer reply
	if err == nil {
		err = json.Unmarshal(stdout.Bytes(), &answer)
	}
	if err != nil {
		return Usage{}, fmt.Errorf("supervising %s: %w %s", command.Args[0], err, bytes.TrimSpace(stderr.Bytes()))
	}
	if answer.Error != "" {
		return Usage{}, &StartError{answer.Error}
	}
	return answer.Usage, nil
}
