// Package slurm carries out a benchmark's runs as a job array. The nodes write
// to the same result folder as a local benchmark would.
//
// Nothing remembers what Slurm accepted. A batch is stored under a new name
// before it is submitted under that name, and the queue says what is left of
// it. So a kill at any moment loses no run and submits none twice.
package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/strata-planner/strata/internal/bench/runner"
	"github.com/strata-planner/strata/internal/bench/store"
)

// batchFolder holds the batches and their logs, within a result folder.
const batchFolder = "slurm"

// A batch is the work of one job array.
type batch struct {
	Format int           `json:"format"`
	Runner runner.Runner `json:"runner"`
	// Elements holds the jobs of each element of the array.
	Elements [][]runner.Job `json:"elements"`
	// Clusters lists where it may have gone, as sbatch takes them. It is empty for the local one.
	Clusters string `json:"clusters,omitempty"`
}

func batchFile(name string) string { return path.Join(batchFolder, name+".json") }

// Options say how to submit.
type Options struct {
	// Worker is the command line of a program that calls [Work] with two more
	// arguments: the folder and the batch's name.
	Worker []string
	// Sbatch holds more arguments for sbatch, which override the ones chosen here.
	Sbatch []string
	// AtOnce limits the elements that run at one time. Zero is no limit.
	AtOnce int
}

// A Submission is a job array that Slurm accepted.
type Submission struct {
	// Cluster is empty for the local one.
	ID, Cluster string
	Elements    int
}

// Submit submits jobs, of which there is at least one.
func Submit(ctx context.Context, r *runner.Runner, jobs []runner.Job, options Options) (Submission, error) {
	clusters := cmp.Or(valueOf(options.Sbatch, "--clusters", "-M"), os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS"))
	first, _, _ := strings.Cut(clusters, ",")
	if first == "all" { // scontrol takes only one
		first = ""
	}
	settings, err := call(ctx, "", "scontrol", onClusters(first, "show", "config")...)
	if err != nil {
		return Submission{}, err
	}
	c := readCluster(settings)
	if c.arraySize < 1 {
		return Submission{}, &Error{"this cluster allows no job arrays"}
	}
	name := fmt.Sprintf("strata-%012x", rand.Uint64()>>16)
	b := batch{Format: store.Format, Runner: *r, Elements: pack(jobs, c.arraySize), Clusters: clusters}
	if err := r.Folder.WriteJSON(batchFile(name), b); err != nil {
		return Submission{}, err
	}
	script := "#!/bin/sh\nexec " + store.ShellLine(slices.Concat(options.Worker, []string{string(r.Folder), name})) + "\n"
	printed, err := call(ctx, script, "sbatch", b.arguments(name, c, options)...)
	id, chosen, _ := strings.Cut(strings.TrimSpace(printed), ";")
	if err == nil && chosen != "" && chosen != b.Clusters {
		b.Clusters = chosen
		err = r.Folder.WriteJSON(batchFile(name), b)
	}
	return Submission{ID: id, Cluster: chosen, Elements: len(b.Elements)}, err
}

// valueOf returns the last value that some arguments give an option. As with getopt, a long
// name may be cut short, but here by one letter only, since others begin alike.
func valueOf(arguments []string, long, short string) (value string) {
	for i, argument := range arguments {
		name, joined, isJoined := strings.Cut(argument, "=")
		switch rest, isShort := strings.CutPrefix(argument, short); {
		case isShort && rest != "":
			value = rest
		case name != long && name != long[:len(long)-1] && !isShort:
		case isJoined:
			value = joined
		case i+1 < len(arguments):
			value = arguments[i+1]
		}
	}
	return value
}

// pack deals jobs into at most size elements. A task's runs stay together, so
// that the configurations meet on the same node.
func pack(jobs []runner.Job, size int) [][]runner.Job {
	var elements [][]runner.Job
	task := -1
	for i, job := range jobs {
		if i == 0 || job.Task.Name() != jobs[i-1].Task.Name() {
			if task++; task < size {
				elements = append(elements, nil)
			}
		}
		job.Task.Columns = nil
		elements[task%size] = append(elements[task%size], job)
	}
	return elements
}

func (b *batch) arguments(name string, c cluster, options Options) []string {
	// These leave room to start a run and to check its plan.
	const slack, slackMegabytes = 30 * time.Second, 512
	runs, cores := 0, 1
	for _, jobs := range b.Elements {
		runs = max(runs, len(jobs))
		for _, job := range jobs {
			cores = max(cores, job.Config.Threads())
		}
	}
	limits := b.Runner.Limits
	minutes := math.Ceil(float64(runs)*(limits.Time()+slack).Minutes()) + 1
	array := fmt.Sprintf("--array=0-%d", len(b.Elements)-1)
	if options.AtOnce > 0 {
		array += "%" + strconv.Itoa(options.AtOnce)
	}
	logs := strings.ReplaceAll(b.Runner.Folder.Path(path.Join(batchFolder, name)), "%", "%%") + "-%a.log"
	arguments := []string{
		"--ntasks=1", "--cpus-per-task=" + strconv.Itoa(cores), fmt.Sprintf("--time=%.0f", minutes),
		"--output=" + logs, "--open-mode=append",
	}
	ownMemory := slices.ContainsFunc(options.Sbatch, func(argument string) bool {
		name, _, _ := strings.Cut(argument, "=")
		return name == "--mem" || strings.HasPrefix(name, "--mem-p") // --mem-per-cpu and --mem-per-gpu
	})
	if c.allotsMemory && limits.MemoryBytes > 0 && !ownMemory {
		arguments = append(arguments, fmt.Sprintf("--mem=%dM", limits.MemoryBytes>>20+slackMegabytes))
	}
	return slices.Concat(arguments, options.Sbatch, []string{"--parsable", "--job-name=" + name, array})
}

// Work carries out this node's element of a batch. If Slurm starts an element
// again, it goes on with the runs that are missing.
func Work(ctx context.Context, folder store.Folder, name string, finished func(store.Run)) error {
	var b batch
	if err := folder.ReadJSON(batchFile(name), &b); err != nil {
		return err
	}
	element, err := strconv.Atoi(os.Getenv("SLURM_ARRAY_TASK_ID"))
	if err != nil || element < 0 || element >= len(b.Elements) {
		return errors.New("SLURM_ARRAY_TASK_ID names no element of the batch")
	}
	return b.Runner.Run(ctx, runner.Missing(b.Elements[element], folder), 1, finished)
}
