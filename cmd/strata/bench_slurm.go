package main

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata/internal/bench/runner"
	"github.com/strata-planner/strata/internal/bench/slurm"
	"github.com/strata-planner/strata/internal/bench/store"
)

const workCommand = "bench-work"

func newWorkCommand() *cobra.Command {
	return &cobra.Command{
		Use: workCommand + " DIR BATCH", Short: "Carry out one element of a job array", Hidden: true, Args: cobra.ExactArgs(2),
		RunE: func(command *cobra.Command, args []string) error {
			log := func(run store.Run) { command.PrintErrln(describeRun(run)) }
			return benchError(slurm.Work(command.Context(), store.Folder(args[0]), args[1], log))
		},
	}
}

// readSbatchWords gathers what the flags pass on to sbatch.
func (f *benchFlags) readSbatchWords() error {
	if f.partition != "" {
		f.sbatchWords = []string{"--partition=" + f.partition}
	}
	for _, line := range f.sbatch {
		words, err := runner.SplitWords(line)
		if err != nil {
			return usageErrorf("--sbatch %q: close each quote, and put quotes around words with ( ) ; & | < >", line)
		}
		f.sbatchWords = append(f.sbatchWords, words...)
	}
	return nil
}

// queuedJobs returns the runs that the cluster still has, and refuses a
// command that would get in their way.
func (f *benchFlags) queuedJobs(ctx context.Context, folder store.Folder, configs []store.Config) (map[store.Key]bool, error) {
	jobs, err := slurm.Queued(ctx, folder)
	if err != nil {
		return nil, err
	}
	if len(jobs) > 0 && !f.slurm {
		return nil, usageErrorf("Slurm still has runs for %s; add --slurm to wait for them, or end them with scancel", f.out)
	}
	changed := func(queued store.Config) bool {
		return slices.Contains(f.rerun, queued.Name) ||
			slices.ContainsFunc(configs, func(c store.Config) bool { return c.Name == queued.Name && c.String() != queued.String() })
	}
	queued := map[store.Key]bool{}
	for _, job := range jobs {
		if changed(job.Config) {
			return nil, usageErrorf("Slurm still has earlier runs of %q; end them with scancel first", job.Config.Name)
		}
		queued[job.Key()] = true
	}
	return queued, nil
}

// runOnSlurm submits the missing runs that are not queued, and waits for all.
func (f *benchFlags) runOnSlurm(ctx context.Context, r *runner.Runner, missing []runner.Job, queued map[store.Key]bool, progress *benchProgress) error {
	options := slurm.Options{Worker: []string{r.Strata, workCommand}, Sbatch: f.sbatchWords, AtOnce: f.jobs}
	if fresh := slices.DeleteFunc(slices.Clone(missing), func(job runner.Job) bool { return queued[job.Key()] }); len(fresh) > 0 {
		submitted, err := slurm.Submit(ctx, r, fresh, options)
		if err != nil {
			return err
		}
		progress.note("Submitted " + count(len(fresh), "run") + " as job " + strings.TrimSuffix(submitted.ID+" on "+submitted.Cluster, " on ") + ", an array of " + count(submitted.Elements, "element") + ".")
	}
	if f.detach {
		if len(missing) > 0 {
			progress.note("Slurm has " + count(len(missing), "run") + " to do. " + f.sameCommand() + " collects the results.")
		}
		return nil
	}
	return slurm.Wait(ctx, r.Folder, func() {
		before := len(missing)
		if missing = runner.Missing(missing, r.Folder); len(missing) < before {
			progress.advance(before-len(missing), "on Slurm")
		}
	})
}
