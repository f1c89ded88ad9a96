package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/input/taskfile"
)

type validateFlags struct {
	commonFlags
	json bool
}

// A verdict is the object that validate --json prints. What does not apply is null.
type verdict struct {
	Version   int     `json:"version"`
	Valid     bool    `json:"valid"`
	Cost      *amount `json:"cost"`
	ExactCost string  `json:"exact_cost,omitempty"`
	// Step counts from 1, as the reason does. One past the last action stands for the goal.
	Step   *int    `json:"step"`
	Reason *string `json:"reason"`
}

func newValidateCommand() *cobra.Command {
	var f validateFlags
	command := &cobra.Command{
		Use:   "validate TASK PLAN",
		Short: "Replay a plan, and name the first step that fails",
		Long: "Replay a plan, and name the first step that fails and why.\n\n" + taskHelp +
			"\nPLAN may be in any letter case, and hold comments and time stamps.",
		Example: `  strata validate domain.pddl problem.pddl task.plan
  strata plan task.sas | strata validate task.sas -`,
		Args: taskArgs(2, 3, "a task and then a plan"),
		RunE: f.limited(f.validate),
	}
	command.Flags().BoolVar(&f.json, "json", false, "print the verdict as one JSON object")
	f.register(command)
	return command
}

func (f *validateFlags) validate(ctx context.Context, args []string) error {
	taskPaths, planPath := args[:len(args)-1], args[len(args)-1]
	plan, err := readPlan(ctx, planPath)
	if err != nil {
		return err
	}
	task, err := f.load(ctx, taskPaths)
	if err != nil {
		return err
	}
	var cost amount
	err = plan.Check(func(actions []string) (step int, err error) {
		cost.Rat, err = task.ValidateExact(ctx, actions)
		if fault, ok := errors.AsType[*strata.StepError](err); ok {
			return fault.Step, err
		}
		return -1, err
	})
	f.display.stop()
	if fault, ok := errors.AsType[*strata.StepError](err); ok {
		if f.json {
			if err := json.NewEncoder(stdout).Encode(verdict{Version: reportVersion, Step: new(fault.Step + 1), Reason: new(fault.Error())}); err != nil {
				return err
			}
		}
		return &exitError{exitRejected, plan.At(fault.Step, "invalid plan: "+fault.Error())}
	} else if err != nil {
		return err
	}
	if f.json {
		return json.NewEncoder(stdout).Encode(verdict{Version: reportVersion, Valid: true, Cost: &cost, ExactCost: cost.ratio()})
	}
	_, err = fmt.Fprintf(stdout, "valid plan: %s, cost %v\n", count(len(plan.Actions), "action"), cost)
	return err
}

func readPlan(ctx context.Context, path string) (*planfile.Plan, error) {
	file, err := source.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := file.ReadAll()
	if err != nil {
		return nil, err
	}
	if taskfile.Classify(text) != taskfile.Unknown {
		return nil, usageErrorf("%s is part of a task; the last argument must be the plan", file.Name)
	}
	return planfile.Read(file.Name, text)
}
