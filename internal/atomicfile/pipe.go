package atomicfile

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"syscall"
	"time"
)

// Deliver is [WriteBytes], except that it waits for the reader of a named pipe
// only until the context ends. Any other file is written even after that.
func Deliver(ctx context.Context, path string, content []byte) error {
	if info, err := os.Stat(path); err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		held, err := awaitReader(ctx, path)
		if err != nil {
			return err
		}
		defer held.Close() // closing it sooner would show the reader an empty file
	}
	return WriteBytes(path, content)
}

// awaitReader polls, since an open that blocks cannot be cancelled.
func awaitReader(ctx context.Context, path string) (*os.File, error) {
	const pause = 10 * time.Millisecond
	for ; ; time.Sleep(pause) {
		file, err := os.OpenFile(path, os.O_WRONLY|syscall.O_NONBLOCK, 0)
		if !errors.Is(err, syscall.ENXIO) {
			return file, wrap(path, err)
		}
		if ctx.Err() != nil {
			return nil, &Error{path, errors.New("nobody opened the pipe before the run ended")}
		}
	}
}
