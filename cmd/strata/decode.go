package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/decoder"
	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/sat"
)

type decodeFlags struct {
	formulaFlags
	model string
}

func newDecodeCommand() *cobra.Command {
	var f decodeFlags
	command := &cobra.Command{
		Use:   "decode TASK --horizon H --model FILE",
		Short: "Check a solver's model and print its plan",
		Long: `Check a solver's model against the formula that encode writes for the same task,
horizon and encoding, and print its plan.

` + taskHelp,
		Example: `  strata encode task.sas --horizon 8 | cadical > model.txt
  strata decode task.sas --horizon 8 --model model.txt`,
		Args: oneTask,
		RunE: f.limited(f.decode),
	}
	command.Flags().StringVar(&f.model, "model", "", "the solver's output, a `FILE` or - (required)")
	require(command, "model")
	f.register(command)
	return command
}

func (f *decodeFlags) decode(ctx context.Context, args []string) error {
	if err := checkStdin(append([]string{f.model}, args...)...); err != nil {
		return err
	}
	model, err := readModel(ctx, f.model)
	if err != nil {
		return err
	}
	task, ground, err := f.loadGround(ctx, args)
	if err != nil {
		return err
	}
	formula, err := f.formula(ctx, ground)
	if err != nil {
		return err
	}
	plan, err := decoder.Decode(ground, formula, model)
	if is[*decoder.ModelError](err) {
		return &exitError{exitRejected, fmt.Errorf("%s, for the %v encoding at horizon %d: %w", f.model, f.encoding.Encoding, *f.horizon.steps, err)}
	} else if err != nil {
		return err
	}
	actions := planfile.Actions(ground, plan)
	cost, err := task.ValidateExact(ctx, actions)
	if errors.Is(err, strata.ErrInvalidPlan) {
		return &exitError{exitInternal, err}
	} else if err != nil {
		return err
	}
	f.display.stop()
	_, err = stdout.Write(planfile.Format(actions, cost, planfile.UnitCost(ground)))
	return err
}

func readModel(ctx context.Context, path string) ([]sat.Lit, error) {
	file, err := source.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	answer, err := sat.ReadAnswer(file)
	if fault, ok := errors.AsType[*sat.SyntaxError](err); ok {
		return nil, &source.Diagnostic{File: file.Name, Line: fault.Line, Message: fault.Cause}
	} else if err != nil {
		return nil, &source.Error{File: file.Name, Err: err}
	}
	if answer.Status != sat.Satisfiable {
		return nil, &exitError{exitRejected, fmt.Errorf("%s holds no model: the solver's verdict is %v", file.Name, answer.Status)}
	}
	return answer.Model, nil
}
