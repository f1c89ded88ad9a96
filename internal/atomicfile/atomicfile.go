// Package atomicfile writes files so that nobody sees one half written.
package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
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
func Write(path string, fill func(io.Writer) error) error {
	target, old := resolve(path)
	if isStream(path, old) {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return wrap(path, err)
		}
		return fillAndClose(path, file, fill)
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
func WriteBytes(path string, content []byte) error {
	return Write(path, func(w io.Writer) error {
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
