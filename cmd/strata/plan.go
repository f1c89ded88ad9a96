package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/portfolio"
	"github.com/strata-planner/strata/internal/solver/backend"
	"github.com/strata-planner/strata/internal/sys/limits"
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
		RunE: func(command *cobra.Command, args []string) error { return f.plan(command.Context(), args) },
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
	flags.StringVar(&f.strategy, "strategy", "portfolio", "`S` is portfolio (all), greedy, or SAT alone: whole, goals or mixed")
	f.encoding.register(command, encoder.Default, " (default exists; forall for a certificate)")
	flags.Var(&f.horizon, "horizon", "try only this horizon")
	flags.Var(&f.maxHorizon, "max-horizon", "try no horizon longer than this")
	flags.StringVar(&f.schedule, "schedule", "", "the order `S` of horizons: linear:1, geometric:1.41, bisect, list:2,5, A, B, C")
	flags.StringVar(&f.solver, "solver", "builtin", "`S` is builtin, cadical, ipasir:LIBRARY or exec:'COMMAND {cnf} {proof}'")
	flags.StringVar(&f.certificate, "certificate", "", "write a checked proof of the best bound to `FILE`")
	flags.StringVar(&f.optimal, "optimal", "", "find a plan with the least `M` (steps, actions or cost), and prove it")
	complete(command, "optimal", "steps", "actions", "cost")
	complete(command, "strategy", portfolio.StrategyNames...)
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
	if f.certificate == "-" || f.timeline == "-" {
		return options, errors.New("a certificate or timeline needs a file: standard output is for the plan")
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
	if err := checkPlanOutputs(f.outputs(), args); err != nil {
		return err
	}
	if f.json {
		interceptCrashes(jsonEnding)
	}
	// The deadline outlasts the search, so that it also ends a wait for a pipe.
	ctx, cancel := f.limits.WithDeadline(ctx)
	defer cancel()
	f.display = startDisplay(f.quiet)
	options.Events = f.display.update
	conclude := f.conclude
	if f.anytime || f.optimal != "" {
		keeper := &keeper{flags: f}
		options.Plans = func(result strata.Result) { keeper.keep(ctx, result) }
		conclude = keeper.conclude
	}
	result, err := limits.Run(ctx, f.limits, func(ctx context.Context) (strata.Result, error) {
		return f.search(ctx, args, options)
	})
	f.display.stop()
	return conclude(ctx, result, err)
}

// outputs lists the files that the run may write or replace.
func (f *planFlags) outputs() (outputs []planOutput) {
	plans := []string{f.planFile}
	if f.anytime && isFile(f.planFile) {
		plans = append(laterPlanFiles(f.planFile), numbered(f.planFile, 1))
	}
	for _, path := range plans {
		outputs = append(outputs, planOutput{"plan", path})
	}
	return append(outputs, planOutput{"certificate", f.certificate}, planOutput{"timeline", f.timeline})
}

func (f *planFlags) search(ctx context.Context, args []string, options strata.Options) (result strata.Result, err error) {
	began := time.Now()
	task, err := f.load(ctx, args)
	read := strata.Stage{Name: "read", Time: time.Since(began)}
	if err == nil {
		result, err = task.Plan(ctx, options)
	}
	result.Stages = append([]strata.Stage{read}, result.Stages...)
	return result, err
}
