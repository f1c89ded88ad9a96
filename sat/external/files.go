package external

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"

	"github.com/strata-planner/strata/internal/sys/atomicfile"
	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/internal/adapt"
)

// files are the paths of one call.
type files struct{ directory, formula, proof, model string }

func newFiles() (files, error) {
	directory, err := atomicfile.NewScratch("strata-solver-")
	if err != nil {
		return files{}, noRoom(err)
	}
	in := func(name string) string { return filepath.Join(directory, name) }
	return files{directory, in("formula.cnf"), in("proof.drat"), in("model.txt")}, nil
}

func (f files) remove() { atomicfile.Discard(f.directory) }

func noRoom(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write the solver's files (TMPDIR chooses the place): %w", err)
}

func (f files) writeFormula(ctx context.Context, clauses iter.Seq[[]sat.Lit]) error {
	file, err := os.Create(f.formula)
	if err != nil {
		return noRoom(err)
	}
	err = cmp.Or(sat.WriteDimacs(file, 0, adapt.Until(ctx, clauses)), file.Close())
	return cmp.Or(ctx.Err(), noRoom(err))
}

// blame clears the program of a fault if its disk is full, and returns any other
// error as it is. Solvers seldom say that they could not write their proof.
func (f files) blame(err error) error {
	if _, isFault := errors.AsType[*Error](err); !isFault {
		return err
	}
	return cmp.Or(f.checkRoom(), err)
}

func (f files) checkRoom() error {
	const block = 4096
	return noRoom(os.WriteFile(filepath.Join(f.directory, "probe"), make([]byte, block), 0o600))
}
