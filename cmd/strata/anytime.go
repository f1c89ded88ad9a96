package main

// This file holds what the plan command does with a stream of improving plans.

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/sys/atomicfile"
	"github.com/strata-planner/strata/internal/sys/crash"
)

// A keeper holds on to the best plan, since a search that is abandoned at a limit
// returns nothing. In an anytime run it also writes each plan.
type keeper struct {
	flags *planFlags
	stop  context.CancelFunc // ends the search

	mutex   sync.Mutex
	best    strata.Result
	plans   int
	fileErr error
	lineErr error
	closed  bool
}

// An intermediateReport is a line of --json-lines before the last.
type intermediateReport struct {
	Intermediate bool `json:"intermediate"`
	report
}

func (k *keeper) keep(ctx context.Context, result strata.Result) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if k.closed {
		return
	}
	k.best = result
	if k.plans++; !k.flags.anytime {
		return
	}
	text := k.flags.format(result)
	// After a failure no more files are written, so that the numbers have no gap.
	if stem := k.flags.planFile; isFile(stem) && k.fileErr == nil {
		if k.plans == 1 {
			k.fileErr = removeEarlierPlans(stem)
		}
		if k.fileErr == nil {
			k.fileErr = atomicfile.WriteBytes(ctx, numbered(stem, k.plans), text)
		}
		if k.fileErr != nil {
			k.flags.display.printf("%v; the best plan will still be printed", k.fileErr)
		}
	}
	k.prepareLastWord(text)
	k.flags.display.printf("[%.3f s] plan %d: cost %v, %s",
		time.Since(started).Seconds(), k.plans, costOf(result), count(len(result.Plan), "action"))
	if k.flags.jsonLines {
		k.printLine(result)
	}
}

// printLine ends the search if nobody reads its plans any more.
func (k *keeper) printLine(result strata.Result) {
	line := intermediateReport{true, newReport(string(strata.Solved), result, cert.Measure(k.flags.optimal))}
	if k.lineErr = json.NewEncoder(stdout).Encode(line); k.lineErr != nil {
		k.closed = true
		k.stop()
	}
}

// prepareLastWord has the best plan printed even if a limit ends the process when
// nothing can be allocated any more.
func (k *keeper) prepareLastWord(text []byte) {
	output := func() []byte { return text }
	if k.flags.json {
		output = crashReport(string(strata.Solved), k.best, cert.Measure(k.flags.optimal))
	}
	interceptCrashes(func(cause error) crash.Ending {
		return crash.Ending{Code: exitCode(k.fileErr), Message: "strata: " + cause.Error() + "; this is the best plan so far", Report: output}
	})
}

// conclude is [planFlags.conclude] with the best plan in place of a limit's error.
func (k *keeper) conclude(ctx context.Context, result strata.Result, err error) error {
	k.mutex.Lock()
	k.closed = true
	k.mutex.Unlock()
	if k.lineErr != nil {
		return both(k.fileErr, k.lineErr)
	}
	if err != nil && isOutcome(err) && k.plans > 0 {
		result, err = k.best, nil
		if latest := k.flags.display.lastEvent().LowerCost; latest > result.LowerCost {
			result.LowerCost, result.FractionalLowerCost = latest, nil
		}
		if k.flags.optimal == string(cert.Cost) {
			result.LowerBound = result.LowerCost
		}
	}
	if k.flags.anytime && err == nil && result.Status == strata.Solved {
		if result.Optimal != "" {
			k.flags.display.printf("the plan is optimal: none costs less than %v", costOf(result))
		} else {
			k.flags.display.printf("stopped without a proof of optimality; no plan costs less than %v", lowerCostOf(result))
		}
	}
	return both(k.flags.conclude(ctx, result, err), k.fileErr)
}

func numbered(stem string, number int) string { return stem + "." + strconv.Itoa(number) }

// laterPlanFiles lists the existing files after the first that a long enough run would replace.
func laterPlanFiles(stem string) (paths []string) {
	folder, prefix := filepath.Split(stem + ".")
	entries, _ := os.ReadDir(folder + ".") // a folder that cannot be listed may still be written to
	for _, entry := range entries {
		suffix, ok := strings.CutPrefix(entry.Name(), prefix)
		if number, _ := strconv.Atoi(suffix); ok && number > 1 && suffix == strconv.Itoa(number) {
			paths = append(paths, numbered(stem, number))
		}
	}
	return paths
}

// removeEarlierPlans deletes those of another run, whose last would pass for this run's best.
func removeEarlierPlans(stem string) (err error) {
	costLine := regexp.MustCompile(`(?m)^; cost = [\d./]+ \((unit|general) cost\)\s*\z`)
	for _, path := range laterPlanFiles(stem) {
		if info, statErr := os.Lstat(path); statErr != nil || !info.Mode().IsRegular() {
			continue
		}
		if text, _ := os.ReadFile(path); costLine.Match(text) {
			if cause := os.Remove(path); cause != nil {
				err = &atomicfile.Error{Path: path, Err: withoutPath(cause)}
			}
		}
	}
	return err
}
