package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/atomicfile"
	"github.com/strata-planner/strata/internal/backend"
	"github.com/strata-planner/strata/internal/limits"
	"github.com/strata-planner/strata/internal/planfile"
)

type planFlags struct {
	commonFlags
	planFile, timeline  string
	json, showSteps     bool
	anytime             bool
	threads             int
	seed                uint64
	encoding            encodingFlag
	horizon, maxHorizon horizonFlag
	strategy            string
	schedule            string
	solver              string
	certificate         string
	optimal             string
}

func newPlanCommand() *cobra.Command {
	var f planFlags
	command := &cobra.Command{
		Use:   "plan TASK",
		Short: "Find a plan",
		Long: "Find a plan, check it, and print it on standard output.\n\n" + taskHelp +
			"\nAs in the competitions, a file name after a domain and a problem means --plan-file.",
		Example: `  strata plan domain.pddl problem.pddl
  strata plan problem.pddl --time-limit 5m --memory-limit 8G --plan-file problem.plan
  strata plan task.sas --encoding forall --max-horizon 20 --json`,
		Args: taskArgs(1, 3, "a SAS file, or a domain and a problem"),
		RunE: func(command *cobra.Command, args []string) error {
			if f.certificate != "" && f.optimal == "" && !command.Flags().Changed("encoding") {
				f.encoding.Encoding = encoder.Forall
			}
			return f.plan(command.Context(), args)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.planFile, "plan-file", "", "also write the plan to `FILE`")
	flags.BoolVar(&f.json, "json", false, "print one JSON object in place of the plan")
	flags.BoolVar(&f.showSteps, "show-steps", false, "mark the parallel steps with comments")
	flags.StringVar(&f.timeline, "timeline", "", "draw the parallel steps as SVG in `FILE`")
	flags.BoolVar(&f.anytime, "anytime", false, "keep finding cheaper plans; --plan-file F then writes F.1, F.2, ...")
	f.register(command)
	flags.IntVar(&f.threads, "threads", 1, "search on `N` threads")
	flags.Uint64Var(&f.seed, "seed", 0, "with one thread, the same seed `N` gives the same plan")
	flags.StringVar(&f.strategy, "strategy", "mixed", "`S` is whole (plan at once), goals (one by one) or mixed")
	f.encoding.register(command, encoder.Exists)
	f.horizon.register(command, "horizon", "try only this horizon")
	f.maxHorizon.register(command, "max-horizon", "try no horizon longer than this")
	flags.StringVar(&f.schedule, "schedule", "", "the order `S` of horizons: linear:1, geometric:1.41, bisect, list:2,5, A, B, C")
	flags.StringVar(&f.solver, "solver", "builtin", "`S` is builtin, cadical, ipasir:LIBRARY or exec:'COMMAND {cnf} {proof}'")
	flags.StringVar(&f.certificate, "certificate", "", "write a checked proof of the best bound to `FILE`; makes forall the default encoding")
	f.registerOptimal(command)
	complete(command, "strategy", "mixed", "whole", "goals")
	complete(command, "schedule", horizon.Builtin()...)
	complete(command, "solver", "builtin", "cadical", "ipasir:", "exec:")
	return command
}

func (f *planFlags) options() (options strata.Options, err error) {
	options = strata.Options{
		Encoding: f.encoding.Encoding, Strategy: strata.Strategy(f.strategy),
		Horizon: f.horizon.steps, MaxHorizon: f.maxHorizon.steps,
		Threads: f.threads, Seed: f.seed, Optimal: cert.Measure(f.optimal), Anytime: f.anytime,
		// The rest is for the task, learned clauses and garbage.
		MemoryBudget: int64(f.limits.Budget() / 2),
	}
	if f.threads < 1 {
		return options, fmt.Errorf("--threads must be at least 1, not %d", f.threads)
	}
	if f.schedule != "" {
		if options.Schedule, err = horizon.Parse(f.schedule); err != nil {
			return options, err
		}
	}
	if options.Certificate = f.certificate; f.certificate != "" {
		options.Prover, err = backend.ParseProver(f.solver)
	} else {
		options.NewSolver, err = backend.Parse(f.solver)
	}
	if err != nil {
		return options, err
	}
	return options, options.Check()
}

func (f *planFlags) plan(ctx context.Context, args []string) error {
	options, err := f.options()
	if errors.Is(err, errors.ErrUnsupported) {
		return err
	} else if err != nil {
		return &exitError{exitUsage, err}
	}
	if len(args) == 3 {
		if f.planFile != "" {
			return usageErrorf("expected a domain and a problem, got 3 arguments and --plan-file")
		}
		f.planFile, args = args[2], args[:2]
	}
	if err := f.checkTimelineFile(args); err != nil {
		return err
	}
	keeper, err := f.keepPlans(&options, args)
	if err != nil {
		return err
	}
	if err := checkPlanFile(f.planFile, args); err != nil {
		return err
	}
	if err := f.checkCertificateFile(args); err != nil {
		return err
	}
	interceptCrashes(f.json)
	f.display = startDisplay(f.quiet)
	options.Events = f.display.update
	result, err := limits.Run(ctx, f.limits, func(ctx context.Context) (strata.Result, error) {
		return f.search(ctx, args, options)
	})
	f.display.stop()
	f.reportOptimal(result, err)
	f.reportClaim(result, err)
	if keeper != nil {
		return keeper.conclude(result, err)
	}
	return f.conclude(result, err)
}

func (f *planFlags) search(ctx context.Context, args []string, options strata.Options) (result strata.Result, err error) {
	began := time.Now()
	task, err := f.load(ctx, args)
	read := strata.Stage{Name: "read", Time: time.Since(began)}
	if err == nil {
		result, err = task.Plan(f.announceDeadline(ctx, began), options)
	}
	result.Stages = append([]strata.Stage{read}, result.Stages...)
	return result, err
}

// conclude prints the outcome, and returns what decides the exit code.
func (f *planFlags) conclude(result strata.Result, err error) error {
	var output []byte
	var fileErr error
	switch {
	case err != nil:
	case result.Status == strata.Unsolvable:
		f.display.printf("%s", unsolvable(result))
		err = &exitError{code: exitUnsolvable}
	case result.Status == strata.NoPlanWithinHorizon:
		f.display.printf("no plan within %s", count(max(result.LowerHorizon-1, 0), "step"))
		err = &exitError{code: exitNoPlan}
	case result.Status == strata.Solved:
		f.display.printf("found a plan of %s in %s, cost %d, after %.3f s",
			count(len(result.Plan), "action"), count(len(result.Steps), "step"), result.Cost, time.Since(started).Seconds())
		output = f.format(result)
		if isFile(f.planFile) {
			fileErr = atomicfile.WriteBytes(f.planFile, output) // the plan is still printed
		}
		fileErr = errors.Join(fileErr, f.writeTimeline(result))
	default:
		return errors.New("the search ended without an answer")
	}
	if status, isOutcome := statuses[exitCode(err)]; isOutcome && f.json {
		output = newReport(status, result).line()
	}
	if len(output) > 0 {
		if _, err := stdout.Write(output); err != nil {
			return err
		}
	}
	return errors.Join(err, fileErr)
}

func (f *planFlags) format(result strata.Result) []byte {
	if !f.showSteps {
		return planfile.Format(result.Plan, result.Cost, result.UnitCost)
	}
	blocks := make([]string, len(result.Steps))
	for i, step := range result.Steps {
		blocks[i] = fmt.Sprintf("; step %d\n%s", i+1, strings.Join(step, "\n"))
	}
	return planfile.Format(blocks, result.Cost, result.UnitCost)
}
