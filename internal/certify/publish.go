package certify

// This file has a certificate checked on its way to the disk.

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/sys/atomicfile"
	"github.com/strata-planner/strata/sas"
)

// ErrRejected means that the checker refused a result of the search, which is
// a fault in Strata.
var ErrRejected = errors.New("the checker rejected the search's result")

// rejected does not wrap the reason: whatever the checker says, the fault is ours.
func rejected(reason error) error { return fmt.Errorf("%w: %s", ErrRejected, reason.Error()) }

// publish replaces the file with what write writes, but only if the checker
// accepts those very bytes.
func publish(ctx context.Context, path string, task *sas.Task, write func(io.Writer) error) (claim cert.Claim, err error) {
	err = atomicfile.Write(ctx, path, func(file io.Writer) error {
		var writeErr error
		next, stop := iter.Pull(func(yield func([]byte) bool) {
			writeErr = write(io.MultiWriter(file, yieldWriter(yield)))
		})
		defer stop()
		claim, err = cert.Verify(task, &pullReader{next: next})
		switch {
		case writeErr != nil:
			return writeErr
		case err != nil:
			return rejected(err)
		}
		return nil
	})
	return claim, err
}

// The writer and the checker take turns as coroutines. Unlike a pipe between
// goroutines, that keeps to one thread and lets a panic reach the caller.

var errUnread = errors.New("the checker stopped reading")

type yieldWriter func([]byte) bool

func (yield yieldWriter) Write(bytes []byte) (int, error) {
	if !yield(bytes) {
		return 0, errUnread
	}
	return len(bytes), nil
}

type pullReader struct {
	next func() ([]byte, bool)
	rest []byte
}

func (r *pullReader) Read(into []byte) (int, error) {
	for len(r.rest) == 0 {
		var more bool
		if r.rest, more = r.next(); !more {
			return 0, io.EOF
		}
	}
	n := copy(into, r.rest)
	r.rest = r.rest[n:]
	return n, nil
}
