package runner

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/strata-planner/strata/internal/bench/process"
	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/sys/atomicfile"
)

// grace is the time past the limit in which Strata may still say where its
// effort went. What it finds in that time does not count.
const grace = 2 * time.Second

// Exit codes, of Fast Downward's convention and of the shell's.
const (
	exitUnsupported = 34
	exitUsage       = 36
	exitInterrupted = 130
	exitTerminated  = 143
)

// An answer is what "strata plan --json" prints.
type answer struct {
	Plan     []string
	Cost     *float64
	Steps    *int
	Optimal  string
	Stages   []store.Stage
	Horizons []store.Effort
}

// An attempt is a finished process, and what it left behind.
type attempt struct {
	job     Job
	scratch process.Scratch
	usage   process.Usage
	answer  answer
}

func (a *attempt) planFile() string { return filepath.Join(a.scratch.Work(), "plan") }

// execute runs a job. A planner's failure is a result; an error means that
// there is none.
func (r *Runner) execute(ctx context.Context, job Job) (store.Run, error) {
	run := store.Run{Key: job.Key()}
	if job.inputs() == nil {
		run.Status, run.Message = store.Unsupported, "the task does not come in the format that this planner reads"
		return run, nil
	}
	scratch, err := newScratch()
	if err != nil {
		return run, err
	}
	defer atomicfile.Discard(scratch)
	absolute, err := filepath.Abs(scratch)
	if err != nil {
		return run, err
	}
	a := &attempt{job: job, scratch: process.Scratch(absolute)}
	run.Command = r.commandLine(job, a.planFile())
	command := process.Command{Args: run.Command, Scratch: a.scratch, Time: r.Limits.Time(), MemoryBytes: r.Limits.MemoryBytes}
	if !job.Config.Peer {
		command.Time = max(command.Time, command.Time+grace) // the sum may overflow
	}
	if a.usage, err = process.Run(ctx, r.Supervisor, command); err != nil {
		if unstarted, ok := errors.AsType[*process.StartError](err); ok {
			err = cmp.Or(checkRoom(scratch), error(&UsageError{job.Config.Name, unstarted.Error()}))
		}
		return run, err
	}
	if err := awaitShutdown(ctx, a.usage.ExitCode); err != nil {
		return run, err
	}
	if !job.Config.Peer {
		if text, err := os.ReadFile(a.scratch.Stdout()); err == nil {
			_ = json.Unmarshal(text, &a.answer) // a run that was killed prints nothing
		}
	}
	run.Started, run.ExitCode, run.PeakBytes = a.usage.Started.UTC(), a.usage.ExitCode, a.usage.PeakBytes
	run.WallSeconds, run.CPUSeconds = a.usage.Wall.Seconds(), a.usage.CPU.Seconds()
	run.Stages, run.Horizons = a.answer.Stages, a.answer.Horizons
	if run.Status = a.statusWithoutPlan(r.Limits); run.Status == store.Failed || run.Status == store.Unsupported {
		run.Message = strings.TrimSpace(fmt.Sprintf("exit code %d\n%s", run.ExitCode, a.lastWords()))
	}
	if err := r.checkPlans(ctx, a, &run); err != nil {
		return run, err
	}
	if run.Status == store.Failed || run.Status == store.Invalid || run.Status == store.GaveUp {
		return run, checkRoom(scratch)
	}
	return run, nil
}

// awaitShutdown keeps a pre-empted run from being stored as a crash: a cluster
// signals all of a job's processes, and the planner may be the first to go.
func awaitShutdown(ctx context.Context, exitCode int) error {
	if exitCode == exitInterrupted || exitCode == exitTerminated {
		select {
		case <-ctx.Done():
		case <-time.After(time.Second):
		}
	}
	return ctx.Err()
}

func (a *attempt) exceeded(limits store.Limits) (store.Status, bool) {
	switch {
	case limits.MemoryBytes > 0 && a.usage.PeakBytes > limits.MemoryBytes:
		return store.OutOfMemory, true
	case a.usage.KilledAt == process.TimeLimit || a.usage.Wall > limits.Time():
		return store.Timeout, true
	}
	return "", false
}

// lacksProof reports whether Strata was asked for a proved optimum, and has none.
func (a *attempt) lacksProof() bool {
	_, optimal := a.job.Config.Flag("--optimal")
	_, anytime := a.job.Config.Flag("--anytime")
	return !a.job.Config.Peer && optimal && !anytime && a.answer.Optimal == ""
}

// statusWithoutPlan reads the exit code as Fast Downward's.
func (a *attempt) statusWithoutPlan(limits store.Limits) store.Status {
	if status, ok := a.exceeded(limits); ok {
		return status
	}
	switch a.usage.ExitCode {
	case 0:
		if a.job.Config.Peer {
			return store.GaveUp
		}
		if a.lacksProof() {
			return store.Timeout // it stopped early, to certify its bound
		}
	case 10, 11:
		return store.Unsolvable
	case 12:
		if a.job.Config.Peer && a.job.Horizon == store.AnyHorizon {
			return store.GaveUp
		}
		return store.Refuted
	case 20, 22:
		return store.OutOfMemory
	case 21, 23, 24:
		return store.Timeout
	case exitUnsupported:
		return store.Unsupported
	}
	return store.Failed
}

// lastWords returns the end of the planner's standard error, or else of its output.
func (a *attempt) lastWords() string {
	const most = 600
	for _, name := range []string{a.scratch.Stderr(), a.scratch.Stdout()} {
		file, err := os.Open(name)
		if err != nil {
			continue
		}
		_, tooShort := file.Seek(-most, io.SeekEnd)
		text, _ := io.ReadAll(file)
		_ = file.Close()
		lines := strings.Split(strings.TrimSpace(string(text)), "\n")
		if tooShort == nil && len(lines) > 1 {
			lines = lines[1:] // it starts in the middle
		}
		for i := range lines {
			lines[i] = source.Printable(lines[i])
		}
		if words := strings.Join(lines, "\n"); words != "" {
			return words
		}
	}
	return ""
}
