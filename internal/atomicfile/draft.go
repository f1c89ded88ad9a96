package atomicfile

// This file keeps track of unfinished files, so that none outlives the program.

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

var drafts = struct {
	sync.Mutex
	names     map[string]bool
	abandoned bool
}{names: map[string]bool{}}

// Abandon makes every unfinished and future [Write] fail and leave nothing
// behind, and removes the folders of [NewScratch]. A program calls it before it
// exits without waiting for its writers.
func Abandon() {
	drafts.Lock()
	defer drafts.Unlock()
	drafts.abandoned = true
	for name := range drafts.names {
		_ = os.RemoveAll(name)
	}
}

// NewScratch makes a folder in the temporary directory, for [Discard] or
// [Abandon] to remove.
func NewScratch(prefix string) (string, error) {
	return track(func() (string, error) { return os.MkdirTemp("", prefix) })
}

// Discard removes a folder that [NewScratch] made.
func Discard(name string) {
	drafts.Lock()
	defer drafts.Unlock()
	if drafts.names[name] {
		_ = os.RemoveAll(name) // a draft is gone already if it was renamed
		delete(drafts.names, name)
	}
}

// track remembers what create makes, unless the program is ending.
func track(create func() (name string, err error)) (string, error) {
	drafts.Lock()
	defer drafts.Unlock()
	if drafts.abandoned {
		return "", errors.New("the program is ending")
	}
	name, err := create()
	if err == nil {
		drafts.names[name] = true
	}
	return name, err
}

// A draft is a file beside its target. Where the system allows, it gets its
// name only when it is complete, so that even a killed process leaves nothing.
type draft struct {
	file    *os.File
	name    string
	unnamed bool
}

func newDraft(target string, old fs.FileInfo) (*draft, error) {
	if old != nil && old.IsDir() {
		return nil, errors.New("it is a folder")
	}
	folder, _ := filepath.Split(target)
	d := &draft{name: folder + fmt.Sprintf(".strata-%016x.tmp", rand.Uint64())}
	_, err := track(func() (_ string, err error) {
		if d.file, d.unnamed = openUnnamed(folder + "."); !d.unnamed {
			// Unlike os.CreateTemp, this leaves the permissions to the umask.
			d.file, err = os.OpenFile(d.name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		}
		return d.name, err
	})
	if err != nil {
		return nil, err
	}
	if old != nil {
		_ = d.file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	return d, nil
}

// link gives the draft its name, if it has none yet.
func (d *draft) link() error {
	_, err := track(func() (string, error) {
		if d.unnamed {
			return d.name, linkUnnamed(d.file, d.name)
		}
		return d.name, nil
	})
	return err
}
