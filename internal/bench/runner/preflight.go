package runner

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/bench/suite"
	"github.com/strata-planner/strata/internal/sys/atomicfile"
)

// A UsageError says that a configuration cannot run on any task.
type UsageError struct{ Config, Message string }

func (e *UsageError) Error() string {
	return fmt.Sprintf("configuration %q: %s", e.Config, strings.TrimPrefix(e.Message, "strata: "))
}

// FindProgram returns the absolute path of a peer's program.
func FindProgram(peer store.Config, directory string) (string, error) {
	path, err := exec.LookPath(strings.ReplaceAll(peer.Args[0], "{cwd}", directory))
	if err != nil {
		return "", fmt.Errorf("cannot run %q: %w", peer.Args[0], errors.Unwrap(err))
	}
	return filepath.Abs(path)
}

// CheckFlags asks Strata whether it takes a configuration's flags, by giving
// it a task that is not there: it looks at its flags first.
func (r *Runner) CheckFlags(ctx context.Context, config store.Config, horizons []int) error {
	scratch, err := newScratch()
	if err != nil {
		return err
	}
	defer atomicfile.Discard(scratch)
	if len(horizons) > 0 {
		horizons = []int{slices.Max(horizons)} // the one that a --max-horizon would exclude
	}
	absent := suite.Task{SASFile: "absent.sas"}
	line := r.commandLine(Jobs([]store.Config{config}, []suite.Task{absent}, 1, horizons)[0], "plan")
	probe := exec.CommandContext(ctx, line[0], line[1:]...)
	probe.Dir = scratch
	_, err = probe.Output()
	exit, ran := errors.AsType[*exec.ExitError](err)
	if !ran {
		return err
	}
	if exit.ExitCode() == exitUsage || exit.ExitCode() == exitUnsupported {
		return &UsageError{config.Name, strings.TrimSpace(string(exit.Stderr))}
	}
	return nil
}

// CheckHorizons reports whether a configuration fits a benchmark with or
// without fixed horizons.
func CheckHorizons(config store.Config, fixed bool) error {
	_, own := config.Flag("--horizon")
	switch placed := uses(config, "{horizon}"); {
	case placed && !fixed:
		return errors.New("{horizon} needs --horizons")
	case fixed && config.Peer && !placed:
		return errors.New("with --horizons, a peer's command needs {horizon}")
	case fixed && !config.Peer && own:
		return errors.New("with --horizons, leave out --horizon")
	}
	return nil
}

// CheckSeeds refuses a configuration whose own seed would make all its
// repetitions the same run.
func CheckSeeds(config store.Config, seeds int) error {
	if _, own := config.Flag("--seed"); own && seeds > 1 && !config.Peer && !uses(config, "{seed}") {
		return errors.New("with --seeds, leave out --seed")
	}
	return nil
}
