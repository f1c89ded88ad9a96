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
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// MaxTextBytes is the size of the largest text that [ReadFile] and [Decode]
// hold in memory.
const MaxTextBytes = 1 << 30

// An Error says that a file cannot be opened, read or decoded.
type Error struct {
	File string
	Err  error
}

func (e *Error) Error() string { return e.File + ": " + e.Err.Error() }

func (e *Error) Unwrap() error { return e.Err }

// A File streams a file as UTF-8 with "\n" line ends; see [NewReader].
type File struct {
	*bufio.Reader
	// Name is what messages call the file.
	Name   string
	closer io.Closer
}

// Open opens the file at path, or standard input for [Stdin]. Reading fails
// with the context's error once the context ends.
func Open(ctx context.Context, path string) (*File, error) {
	if path == Stdin {
		return NewFile(ctx, "<stdin>", os.Stdin)
	}
	raw, err := os.Open(path)
	if err != nil {
		return nil, fileError(path, err)
	}
	file, err := NewFile(ctx, path, raw)
	if err != nil {
		_ = raw.Close()
		return nil, err
	}
	file.closer = raw
	return file, nil
}

// NewFile is like [Open] for a stream that the caller closes.
func NewFile(ctx context.Context, name string, r io.Reader) (*File, error) {
	text, err := NewReader(r)
	if err != nil {
		return nil, fileError(name, err)
	}
	return &File{Reader: bufio.NewReader(contextReader{ctx, text}), Name: name}, nil
}

// Close closes what [Open] opened.
func (f *File) Close() {
	if f.closer != nil {
		_ = f.closer.Close() // nothing was written
	}
}

// ReadAll returns the rest of the text, up to [MaxTextBytes].
func (f *File) ReadAll() ([]byte, error) {
	text, err := io.ReadAll(io.LimitReader(f, MaxTextBytes+1))
	if err == nil && len(text) > MaxTextBytes {
		err = fmt.Errorf("the text is larger than the limit of %d MiB", MaxTextBytes>>20)
	}
	if err != nil {
		return nil, fileError(f.Name, err)
	}
	return text, nil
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
	file, err := NewFile(context.Background(), name, bytes.NewReader(raw))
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
