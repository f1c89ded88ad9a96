package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/internal/input/source"
)

// A candidate is a plan that is yet to be checked.
type candidate struct {
	text []byte
	// found is the time from the start of the run.
	found time.Duration
	// number counts an anytime planner's plans from 1, and is 0 for a lone plan.
	number int
}

// candidates returns the attempt's plans in the order in which it found them.
func (a *attempt) candidates() (found []candidate) {
	read := func(path string, number int) bool {
		info, err := os.Stat(path)
		if err != nil || !info.Mode().IsRegular() {
			return false
		}
		text, _ := os.ReadFile(path)
		// A file's time is coarser than the clock, and may precede the start.
		written := min(max(info.ModTime().Sub(a.usage.Started), time.Millisecond), a.usage.Wall)
		if number == 0 && a.usage.KilledAt == "" {
			written = a.usage.Wall
		}
		found = append(found, candidate{text, written, number})
		return true
	}
	// Fast Downward writes to sas_plan unless it is told otherwise.
	for _, path := range []string{a.planFile(), filepath.Join(a.scratch.Work(), "sas_plan")} {
		for number := 1; read(path+"."+strconv.Itoa(number), number); {
			number++
		}
		if len(found) > 0 || read(path, 0) {
			return found
		}
	}
	if !a.job.Config.Peer && a.usage.ExitCode == 0 && a.answer.Cost != nil {
		found = append(found, candidate{text: []byte(strings.Join(append(a.answer.Plan, ""), "\n")), found: a.usage.Wall})
	}
	return found
}

const uncheckable = "the plan cannot be checked: "

// checkPlans replays and stores the attempt's plans, and corrects the run's status.
func (r *Runner) checkPlans(ctx context.Context, a *attempt, run *store.Run) error {
	candidates := a.candidates()
	if len(candidates) == 0 {
		return nil
	}
	task, err := strata.Load(ctx, a.job.inputs()...)
	if err != nil {
		run.Status, run.Message = store.Failed, uncheckable+err.Error()
		return ctx.Err()
	}
	exceeded, _ := a.exceeded(r.Limits)
	for i, c := range candidates {
		last := i == len(candidates)-1
		plan, fault := replay(ctx, task, c.text)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if errors.Is(fault, errors.ErrUnsupported) {
			run.Status, run.Message, run.Plans = store.Failed, uncheckable+fault.Error(), nil
			return nil
		}
		// A kill can cut the last file short, and a planner may create its file
		// before it has anything to put there.
		if fault != nil && last && (a.usage.KilledAt != "" || a.job.Config.Peer && len(c.text) == 0) {
			break
		}
		if claimed := a.answer.Cost; fault == nil && last && claimed != nil && *claimed != plan.Cost {
			fault = fmt.Errorf("the plan costs %s, but the planner says %s", store.FormatCost(plan.Cost), store.FormatCost(*claimed))
		}
		if plan.File, err = r.Folder.SavePlan(run.Key, c.number, c.text); err != nil {
			return err
		}
		if fault != nil {
			run.Status, run.Message, run.Plans = store.Invalid, plan.File+": "+fault.Error(), nil
			return nil
		}
		plan.Seconds = c.found.Seconds()
		// Memory is sampled, so a lone plan may have been found past the limit.
		withinLimits := c.found <= r.Limits.Time() && (c.number > 0 || exceeded != store.OutOfMemory)
		if best, solved := run.Best(); withinLimits && !a.lacksProof() && (!solved || plan.Cost < best.Cost) {
			run.Status, run.Message, run.Plans = store.Solved, "", append(run.Plans, plan)
		}
	}
	if run.Status == store.Solved && exceeded == "" {
		run.Optimal, run.Steps = a.answer.Optimal, a.answer.Steps
	}
	return nil
}

func replay(ctx context.Context, task *strata.Task, raw []byte) (store.Plan, error) {
	text, err := source.Decode("plan", raw)
	if err != nil {
		return store.Plan{}, err
	}
	plan, err := planfile.Read("plan", text)
	if err != nil {
		return store.Plan{}, err
	}
	var cost float64
	err = plan.Check(func(actions []string) (int, error) {
		exact, err := task.ValidateExact(ctx, actions)
		if fault, ok := errors.AsType[*strata.StepError](err); ok {
			return fault.Step, err
		} else if err == nil {
			cost, _ = exact.Float64()
		}
		return -1, err
	})
	return store.Plan{Actions: len(plan.Actions), Cost: cost}, err
}
