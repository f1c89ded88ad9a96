package main

import (
	"os"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/crash"
	"github.com/strata-planner/strata/internal/limits"
)

// overrunMain stands for an anytime search that does not return at a limit. Its
// argument says whether it is abandoned, or the process is ended from outside it.
func overrunMain() {
	f := planFlags{anytime: true, json: true, commonFlags: commonFlags{display: startDisplay(true)}}
	var options strata.Options
	k, err := f.keepPlans(&options, nil)
	if err != nil {
		exit(err)
	}
	options.Plans(strata.Result{Status: strata.Solved, Plan: []string{"(walk)", "(walk)"}, Cost: 2})
	options.Plans(strata.Result{Status: strata.Solved, Plan: []string{"(run)"}, Cost: 1})
	if os.Args[1] == "ended" {
		crash.OutOfMemory()
	}
	exit(k.conclude(strata.Result{}, limits.ErrTime))
}
