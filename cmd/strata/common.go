package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/atomicfile"
	"github.com/strata-planner/strata/internal/limits"
	"github.com/strata-planner/strata/internal/source"
	"github.com/strata-planner/strata/internal/taskfile"
	"github.com/strata-planner/strata/sas"
)

const taskHelp = `TASK is a SAS file, "-" for SAS on standard input, a PDDL domain and problem in
either order, or a problem alone with its domain beside it. Files may be gzipped.`

// stdout is standard output, with failures that say so.
var stdout = atomicfile.Named("standard output", os.Stdout)

// commonFlags are those of every command that reads a task.
type commonFlags struct {
	limits  limits.Limits
	quiet   bool
	display *display
}

func (f *commonFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(&f.limits.Time, "time-limit", "stop after this wall-clock time: 90, 90s, 5m")
	flags.Var(&f.limits.Memory, "memory-limit", "stop at this much memory: 4096, 4096M, 8G")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print no progress and no warnings")
}

// within runs work under the limits, and shows its progress.
func (f *commonFlags) within(ctx context.Context, work func(context.Context) error) error {
	f.display = startDisplay(f.quiet)
	defer f.display.stop()
	_, err := limits.Run(ctx, f.limits, func(ctx context.Context) (struct{}, error) { return struct{}{}, work(ctx) })
	return err
}

// load reads the task that the arguments name.
func (f *commonFlags) load(ctx context.Context, paths []string) (*strata.Task, error) {
	task, err := strata.Load(ctx, paths...)
	if err != nil {
		return nil, err
	}
	for _, warning := range task.Warnings() {
		f.display.printf("%v", warning)
	}
	return task, nil
}

func (f *commonFlags) loadGround(ctx context.Context, paths []string) (*strata.Task, *sas.Task, error) {
	task, err := f.load(ctx, paths)
	if err != nil {
		return nil, nil, err
	}
	ground, err := task.Ground(ctx, f.display.update)
	return task, ground, err
}

// taskArgs accepts from least to most files; expected says which.
func taskArgs(least, most int, expected string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fmt.Errorf("expected %s, got %d arguments", expected, len(args))
		}
		return checkStdin(args...)
	}
}

var oneTask = taskArgs(1, 2, "a SAS file, or a domain and a problem")

func checkStdin(paths ...string) error {
	if first := slices.Index(paths, source.Stdin); first >= 0 && slices.Contains(paths[first+1:], source.Stdin) {
		return usageErrorf("only one file can come from standard input")
	}
	return nil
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

// checkPlanFile also guards against "strata plan domain.pddl p*.pddl".
func checkPlanFile(path string, inputs []string) error {
	if taskfile.KindOf(path) != taskfile.Unknown {
		return usageErrorf("the plan would overwrite %s, which is part of a task", path)
	}
	return checkOutput(path, inputs)
}

// isFile reports whether an output's path means anything but standard output.
func isFile(path string) bool { return path != "" && path != "-" }

func (f *commonFlags) writeOutput(path string, fill func(io.Writer) error) error {
	f.display.update(strata.Event{Stage: "write"})
	if !isFile(path) {
		f.display.stop()
		return fill(stdout)
	}
	return atomicfile.Write(path, fill)
}
