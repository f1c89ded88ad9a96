package main

// This file says how the process ends when it cannot return from main.

import (
	"os"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/sys/atomicfile"
	"github.com/strata-planner/strata/internal/sys/crash"
	"github.com/strata-planner/strata/internal/sys/limits"
)

func wantsStacks() bool { return os.Getenv("GOTRACEBACK") != "" }

// interceptCrashes replaces the Go runtime's stack dump and exit code 2, unless
// GOTRACEBACK asks for the dump. atLimit gives the ending for a limit's cause.
func interceptCrashes(atLimit func(cause error) crash.Ending) {
	if wantsStacks() {
		crash.Release()
		return
	}
	crash.Intercept(crash.Endings{
		OutOfMemory: atLimit(limits.ErrMemory),
		OutOfTime:   atLimit(limits.ErrTime),
		Other:       crash.Ending{Code: exitInternal, Message: internalErrorPrefix},
		Tidy:        atomicfile.RemoveInCrash,
	})
}

func plainEnding(cause error) crash.Ending {
	return crash.Ending{Code: exitCode(cause), Message: "strata: " + cause.Error()}
}

func jsonEnding(cause error) crash.Ending {
	ending := plainEnding(cause)
	ending.Report = crashReport(statuses[ending.Code], strata.Result{}, "")
	return ending
}
