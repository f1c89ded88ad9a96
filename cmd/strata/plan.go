package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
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
	anytime, jsonLines  bool
	threads             int
	seed                uint64
	encoding            encodingFlag
	horizon, maxHorizon horizonFlag
	strategy            string
	schedule            string
	solver              string
	certificate         string
	optimal             string
	repair              string
	plans               int
	// list is set by a search that a limit may have abandoned.
	list atomic.Pointer[planList]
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
			if command.Flags().Changed("plans") && f.plans < 1 {
				return usageErrorf("--plans must be at least 1, not %d", f.plans)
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
	flags.BoolVar(&f.jsonLines, "json-lines", false, "as --json, after one more line for each plan of --anytime")
	flags.IntVar(&f.plans, "plans", 0, "find up to `K` different plans; --plan-file F then writes F.1, F.2, ...")
	flags.StringVar(&f.repair, "repair", "", "keep as much as is easy of the plan in `FILE`")
	f.register(command)
	registerSearchFlags(command, &f.threads, &f.seed)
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

func registerSearchFlags(command *cobra.Command, threads *int, seed *uint64) {
	command.Flags().IntVar(threads, "threads", 1, "search on `N` threads")
	command.Flags().Uint64Var(seed, "seed", 0, "with one thread, the same seed `N` gives the same plan")
}

func checkThreads(threads int) error {
	if threads < 1 {
		return fmt.Errorf("--threads must be at least 1, not %d", threads)
	}
	return nil
}

// searchBudget leaves the rest of the memory for the task, learned clauses and garbage.
func searchBudget(l limits.Limits) int64 { return int64(l.Budget() / 2) }

func (f *planFlags) options() (options strata.Options, err error) {
	options = strata.Options{
		Encoding: f.encoding.Encoding, Strategy: strata.Strategy(f.strategy),
		Horizon: f.horizon.steps, MaxHorizon: f.maxHorizon.steps,
		Threads: f.threads, Seed: f.seed, Optimal: cert.Measure(f.optimal), Anytime: f.anytime,
		MemoryBudget: searchBudget(f.limits),
	}
	if err := cmp.Or(checkThreads(f.threads), f.checkPlansAndRepair()); err != nil {
		return options, err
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

func (f *planFlags) checkPlansAndRepair() error {
	proves := f.certificate != "" || f.optimal == string(cert.Steps)
	shapesSearch := f.horizon.steps != nil || f.maxHorizon.steps != nil || f.schedule != "" || f.solver != "builtin" ||
		f.encoding.Encoding == encoder.Reference || !strings.EqualFold(f.strategy, string(strata.Portfolio))
	switch {
	case f.plans > 0 && (proves || f.anytime || f.repair != ""):
		return errors.New("--plans does not go with --anytime, --repair, --certificate or --optimal steps")
	case f.repair != "" && (proves || shapesSearch):
		return errors.New("--repair takes no strategy, horizon, schedule, other solver, reference encoding, certificate or --optimal steps")
	}
	return nil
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
	if err := cmp.Or(checkStdin(append(slices.Clip(args), f.repair)...), checkPlanOutputs(f.outputs(), args)); err != nil {
		return err
	}
	if f.json = f.json || f.jsonLines; f.json {
		interceptCrashes(jsonEnding)
	}
	// The deadline outlasts the search, so that it also ends a wait for a pipe.
	ctx, cancel := f.limits.WithDeadline(ctx)
	defer cancel()
	f.display = startDisplay(f.quiet)
	options.Events = f.display.update
	conclude := f.conclude
	if f.anytime || f.optimal != "" && f.plans == 0 {
		keeper := &keeper{flags: f}
		ctx, keeper.stop = context.WithCancel(ctx)
		defer keeper.stop()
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
	if (f.anytime || f.plans > 0) && isFile(f.planFile) {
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
	switch {
	case err != nil:
	case f.plans > 0:
		result, err = f.searchSeveral(ctx, task, options)
	case f.repair != "":
		result, err = f.searchFromPlan(ctx, task, options)
	default:
		result, err = task.Plan(ctx, options)
	}
	result.Stages = append([]strata.Stage{read}, result.Stages...)
	return result, err
}

func (f *planFlags) searchFromPlan(ctx context.Context, task *strata.Task, options strata.Options) (strata.Result, error) {
	old, err := readPlan(ctx, f.repair)
	if err != nil {
		return strata.Result{}, err
	}
	replanner := strata.NewReplanner(task)
	replanner.Keep(old.Actions)
	return replanner.Plan(ctx, options)
}
