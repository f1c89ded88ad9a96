package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/strata-planner/strata/internal/bench/runner"
	"github.com/strata-planner/strata/internal/bench/store"
)

// An Error says that one of Slurm's commands is missing or refused.
type Error struct{ message string }

func (e *Error) Error() string { return e.message }

func call(ctx context.Context, input, program string, arguments ...string) (string, error) {
	command := exec.CommandContext(ctx, program, arguments...)
	command.Stdin = strings.NewReader(input)
	for _, setting := range os.Environ() {
		// A user's defaults could hide jobs.
		if !strings.HasPrefix(setting, "SQUEUE_") && (program != "squeue" || !strings.HasPrefix(setting, "SLURM_CLUSTERS=")) {
			command.Env = append(command.Env, setting)
		}
	}
	printed, err := command.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return "", &Error{fmt.Sprintf("%s failed: %s", program, strings.TrimSpace(string(exit.Stderr)))}
	} else if err != nil {
		return "", &Error{fmt.Sprintf("cannot reach Slurm: %v", err)}
	}
	return string(printed), nil
}

// A cluster is what matters here of Slurm's configuration.
type cluster struct {
	arraySize int
	// allotsMemory says that jobs must ask for their memory.
	allotsMemory bool
}

// readCluster reads what "scontrol show config" prints.
func readCluster(settings string) cluster {
	c := cluster{arraySize: -1}
	limits := regexp.MustCompile(`(?im)(?:^MaxArraySize|\bmax_array_tasks)\s*=\s*(\d+)`)
	for _, match := range limits.FindAllStringSubmatch(settings, -1) {
		if size, err := strconv.Atoi(match[1]); err == nil && (c.arraySize < 0 || size < c.arraySize) {
			c.arraySize = size
		}
	}
	c.allotsMemory = regexp.MustCompile(`(?im)^SelectTypeParameters\s*=.*MEMORY`).MatchString(settings)
	return c
}

// Queued returns the jobs of the folder's array elements that still wait or
// run. To learn what is lost, call it first and look at the results after.
func Queued(ctx context.Context, folder store.Folder) (jobs []runner.Job, err error) {
	elements, err := queuedElements(ctx, folder)
	if err != nil {
		return nil, err
	}
	for name, indices := range elements {
		var b batch
		if err := folder.ReadJSON(batchFile(name), &b); err != nil {
			return nil, err
		}
		for _, index := range indices {
			if index < len(b.Elements) {
				jobs = append(jobs, b.Elements[index]...)
			}
		}
	}
	return jobs, nil
}

// onClusters starts the arguments of a command with some clusters, unless those are empty.
func onClusters(clusters string, arguments ...string) []string {
	if clusters == "" {
		return arguments
	}
	return append([]string{"--clusters=" + clusters}, arguments...)
}

func queuedElements(ctx context.Context, folder store.Folder) (map[string][]int, error) {
	if _, err := exec.LookPath("squeue"); err != nil {
		return nil, nil // the folder was never on a cluster, or has left it
	}
	entries, _ := os.ReadDir(folder.Path(batchFolder))
	names := map[string][]string{} // by their clusters
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), ".json"); ok && !strings.HasPrefix(name, ".") {
			var b struct{ Clusters string } // all that matters of it here
			if err := folder.ReadJSON(batchFile(name), &b); err != nil {
				return nil, err
			}
			names[b.Clusters] = append(names[b.Clusters], name)
		}
	}
	elements := map[string][]int{}
	for clusters, names := range names {
		printed, err := call(ctx, "", "squeue", onClusters(clusters, "--all", "--array", "--noheader", "--format=%j %K", "--name="+strings.Join(names, ","))...)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(printed) {
			name, number, _ := strings.Cut(strings.TrimSpace(line), " ")
			if index, err := strconv.ParseUint(number, 10, 31); err == nil && slices.Contains(names, name) {
				elements[name] = append(elements[name], int(index))
			}
		}
	}
	return elements, nil
}

// Wait returns once none of the folder's batches is in the queue. It calls
// looked after each look at the queue; these get rarer as time passes.
func Wait(ctx context.Context, folder store.Folder, looked func()) error {
	const patience = 5 // a busy controller sometimes fails to answer
	started, failures := time.Now(), 0
	for {
		elements, err := queuedElements(ctx, folder)
		if failures++; err == nil {
			failures = 0
		}
		looked()
		if failures == patience || err == nil && len(elements) == 0 {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(min(max(time.Since(started)/10, time.Second), 30*time.Second)):
		}
	}
}
