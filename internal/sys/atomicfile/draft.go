package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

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
