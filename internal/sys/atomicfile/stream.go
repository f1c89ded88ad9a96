package atomicfile

// This file writes to devices and pipes, which cannot be replaced.

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"syscall"
	"time"
)

// IsStream reports whether a second [Write] would follow the first, and not replace it.
func IsStream(path string) bool {
	_, old := resolve(path)
	return isStream(path, old)
}

// isStream also knows the names of open descriptors, which lead to a regular
// file when the shell has redirected them.
func isStream(path string, old fs.FileInfo) bool {
	return old != nil && !old.IsDir() && (!old.Mode().IsRegular() ||
		strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/"))
}

func writeStream(ctx context.Context, path string, info fs.FileInfo, fill func(io.Writer) error) error {
	if info.Mode()&fs.ModeNamedPipe != 0 {
		held, err := awaitReader(ctx, path)
		if err != nil {
			return err
		}
		defer held.Close() // closing it sooner would show the reader an empty file
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return wrap(path, err)
	}
	return fillAndClose(path, file, fill)
}

// awaitReader polls, since an open that blocks cannot be cancelled.
func awaitReader(ctx context.Context, path string) (*os.File, error) {
	const pause = 10 * time.Millisecond
	for ; ; time.Sleep(pause) {
		file, err := os.OpenFile(path, os.O_WRONLY|nonBlocking, 0)
		if !errors.Is(err, syscall.ENXIO) {
			return file, wrap(path, err)
		}
		if ctx.Err() != nil {
			return nil, &Error{path, errors.New("nobody opened the pipe before the run ended")}
		}
	}
}
