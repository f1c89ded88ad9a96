package main

// This file holds what --optimal adds to the plan command.

import (
	"github.com/spf13/cobra"

	"github.com/strata-planner/strata"
)

func (f *planFlags) registerOptimal(command *cobra.Command) {
	command.Flags().StringVar(&f.optimal, "optimal", "", "find a plan with the least `M` (steps, actions or cost), and prove it")
	complete(command, "optimal", "steps", "actions", "cost")
}

// reportOptimal says how far the proof came.
func (f *planFlags) reportOptimal(result strata.Result, err error) {
	switch _, isOutcome := statuses[exitCode(err)]; {
	case f.optimal == "" || !isOutcome || f.anytime || result.Status == strata.Unsolvable:
	case result.Optimal != "":
		f.display.printf("proved optimal in %s: %d", result.Optimal, result.LowerBound)
	default:
		f.display.printf("no plan was proved optimal in %s; the lower bound is %d", f.optimal, result.LowerBound)
	}
}

func unsolvable(result strata.Result) string {
	if result.Reason == "" {
		return "the task is unsolvable"
	}
	return "the task is unsolvable: " + result.Reason
}
