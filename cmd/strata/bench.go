package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata/internal/bench/runner"
	"github.com/strata-planner/strata/internal/bench/slurm"
	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/bench/suite"
	"github.com/strata-planner/strata/internal/sys/limits"
)

type benchFlags struct {
	out                   string
	configs, peers, rerun []string
	limits                limits.Limits
	jobs, seeds           int
	horizons              []int
	sas, quiet            bool
	filter                suite.Filter

	slurm, detach bool
	partition     string
	sbatch        []string
	sbatchWords   []string
}

func benchCommands() []*cobra.Command {
	return []*cobra.Command{newBenchCommand(), newReportCommand(), newSuperviseCommand(), newWorkCommand()}
}

func newBenchCommand() *cobra.Command {
	f := benchFlags{limits: limits.Limits{Time: limits.Duration(time.Minute), Memory: 8 << 30}}
	command := &cobra.Command{
		Use:   "bench SUITE... --out DIR",
		Short: "Compare schedules, solvers and planners on a suite of tasks",
		Long: `Run each configuration on each task, check every plan, and write DIR/results.csv
and DIR/report.html. With no --config, compare the built-in schedules. The same
command resumes a benchmark that was stopped, and runs only what DIR lacks.

SUITE is a folder of tasks, a task file, or a table with the columns "domain"
and "problem", or "sas".

No shell runs a command, and each run starts in an empty directory. These are
replaced: {domain} {problem} {sas} {plan} {seed} {horizon} {time-limit} in
seconds, {memory-limit} in MB, and {cwd} for the current directory.

To rebuild or merge reports, see "strata report".`,
		Example: `  strata bench benchmarks/ --time-limit 10 --out schedules
  strata bench suite.tsv --config strata= --peer 'MpC=MpC {domain} {problem} -Q -o {plan}' --out peers
  strata bench benchmarks/ --horizons 2,5,10,20 --slurm --partition long --out formulas`,
		Args: someArgs("a folder of tasks, a task or a table"),
		RunE: func(command *cobra.Command, args []string) error {
			if err := f.check(command); err != nil {
				return err
			}
			return benchError(f.bench(command.Context(), args))
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVarP(&f.out, "out", "o", "", "keep the results in the folder `DIR`")
	flags.StringArrayVar(&f.configs, "config", nil, "run strata plan as `'NAME=FLAGS'`; may be repeated")
	flags.StringArrayVar(&f.peers, "peer", nil, "run another planner as `'NAME=COMMAND'`; may be repeated")
	flags.Var(&f.limits.Time, "time-limit", "wall-clock time for each run: 90, 90s, 5m")
	flags.Var(&f.limits.Memory, "memory-limit", "memory for each run: 4096, 4096M, 8G")
	flags.IntVarP(&f.jobs, "jobs", "j", 0, "use `N` cores (default 1); with --slurm, run at most N array elements at once")
	flags.IntVar(&f.seeds, "seeds", 1, "repeat each run with `N` seeds, from 0")
	flags.IntSliceVar(&f.horizons, "horizons", nil, "decide one formula for each horizon in `LIST`, such as 2,5,10")
	flags.BoolVar(&f.sas, "sas", false, "give Strata a table's SAS files in place of its PDDL")
	flags.StringArrayVar(&f.rerun, "rerun", nil, "discard the stored runs of the configuration `NAME` first")
	registerFilter(command, &f.filter)
	flags.BoolVar(&f.slurm, "slurm", false, "submit the runs to Slurm as a job array, and wait")
	flags.StringVar(&f.partition, "partition", "", "submit to the partition `NAME`")
	flags.StringArrayVar(&f.sbatch, "sbatch", nil, "pass `OPTIONS` on to sbatch, as in --sbatch '--qos=short --exclusive'")
	flags.BoolVar(&f.detach, "detach", false, "submit and do not wait; the same command collects later")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print no progress")
	return command
}

func someArgs(expected string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return fmt.Errorf("expected %s", expected)
		}
		return nil
	}
}

func (f *benchFlags) check(command *cobra.Command) error {
	switch {
	case f.out == "":
		return usageErrorf("name a folder for the results with --out")
	case f.limits.Time <= 0:
		return usageErrorf("--time-limit must be above 0")
	case f.jobs < 1 && command.Flags().Changed("jobs"):
		return usageErrorf("--jobs must be at least 1")
	case f.seeds < 1 || f.seeds > mostSeeds:
		return usageErrorf("--seeds must be from 1 to %d", mostSeeds)
	case len(f.horizons) > 0 && slices.Min(f.horizons) < 0:
		return usageErrorf("--horizons must not be negative")
	case !f.slurm && (f.detach || f.partition != "" || len(f.sbatch) > 0):
		return usageErrorf("--detach, --partition and --sbatch need --slurm")
	}
	slices.Sort(f.horizons)
	f.horizons = slices.Compact(f.horizons)
	return f.readSbatchWords()
}

const mostSeeds = 10000

// benchError gives wrong usage its exit code.
func benchError(err error) error {
	if is[*store.ConflictError](err) || is[*runner.UsageError](err) || is[*slurm.Error](err) {
		return &exitError{exitUsage, err}
	}
	return err
}

func (f *benchFlags) bench(ctx context.Context, paths []string) error {
	r, err := f.newRunner()
	if err != nil {
		return err
	}
	configs, err := f.readConfigs(ctx, r)
	if err != nil {
		return err
	}
	tasks, err := f.readTasks(ctx, paths)
	if err != nil {
		return err
	}
	unlock, err := r.Folder.Lock()
	if err != nil {
		return err
	}
	defer unlock()
	queued, err := f.queuedJobs(ctx, r.Folder, configs)
	if err != nil {
		return err
	}
	commandLine := append([]string{"strata"}, os.Args[1:]...)
	experiment := store.Experiment{Limits: r.Limits, Configs: configs, Tasks: tasks, Commands: [][]string{commandLine}}
	if tasks, err = r.Folder.Extend(experiment, f.rerun); err != nil {
		return err
	}
	jobs := runner.Jobs(configs, tasks, f.seeds, f.horizons)
	missing := runner.Missing(jobs, r.Folder)
	progress := newBenchProgress(len(jobs), len(jobs)-len(missing), f.quiet)
	if f.slurm {
		err = f.runOnSlurm(ctx, r, missing, queued, progress)
	} else {
		err = r.Run(ctx, missing, cmp.Or(f.jobs, 1), progress.finished)
	}
	progress.clear()
	if ctx.Err() != nil {
		progress.note("The finished runs are stored. " + f.sameCommand() + " resumes.")
	}
	if err != nil {
		return err
	}
	return f.conclude(r.Folder, len(runner.Missing(missing, r.Folder)))
}

// sameCommand names the command that goes on from here. With --rerun it would
// discard the new runs too.
func (f *benchFlags) sameCommand() string {
	if len(f.rerun) > 0 {
		return "The same command without --rerun"
	}
	return "The same command"
}

// conclude reports, unless runs were left to the cluster.
func (f *benchFlags) conclude(folder store.Folder, missing int) error {
	if missing > 0 && f.detach {
		return nil
	}
	results, err := folder.Read()
	if err != nil {
		return err
	}
	if err := publish(results, store.Folder(f.out)); err != nil || missing == 0 {
		return err
	}
	return &exitError{exitInterrupted, fmt.Errorf("the cluster lost %s; its logs are in %s. %s submits what is missing",
		count(missing, "run"), store.Folder(f.out).Path("slurm"), f.sameCommand())}
}

func (f *benchFlags) readTasks(ctx context.Context, paths []string) ([]suite.Task, error) {
	tasks, err := suite.Load(ctx, paths)
	if err != nil {
		return nil, err
	}
	if f.sas {
		if tasks = slices.DeleteFunc(tasks, func(t suite.Task) bool { return t.SASFile == "" }); len(tasks) == 0 {
			return nil, usageErrorf(`--sas needs a table with files in its column "sas"`)
		}
	}
	return applyFilter(f.filter, tasks)
}
