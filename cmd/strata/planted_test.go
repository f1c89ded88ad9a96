package main

// This file holds versions of the command with a fault planted in them.

import (
	"context"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/certify"
	"github.com/strata-planner/strata/internal/sys/atomicfile"
	"github.com/strata-planner/strata/internal/sys/crash"
	"github.com/strata-planner/strata/internal/sys/limits"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/sas"
)

// unsoundMain is the command with a fault planted in its search: it takes the
// first two goals to exclude each other.
func unsoundMain() {
	sound := certify.FindFacts
	certify.FindFacts = func(ctx context.Context, task *sas.Task, invariants *analysis.Invariants) (cert.Facts, error) {
		facts, err := sound(ctx, task, invariants)
		var mutex []cert.Atom
		for _, goal := range task.Goal[:2] {
			atom := cert.Atom(goal.Value)
			for _, earlier := range task.Variables[:goal.Var] {
				atom += cert.Atom(len(earlier.Values))
			}
			mutex = append(mutex, atom)
		}
		slices.Sort(mutex)
		facts.Mutexes = append(facts.Mutexes, mutex)
		return facts, err
	}
	main()
}

// overrunMain stands for an anytime search that does not return at a limit. Its
// argument says whether it is abandoned, or the process is ended from outside it.
func overrunMain() {
	f := planFlags{anytime: true, json: true, commonFlags: commonFlags{display: startDisplay(true)}}
	k, ctx := &keeper{flags: &f}, context.Background()
	k.keep(ctx, strata.Result{Status: strata.Solved, Plan: []string{"(walk)", "(walk)"}, Cost: 2})
	k.keep(ctx, strata.Result{Status: strata.Solved, Plan: []string{"(run)"}, Cost: 1})
	if os.Args[1] == "ended" {
		crash.OutOfMemory()
	}
	exit(k.conclude(ctx, strata.Result{}, limits.ErrTime))
}

// crashMain fails to allocate while a solver's files exist.
func crashMain() {
	interceptCrashes(plainEnding)
	folder, err := atomicfile.NewScratch("solver-")
	if err == nil {
		err = os.WriteFile(filepath.Join(folder, "formula"), nil, 0o600)
	}
	if err == nil {
		runtime.KeepAlive(make([]byte, 1<<47))
	}
	exit(err)
}

// uncertifiedMain stands for a quiet optimal search that a limit ends between
// its plan and its certificate.
func uncertifiedMain() {
	f := planFlags{optimal: "cost", certificate: "late.cert", commonFlags: commonFlags{display: startDisplay(true)}}
	exit(f.conclude(context.Background(), strata.Result{Status: strata.Solved, Plan: []string{"(run)"}, Cost: 1}, nil))
}
