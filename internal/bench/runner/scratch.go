package runner

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/sys/atomicfile"
)

func newScratch() (string, error) {
	scratch, err := atomicfile.NewScratch("strata-bench-")
	return scratch, scratchError(err)
}

// checkRoom keeps a full disk from being stored as a planner's failure.
func checkRoom(scratch string) error {
	const enough = 1 << 20
	err := os.WriteFile(filepath.Join(scratch, "room"), make([]byte, enough), 0o666)
	if errors.Is(err, fs.ErrNotExist) { // the planner removed its directory
		return nil
	}
	return scratchError(err)
}

func scratchError(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return &source.Error{File: os.TempDir(), Err: fmt.Errorf("runs cannot work here (%w); TMPDIR chooses another directory", failure.Err)}
	}
	return err
}
