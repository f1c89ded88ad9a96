// Package limits holds a whole process to a time and a memory limit, and turns
// signals into the end of a context. It changes the state of the process, so
// it is for commands and not for the library.
package limits

import (
	"context"
	"errors"
	"time"
)

// The causes with which this package ends a context.
var (
	ErrTime        = errors.New("out of time")
	ErrMemory      = errors.New("out of memory")
	ErrInterrupted = errors.New("interrupted")
)

// grace is how long work may take to notice that its context has ended.
const grace = 400 * time.Millisecond

// Limits are what a process may use. Zero means no limit.
type Limits struct {
	Time Duration
	// Memory bounds the resident set.
	Memory Bytes
}

// Budget returns the memory that work can count on: the limit, or what
// "ulimit -v" or "ulimit -d" leave if that is less. Zero means no limit.
func (l Limits) Budget() Bytes {
	if room, limited := addressRoom(); limited && (l.Memory == 0 || room < l.Memory) {
		return room
	}
	return l.Memory
}

// WithDeadline returns a context that ends with [ErrTime] at the time limit,
// counted from now. Work can read the deadline, and leave time to save its result.
func (l Limits) WithDeadline(ctx context.Context) (context.Context, context.CancelFunc) {
	if l.Time == 0 {
		return ctx, func() {}
	}
	return context.WithTimeoutCause(ctx, time.Duration(l.Time), ErrTime)
}

// Run calls work with a context that ends at a limit, and returns its result.
// If the context has ended, its cause replaces work's error. Work that does not
// return soon after that is left running: the caller must then report and exit.
func Run[T any](ctx context.Context, limits Limits, work func(context.Context) (T, error)) (T, error) {
	ctx, release := limits.WithDeadline(ctx)
	defer release()
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watch := startWatch(limits, cancel)
	defer watch.stop()

	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := work(ctx)
		done <- outcome{value, err}
	}()
	var result outcome
	select {
	case result = <-done:
	case <-ctx.Done():
		select {
		case result = <-done:
		case <-watch.overrun:
			result.err = ctx.Err()
		case <-time.After(grace):
			result.err = ctx.Err()
		}
	}
	if result.err != nil && ctx.Err() != nil {
		result.err = context.Cause(ctx)
	}
	return result.value, result.err
}
