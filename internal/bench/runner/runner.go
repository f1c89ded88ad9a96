// Package runner carries out a benchmark's runs, checks their plans and stores
// their results.
package runner

import (
	"context"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/bench/suite"
)

// A Job is a run that is yet to happen.
type Job struct {
	Config  store.Config `json:"config"`
	Task    suite.Task   `json:"task"`
	Seed    int          `json:"seed"`
	Horizon int          `json:"horizon"`
}

// Key returns the key of the job's result.
func (j Job) Key() store.Key {
	return store.Key{Config: j.Config.Name, Task: j.Task.Name(), Seed: j.Seed, Horizon: j.Horizon}
}

// Jobs lists each configuration on each task, with each seed from 0 and each
// of the horizons, if any. The configurations take turns on a task, and take
// turns at going first, so that noise and cold caches fall on all alike.
func Jobs(configs []store.Config, tasks []suite.Task, seeds int, horizons []int) (jobs []Job) {
	if len(horizons) == 0 {
		horizons = []int{store.AnyHorizon}
	}
	round := 0
	for _, task := range tasks {
		for _, horizon := range horizons {
			for seed := range seeds {
				for turn := range configs {
					jobs = append(jobs, Job{configs[(round+turn)%len(configs)], task, seed, horizon})
				}
				round++
			}
		}
	}
	return jobs
}

// Missing returns the jobs whose results the folder lacks.
func Missing(jobs []Job, folder store.Folder) (missing []Job) {
	for _, job := range jobs {
		if !folder.Has(job.Key()) {
			missing = append(missing, job)
		}
	}
	return missing
}

// A Runner holds what all runs of a benchmark share. Its paths are absolute,
// so that it can be sent to another machine.
type Runner struct {
	Folder store.Folder `json:"folder"`
	Limits store.Limits `json:"limits"`
	// Strata is the program that plans for the configurations that are not peers.
	Strata        string `json:"strata"`
	StrataVersion string `json:"strata_version"`
	// Programs holds each peer's program, by the peer's name.
	Programs map[string]string `json:"programs"`
	// Supervisor is the command line of a program that calls process.Supervise.
	Supervisor []string `json:"supervisor"`
	// Directory is what {cwd} stands for.
	Directory string `json:"directory"`
}

// Run carries out the jobs in order on the given number of cores, and stores
// each result as it comes. It calls finished once a result, never concurrently.
func (r *Runner) Run(ctx context.Context, jobs []Job, cores int, finished func(store.Run)) error {
	machine, sums := thisMachine(), checksums{}
	group, running := errgroup.WithContext(ctx)
	free := semaphore.NewWeighted(int64(cores))
	var reporting sync.Mutex
	for _, job := range jobs {
		need := int64(min(job.Config.Threads(), cores))
		if free.Acquire(running, need) != nil {
			break
		}
		version := r.version(job.Config, sums)
		group.Go(func() error {
			run, err := r.execute(running, job)
			if err != nil {
				return err
			}
			run.Machine, run.Version = machine, version
			if err := r.Folder.Save(run); err != nil {
				return err
			}
			reporting.Lock()
			defer reporting.Unlock()
			finished(run)
			free.Release(need) // after a failure the cores stay taken, so that nothing more starts
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
