// Package atomicfile writes files so that nobody sees one half written.
package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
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
	defer discard(draft.Name())
	if err := fillAndClose(path, draft, fill); err != nil {
		return err
	}
	return wrap(path, os.Rename(draft.Name(), target))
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
	defer discard(draft.Name())
	return wrap(path, draft.Close())
}

// Named returns a writer whose failures are [*Error]s about path.
func Named(path string, w io.Writer) io.Writer { return namedWriter{path, w} }

// Abandon makes every unfinished and future [Write] fail and leave nothing
// behind. A program calls it before it exits without waiting for its writers.
func Abandon() {
	drafts.Lock()
	defer drafts.Unlock()
	drafts.abandoned = true
	for name := range drafts.names {
		_ = os.Remove(name)
	}
}

var drafts struct {
	sync.Mutex
	names     map[string]bool
	abandoned bool
}

// resolve follows symbolic links, so that writing through one keeps it.
func resolve(path string) (target string, old fs.FileInfo) {
	old, err := os.Stat(path)
	if err != nil {
		return path, nil
	}
	if target, err = filepath.EvalSymlinks(path); err != nil {
		return path, old
	}
	return target, old
}

// isStream also knows the names of open descriptors, which lead to a regular
// file when the shell has redirected them.
func isStream(path string, old fs.FileInfo) bool {
	return old != nil && !old.IsDir() && (!old.Mode().IsRegular() ||
		strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/"))
}

func newDraft(target string, old fs.FileInfo) (*os.File, error) {
	if old != nil && old.IsDir() {
		return nil, errors.New("it is a folder")
	}
	drafts.Lock()
	defer drafts.Unlock()
	if drafts.abandoned {
		return nil, errors.New("the program is ending")
	}
	// Unlike os.CreateTemp, this leaves the permissions to the umask.
	name := filepath.Join(filepath.Dir(target), fmt.Sprintf(".strata-%016x.tmp", rand.Uint64()))
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	if old != nil {
		_ = draft.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if drafts.names == nil {
		drafts.names = map[string]bool{}
	}
	drafts.names[name] = true
	return draft, nil
}

func discard(name string) {
	drafts.Lock()
	defer drafts.Unlock()
	_ = os.Remove(name) // gone already if it was renamed
	delete(drafts.names, name)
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
