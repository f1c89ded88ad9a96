package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// formulaFlags name one formula, for encode and decode alike.
type formulaFlags struct {
	commonFlags
	horizon  horizonFlag
	encoding encodingFlag
}

func (f *formulaFlags) register(command *cobra.Command) {
	command.Flags().Var(&f.horizon, "horizon", "the number of steps (required)")
	f.encoding.register(command, encoder.Reference, "")
	require(command, "horizon")
	f.commonFlags.register(command)
}

func (f *formulaFlags) formula(ctx context.Context, task *sas.Task) (*encoder.Formula, error) {
	f.display.update(strata.Event{Stage: "encode"})
	return encoder.NewFormula(ctx, task, f.encoding.Encoding, *f.horizon.steps)
}

type encodeFlags struct {
	formulaFlags
	output string
}

func newEncodeCommand() *cobra.Command {
	var f encodeFlags
	command := &cobra.Command{
		Use:   "encode TASK --horizon H",
		Short: "Write the formula for one horizon in DIMACS",
		Long:  "Write, in DIMACS, a formula whose models are the plans of at most H steps.\n\n" + taskHelp,
		Example: `  strata encode task.sas --horizon 8 -o task.cnf
  strata encode domain.pddl problem.pddl --horizon 8 --encoding exists | cadical`,
		Args: oneTask,
		RunE: f.limited(f.encode),
	}
	registerOutput(command, &f.output)
	f.register(command)
	return command
}

func (f *encodeFlags) encode(ctx context.Context, args []string) error {
	if err := checkOutput(f.output, args); err != nil {
		return err
	}
	_, ground, err := f.loadGround(ctx, args)
	if err != nil {
		return err
	}
	formula, err := f.formula(ctx, ground)
	if err != nil {
		return err
	}
	return f.writeOutput(ctx, f.output, func(w io.Writer) error {
		return sat.WriteDimacs(w, formula.Variables(), formula.Clauses())
	})
}
