// Package atomicfile writes files so that nobody sees one half written.
package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// An Error says that a file cannot be written.
type Error struct {
	Path string
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("cannot write %s: %v", e.Path, e.Err) }

func (e *Error) Unwrap() error { return e.Err }

// Write gives path the content that fill writes. If fill or any write fails,
// the path stays as it was. A device or pipe, which cannot be replaced, is
// written directly. A failure of the file system is an [*Error].
//
// The context bounds only the wait for the reader of a named pipe. Any other
// file is written even after it has ended.
func Write(ctx context.Context, path string, fill func(io.Writer) error) error {
	target, old := resolve(path)
	if isStream(path, old) {
		return writeStream(ctx, path, old, fill)
	}
	draft, err := newDraft(target, old)
	if err != nil {
		return wrap(path, err)
	}
	defer Discard(draft.name)
	err = fillAndClose(path, draft.file, func(w io.Writer) error {
		if err := fill(w); err != nil {
			return err
		}
		return wrap(path, draft.link())
	})
	if err != nil {
		return err
	}
	return wrap(path, os.Rename(draft.name, target))
}

// WriteBytes is [Write] for content that is in memory.
func WriteBytes(ctx context.Context, path string, content []byte) error {
	return Write(ctx, path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// Check reports whether [Write] could start now, so that a long computation
// need not end in a file that cannot be written. It leaves nothing behind.
func Check(path string) error {
	target, old := resolve(path)
	if isStream(path, old) {
		return nil
	}
	draft, err := newDraft(target, old)
	if err != nil {
		return wrap(path, err)
	}
	defer Discard(draft.name)
	return wrap(path, draft.file.Close())
}

// Named returns a writer whose failures are [*Error]s about path.
func Named(path string, w io.Writer) io.Writer { return namedWriter{path, w} }

// resolve follows symbolic links, so that writing through one keeps it.
func resolve(path string) (target string, old fs.FileInfo) {
	old, err := os.Stat(path)
	if err != nil {
		return followDangling(path), nil
	}
	if target, err = filepath.EvalSymlinks(path); err != nil {
		return path, old
	}
	return target, old
}

// followDangling follows links to a file that does not exist yet.
func followDangling(path string) string {
	const mostLinks = 40
	for range mostLinks {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(next) {
			next = folder + next // cleaning would misread ".." after a linked folder
		}
		path = next
	}
	return path
}

func fillAndClose(path string, file *os.File, fill func(io.Writer) error) (err error) {
	defer func() {
		if closeErr := file.Close(); err == nil {
			err = wrap(path, closeErr)
		}
	}()
	return fill(Named(path, file))
}

type namedWriter struct {
	path string
	w    io.Writer
}

func (n namedWriter) Write(p []byte) (int, error) {
	count, err := n.w.Write(p)
	return count, wrap(n.path, err)
}

// wrap names the user's path in place of the draft's.
func wrap(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &Error{path, err}
}
