package main

// This file holds what --anytime adds to the plan command.

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/atomicfile"
	"github.com/strata-planner/strata/internal/crash"
	"github.com/strata-planner/strata/internal/limits"
)

// A keeper writes the plans of an anytime run and holds on to the best, since a
// search that is abandoned at a limit returns nothing.
type keeper struct {
	flags *planFlags
	// stem is the plan file without its number, or "".
	stem string

	mutex   sync.Mutex
	best    strata.Result
	plans   int
	fileErr error
	closed  bool
}

// keepPlans takes the plan file over from the flags. Without --anytime it returns nil.
func (f *planFlags) keepPlans(options *strata.Options, inputs []string) (*keeper, error) {
	if !f.anytime {
		return nil, nil
	}
	k := &keeper{flags: f}
	if isFile(f.planFile) {
		k.stem, f.planFile = f.planFile, ""
		for _, path := range append(k.numberedFiles(), k.stem+".1") {
			if err := checkPlanFile(path, inputs); err != nil {
				return nil, err
			}
		}
	}
	options.Plans = k.keep
	return k, nil
}

var planNumber = regexp.MustCompile(`^[1-9][0-9]*$`)

// numberedFiles lists the existing files that a long enough run would replace.
func (k *keeper) numberedFiles() (paths []string) {
	folder, prefix := filepath.Split(k.stem + ".")
	entries, _ := os.ReadDir(folder + ".") // a folder that cannot be listed may still be written to
	for _, entry := range entries {
		if number, ok := strings.CutPrefix(entry.Name(), prefix); ok && planNumber.MatchString(number) {
			paths = append(paths, k.stem+"."+number)
		}
	}
	return paths
}

var costLine = regexp.MustCompile(`(?m)^; cost = \d+ \((unit|general) cost\)\s*\z`)

// removeEarlierRun deletes numbered plans, or their last would pass for this run's best.
func (k *keeper) removeEarlierRun() (err error) {
	for _, path := range k.numberedFiles() {
		if info, statErr := os.Lstat(path); statErr != nil || !info.Mode().IsRegular() || path == k.stem+".1" {
			continue
		}
		if text, _ := os.ReadFile(path); costLine.Match(text) {
			if cause := os.Remove(path); cause != nil {
				err = &atomicfile.Error{Path: path, Err: errors.Unwrap(cause)}
			}
		}
	}
	return err
}

func (k *keeper) keep(result strata.Result) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if k.closed {
		return
	}
	k.best = result
	k.plans++
	text := k.flags.format(result)
	if k.stem != "" && k.plans == 1 {
		k.fileErr = k.removeEarlierRun()
	}
	// After a failure no more files are written, so that the numbers have no gap.
	if k.stem != "" && k.fileErr == nil {
		if k.fileErr = atomicfile.WriteBytes(k.stem+"."+strconv.Itoa(k.plans), text); k.fileErr != nil {
			k.flags.display.printf("%v; the best plan will still be printed", k.fileErr)
		}
	}
	k.prepareLastWord(text)
	k.flags.display.printf("[%.3f s] plan %d: cost %d, %s",
		time.Since(started).Seconds(), k.plans, result.Cost, count(len(result.Plan), "action"))
}

// prepareLastWord has the best plan printed even if a limit ends the process when
// nothing can be allocated any more.
func (k *keeper) prepareLastWord(text []byte) {
	if wantsStacks() {
		return
	}
	output := func([]byte) []byte { return text }
	if k.flags.json {
		r := newReport(string(strata.Solved), k.best)
		r.Seconds = 0
		head := slices.Grow(bytes.TrimSuffix(r.line(), []byte("0}\n")), 64)
		output = func([]byte) []byte {
			return append(strconv.AppendFloat(head, time.Since(started).Seconds(), 'f', 6, 64), "}\n"...)
		}
	}
	atLimit := func(cause error) crash.Ending {
		return crash.Ending{Code: exitCode(k.fileErr), Message: "strata: " + cause.Error() + "; this is the best plan so far", Report: output}
	}
	crash.Intercept(crash.Endings{
		OutOfMemory: atLimit(limits.ErrMemory),
		OutOfTime:   atLimit(limits.ErrTime),
		Other:       crash.Ending{Code: exitInternal, Message: internalErrorPrefix},
	})
}

// conclude is [planFlags.conclude] with the best plan in place of a limit's error.
func (k *keeper) conclude(result strata.Result, err error) error {
	k.mutex.Lock()
	k.closed = true
	k.mutex.Unlock()
	if _, atLimit := statuses[exitCode(err)]; err != nil && atLimit && k.plans > 0 {
		result, err = k.best, nil
		result.LowerCost = max(result.LowerCost, k.flags.display.lastEvent().LowerCost)
	}
	if err == nil && result.Status == strata.Solved {
		if result.Optimal != "" {
			k.flags.display.printf("the plan is optimal: none costs less than %d", result.Cost)
		} else {
			k.flags.display.printf("stopped without a proof of optimality; no plan costs less than %d", result.LowerCost)
		}
	}
	return errors.Join(k.flags.conclude(result, err), k.fileErr)
}

func (d *display) lastEvent() strata.Event {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.event
}
