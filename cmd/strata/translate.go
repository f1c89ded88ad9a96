package main

import (
	"context"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/sas"
)

type translateFlags struct {
	commonFlags
	output    string
	canonical bool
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
	command.Flags().BoolVar(&f.canonical, "canonical", false, "write the plain grounding that certificates speak of")
	f.register(command)
	return command
}

func (f *translateFlags) translate(ctx context.Context, args []string) error {
	if err := checkOutput(f.output, args); err != nil {
		return err
	}
	task, err := f.load(ctx, args)
	if err != nil {
		return err
	}
	var ground *sas.Task
	if f.canonical {
		f.display.update(strata.Event{Stage: "ground"})
		ground, err = task.Canonical(ctx)
	} else {
		ground, err = task.Ground(ctx, f.display.update)
	}
	if err != nil {
		return err
	}
	f.warnOfCosts(ground)
	return f.writeOutput(ctx, f.output, func(w io.Writer) error { return sas.Write(w, ground) })
}

func (f *translateFlags) warnOfCosts(ground *sas.Task) {
	if ground.CostScale > 1 {
		f.display.printf("warning: SAS has only whole costs, so all costs are multiplied by %d", ground.CostScale)
	}
	if at := slices.IndexFunc(ground.Operators, func(o sas.Operator) bool { return o.Cost > math.MaxInt32 }); at >= 0 {
		f.display.printf("warning: (%s) costs %d, but Fast Downward cannot read a cost above %d; scale the costs down for it",
			source.Printable(ground.Operators[at].Name), ground.Operators[at].Cost, math.MaxInt32)
	}
}
