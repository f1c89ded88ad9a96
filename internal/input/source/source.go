// Package source opens the files that users hand in, however they were saved,
// and points at places in them.
package source

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// MaxTextBytes is the size of the largest text that is held in memory whole.
const MaxTextBytes = 1 << 30

// An Error says that a file cannot be opened, read or decoded.
type Error struct {
	File string
	Err  error
}

func (e *Error) Error() string { return e.File + ": " + e.Err.Error() }

func (e *Error) Unwrap() error { return e.Err }

// A File streams a file as UTF-8 with "\n" line ends; see [decode].
type File struct {
	*bufio.Reader
	// Name is what messages call the file.
	Name    string
	release func()
}

// Open opens the file at path, or standard input for [Stdin]. Reading fails
// once the context ends.
func Open(ctx context.Context, path string) (*File, error) {
	if path == Stdin {
		return newFile(ctx, "<stdin>", os.Stdin)
	}
	raw, err := os.Open(path)
	if err != nil {
		return nil, fileError(path, err)
	}
	// This ends a read that waits on a silent pipe. Other files take no deadline.
	stop := context.AfterFunc(ctx, func() { _ = raw.SetReadDeadline(time.Now()) })
	release := func() {
		stop()
		_ = raw.Close() // nothing was written
	}
	file, err := newFile(ctx, path, raw)
	if err != nil {
		release()
		return nil, err
	}
	file.release = release
	return file, nil
}

func newFile(ctx context.Context, name string, r io.Reader) (*File, error) {
	text, err := decode(r)
	if err != nil {
		return nil, fileError(name, err)
	}
	return &File{Reader: bufio.NewReader(contextReader{ctx, text}), Name: name}, nil
}

// Close closes what [Open] opened.
func (f *File) Close() {
	if f.release != nil {
		f.release()
	}
}

// ReadAll returns the rest of the text, up to [MaxTextBytes].
func (f *File) ReadAll() ([]byte, error) { return f.readUpTo(MaxTextBytes) }

// readUpTo joins the pieces only when it has them all, so a text that is
// refused takes no more memory than the limit.
func (f *File) readUpTo(limit int) ([]byte, error) {
	var pieces [][]byte
	for size := 0; size <= limit; {
		want := min(max(size, 4<<10), 4<<20)
		piece := bytes.NewBuffer(make([]byte, 0, want+bytes.MinRead)) // so that it never grows
		n, err := io.CopyN(piece, f, int64(want))
		pieces, size = append(pieces, piece.Bytes()), size+int(n)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, fileError(f.Name, err)
		}
		if err != nil && size <= limit {
			return bytes.Join(pieces, nil), nil
		}
	}
	return nil, fileError(f.Name, fmt.Errorf("the text is larger than the limit of %d MiB", limit>>20))
}

// ReadFile returns the whole decoded text of the file at path.
func ReadFile(ctx context.Context, path string) ([]byte, error) {
	file, err := Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return file.ReadAll()
}

// Decode is like [ReadFile] for bytes that are in memory already.
func Decode(name string, raw []byte) ([]byte, error) {
	file, err := newFile(context.Background(), name, bytes.NewReader(raw))
	if err != nil {
		return nil, err
	}
	return file.ReadAll()
}

func fileError(name string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return &Error{name, err}
}

type contextReader struct {
	ctx context.Context
	r   io.Reader
}

func (c contextReader) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.r.Read(p)
}
