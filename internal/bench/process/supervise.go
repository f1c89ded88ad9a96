package process

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"time"
)

// sampleInterval is how often memory is added up. Times do not depend on it.
const sampleInterval = 50 * time.Millisecond

// Supervise serves one call of [Run], and must be all that its process does.
// It ends the command early if the lifeline, which brings the request, or the context ends.
func Supervise(ctx context.Context, lifeline io.Reader, response io.Writer) error {
	command, err := receive(lifeline)
	if err != nil {
		return err
	}
	ctx, abandon := context.WithCancel(ctx)
	defer abandon()
	go func() {
		_, _ = io.Copy(io.Discard, lifeline)
		abandon()
	}()
	usage, err := supervise(ctx, command)
	if ctx.Err() != nil {
		_ = os.RemoveAll(string(command.Scratch))
		return ctx.Err()
	}
	answer := reply{Usage: usage}
	if err != nil {
		answer.Error = fmt.Sprintf("cannot run %s: %v", command.Args[0], err)
	}
	return json.NewEncoder(response).Encode(answer)
}

func supervise(ctx context.Context, command Command) (Usage, error) {
	if err := os.MkdirAll(command.Scratch.Work(), 0o777); err != nil {
		return Usage{}, err
	}
	var files [3]*os.File
	for i, path := range []string{os.DevNull, command.Scratch.Stdout(), command.Scratch.Stderr()} {
		file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
		if err != nil {
			return Usage{}, err
		}
		defer func() { _ = file.Close() }()
		files[i] = file
	}
	running, err := start(command, files)
	if err != nil {
		return Usage{}, err
	}
	watching, stopWatching := context.WithCancel(ctx)
	watched := make(chan observation)
	go func() { watched <- watch(watching, running, command) }()
	usage, err := running.wait()
	stopWatching()
	seen := <-watched
	running.collectRest(&usage)
	usage.KilledAt = seen.exceeded
	usage.PeakBytes = max(usage.PeakBytes, seen.peakBytes)
	return usage, err
}

type observation struct {
	exceeded  Limit
	peakBytes int64
}

// watch kills the child once it exceeds a limit or the context ends.
func watch(ctx context.Context, running *child, command Command) (seen observation) {
	defer running.kill()
	deadline := time.After(command.Time - time.Since(running.started))
	samples := time.Tick(sampleInterval)
	var previous int64
	for {
		select {
		case <-ctx.Done():
			return seen
		case <-deadline:
			seen.exceeded = TimeLimit
			return seen
		case <-samples:
			// Between fork and exec a process counts twice, so one sample proves nothing.
			current := running.residentBytes()
			seen.peakBytes = max(seen.peakBytes, min(previous, current))
			previous = current
			if command.MemoryBytes > 0 && seen.peakBytes > command.MemoryBytes {
				seen.exceeded = MemoryLimit
				return seen
			}
		}
	}
}
