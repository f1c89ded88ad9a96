package main

// This file holds what the commands that read a task share.

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/sys/limits"
	"github.com/strata-planner/strata/sas"
)

const taskHelp = `TASK is a SAS file, "-" for SAS on standard input, a PDDL domain and problem in
either order, or a problem alone with its domain beside it. Files may be gzipped.`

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

// limited makes a command's work run under the limits, and show its progress.
func (f *commonFlags) limited(work func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		f.display = startDisplay(f.quiet)
		defer f.display.stop()
		_, err := limits.Run(command.Context(), f.limits, func(ctx context.Context) (struct{}, error) {
			return struct{}{}, work(ctx, args)
		})
		return err
	}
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
