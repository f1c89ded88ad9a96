package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata/sas"
)

type translateFlags struct {
	commonFlags
	output string
}

func newTranslateCommand() *cobra.Command {
	var f translateFlags
	command := &cobra.Command{
		Use:   "translate TASK",
		Short: "Ground a task and write it in Fast Downward's SAS format",
		Long:  "Ground a task and write it in Fast Downward's SAS format.\n\n" + taskHelp,
		Example: `  strata translate domain.pddl problem.pddl -o task.sas
  strata translate problem.pddl | strata plan -`,
		Args: oneTask,
		RunE: f.limited(f.translate),
	}
	registerOutput(command, &f.output)
	f.register(command)
	return command
}

func (f *translateFlags) translate(ctx context.Context, args []string) error {
	if err := checkOutput(f.output, args); err != nil {
		return err
	}
	_, ground, err := f.loadGround(ctx, args)
	if err != nil {
		return err
	}
	return f.writeOutput(ctx, f.output, func(w io.Writer) error { return sas.Write(w, ground) })
}
