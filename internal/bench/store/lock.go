package store

import (
	"os"

	"github.com/strata-planner/strata/internal/input/source"
)

// Lock creates the folder and keeps other benchmarks out of it until unlock is
// called or the process ends.
func (f Folder) Lock() (unlock func(), err error) {
	if err := os.MkdirAll(string(f), 0o777); err != nil {
		return nil, &source.Error{File: string(f), Err: err}
	}
	file, err := os.OpenFile(f.Path(".lock"), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, &source.Error{File: string(f), Err: err}
	}
	if heldElsewhere(file) {
		_ = file.Close()
		return nil, conflictf("another benchmark is using %s", f)
	}
	return func() { _ = file.Close() }, nil
}
