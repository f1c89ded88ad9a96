package main

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"
)

type boundFlags struct {
	commonFlags
	json bool
}

// A boundReport is what bound --json prints. The bound may not fit in a JSON number.
type boundReport struct {
	Version    int    `json:"version"`
	UpperBound string `json:"upper_bound"`
}

func newBoundCommand() *cobra.Command {
	var f boundFlags
	command := &cobra.Command{
		Use:   "bound TASK",
		Short: "Print an upper bound on the length of a shortest plan",
		Long:  "Print a number N such that, if the task has a plan, it has one of at most N actions.\n\n" + taskHelp,
		Example: `  strata bound domain.pddl problem.pddl
  strata plan task.sas --horizon "$(strata bound task.sas)"`,
		Args: oneTask,
		RunE: f.limited(f.bound),
	}
	command.Flags().BoolVar(&f.json, "json", false, "print one JSON object in place of the number")
	f.register(command)
	return command
}

func (f *boundFlags) bound(ctx context.Context, args []string) error {
	task, _, err := f.loadGround(ctx, args)
	if err != nil {
		return err
	}
	bound, err := task.UpperBound(ctx)
	if err != nil {
		return err
	}
	if f.display.stop(); f.json {
		return json.NewEncoder(stdout).Encode(boundReport{reportVersion, bound.String()})
	}
	_, err = fmt.Fprintln(stdout, bound)
	return err
}
