package main

// This file turns the result of the plan command into messages, files and output.

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/internal/plans/timeline"
	"github.com/strata-planner/strata/internal/sys/atomicfile"
)

// isOutcome tells the ways in which a search may end from faults.
func isOutcome(err error) bool {
	_, ok := statuses[exitCode(err)]
	return ok
}

// conclude prints the outcome, and returns what decides the exit code.
func (f *planFlags) conclude(ctx context.Context, result strata.Result, err error) error {
	var fileErr error
	if result.Status == strata.Solved { // only the certificate is missing
		if !isOutcome(err) {
			fileErr = err
		}
		err = nil
	}
	if f.optimal != "" && !f.anytime && isOutcome(err) {
		f.tellOptimality(result)
	}
	if result.Claim != nil {
		f.display.printf("certified in %s: %v", f.certificate, describeClaim(*result.Claim, result.ClaimScale))
	} else if f.certificate != "" && err == nil && fileErr == nil {
		f.tellNoCertificate(ctx)
	}
	var output []byte
	list := f.list.Load()
	switch {
	case err != nil:
	case result.Status == strata.Unsolvable:
		f.display.printf("%s", strings.TrimSuffix("the task is unsolvable: "+result.Reason, ": "))
		err = &exitError{code: exitUnsolvable}
	case result.Status == strata.NoPlanWithinHorizon:
		f.display.printf("no plan within %s", count(max(result.LowerHorizon-1, 0), "step"))
		err = &exitError{code: exitNoPlan}
	case result.Status == strata.Solved && list != nil:
		var listErr error
		output, listErr = f.formatSeveral(ctx, list)
		fileErr = both(both(fileErr, listErr), f.save(ctx, result, nil))
	case result.Status == strata.Solved:
		f.display.printf("found a plan of %s, after %.3f s", summary(result), time.Since(started).Seconds())
		output = f.format(result)
		fileErr = both(fileErr, f.save(ctx, result, output)) // the plan is still printed
	default:
		return errors.New("the search ended without an answer")
	}
	if f.json && isOutcome(err) {
		r := newReport(statuses[exitCode(err)], result, cert.Measure(f.optimal))
		if list != nil {
			r.addPlans(list)
		}
		output = r.line()
	}
	if len(output) > 0 {
		if _, err := stdout.Write(output); err != nil {
			return both(fileErr, err)
		}
	}
	return both(err, fileErr)
}

func (f *planFlags) tellOptimality(result strata.Result) {
	if result.Optimal != "" {
		f.display.printf("proved optimal in %s: %v", result.Optimal, lowerBoundOf(result, result.Optimal))
	} else if result.Status != strata.Unsolvable {
		f.display.printf("no plan was proved optimal in %s; the lower bound is %v", f.optimal, lowerBoundOf(result, cert.Measure(f.optimal)))
	}
}

// tellNoCertificate speaks even under --quiet if a limit was the cause, since
// the exit code shows only that there is a plan. Only a limit leaves --optimal
// without a certificate; any other search may find its plan at the first horizon.
func (f *planFlags) tellNoCertificate(ctx context.Context) {
	if f.optimal == "" && ctx.Err() == nil {
		f.display.printf("no bound was certified, so %s was not written", f.certificate)
		return
	}
	fmt.Fprintf(os.Stderr, "strata: the run ended before a bound was certified, so %s was not written\n", f.certificate)
}

// save writes the files that go with a plan.
func (f *planFlags) save(ctx context.Context, result strata.Result, text []byte) (err error) {
	if isFile(f.planFile) && !f.anytime && f.plans == 0 { // those write numbered files
		err = atomicfile.WriteBytes(ctx, f.planFile, text)
	}
	if f.timeline != "" {
		err = both(err, atomicfile.WriteBytes(ctx, f.timeline, timeline.SVG(fmt.Sprintf("%s, cost %v", count(len(result.Plan), "action"), costOf(result)), result.Plan, result.Before)))
	}
	return err
}

func summary(result strata.Result) string {
	return fmt.Sprintf("%s in %s, cost %v", count(len(result.Plan), "action"), count(len(result.Steps), "step"), costOf(result))
}

func (f *planFlags) format(result strata.Result) []byte {
	if !f.showSteps {
		return planfile.Format(result.Plan, costOf(result).Rat, result.UnitCost)
	}
	blocks := make([]string, len(result.Steps))
	for i, step := range result.Steps {
		blocks[i] = fmt.Sprintf("; step %d\n%s", i+1, strings.Join(step, "\n"))
	}
	return planfile.Format(blocks, costOf(result).Rat, result.UnitCost)
}
