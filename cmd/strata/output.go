package main

// This file guards and writes the files that commands produce.

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/input/taskfile"
	"github.com/strata-planner/strata/internal/sys/atomicfile"
)

// stdout is standard output, with failures that say so.
var stdout = atomicfile.Named("standard output", os.Stdout)

// isFile reports whether an output's path means anything but standard output.
func isFile(path string) bool { return path != "" && path != "-" }

func registerOutput(command *cobra.Command, path *string) {
	command.Flags().StringVarP(path, "output", "o", "", "write to `FILE` in place of standard output")
}

func (f *commonFlags) writeOutput(ctx context.Context, path string, fill func(io.Writer) error) error {
	f.display.update(strata.Event{Stage: "write"})
	if !isFile(path) {
		f.display.stop()
		return fill(stdout)
	}
	return atomicfile.Write(ctx, path, fill)
}

// missingFolders lists those that [os.MkdirAll] would make, innermost first.
func missingFolders(path string) (missing []string) {
	for path = filepath.Clean(path); path != filepath.Dir(path); path = filepath.Dir(path) {
		if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		missing = append(missing, path)
	}
	return missing
}

func removeEmpty(folders []string) {
	for _, folder := range folders {
		_ = os.Remove(folder) // this fails for one that holds a file
	}
}

// checkOutput fails now if path could not be written later, or is an input.
// Any PDDL file counts as one, since a domain may be read without being named.
func checkOutput(path string, inputs []string) error {
	if !isFile(path) {
		return nil
	}
	if output, err := os.Stat(path); err == nil && output.Mode().IsRegular() {
		for _, name := range inputs {
			if input, err := os.Stat(name); err == nil && os.SameFile(input, output) {
				return usageErrorf("the output %s would overwrite an input", path)
			}
		}
	}
	if kind := taskfile.KindOf(path); kind == taskfile.Domain || kind == taskfile.Problem {
		return usageErrorf("the output would overwrite %s, which is part of a task", path)
	}
	return atomicfile.Check(path)
}

// A planOutput is a file that the plan command writes; what names its content.
type planOutput struct{ what, path string }

// checkPlanOutputs is [checkOutput] for files that must differ from each other
// and replace no task of any kind, as "strata plan domain.pddl p*.pddl" would.
func checkPlanOutputs(outputs []planOutput, inputs []string) error {
	taken := map[string]string{}
	for _, output := range outputs {
		if !isFile(output.path) {
			continue
		}
		if isTaskFile(output.path) {
			return usageErrorf("the %s would overwrite %s, which is part of a task", output.what, output.path)
		}
		if absolute, err := filepath.Abs(output.path); err == nil {
			if other, ok := taken[absolute]; ok {
				return usageErrorf("the %s and the %s cannot both go to %s", other, output.what, output.path)
			}
			taken[absolute] = output.what
		}
		if err := checkOutput(output.path, inputs); err != nil {
			return err
		}
	}
	return nil
}
