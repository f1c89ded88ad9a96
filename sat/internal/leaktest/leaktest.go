// Package leaktest checks that a back end gives back all that it took when its
// calls are cancelled: goroutines, C memory and, on Linux, processes and files.
package leaktest

import (
	"context"
	"errors"
	"iter"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/strata-planner/strata/internal/testkit/sattest"
	"github.com/strata-planner/strata/sat"
)

// hopeless is a number of pigeonholes that no call refutes while a test runs.
const hopeless = 20

// Solver cancels calls of Solve, each on a new solver that is then closed.
func Solver(t *testing.T, factory sattest.Factory) {
	check(t, func(start func() context.Context) error {
		solver, err := factory()
		if err != nil {
			return err
		}
		for _, clause := range sattest.Pigeonhole(hopeless) {
			solver.Add(clause...)
		}
		_, err = solver.Solve(start(), nil, sat.Unlimited)
		if closeErr := solver.Close(); closeErr != nil {
			return closeErr
		}
		return err
	})
}

// Prover cancels calls of prove, in turn while it searches and while it loads a
// formula without end.
func Prover(t *testing.T, prove func(context.Context, iter.Seq[[]sat.Lit], string) (sat.Answer, error)) {
	path, hard := filepath.Join(t.TempDir(), "proof"), sattest.Pigeonhole(hopeless)
	formula, other := slices.Values(hard), iter.Seq[[]sat.Lit](func(yield func([]sat.Lit) bool) {
		for yield(hard[0]) {
		}
	})
	check(t, func(start func() context.Context) error {
		formula, other = other, formula
		_, err := prove(start(), formula, path)
		return err
	})
}

// check repeats a call that can only end with the context that start returns.
func check(t *testing.T, call func(start func() context.Context) error) {
	// Each thread has a cache of freed blocks, which malloc counts as in use.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	scratch := t.TempDir()
	t.Setenv("TMPDIR", scratch)
	repeat := func(times int) {
		for range times {
			ctx, cancel := context.WithCancel(t.Context())
			err := call(func() context.Context {
				time.AfterFunc(30*time.Millisecond, cancel)
				return ctx
			})
			if cancel(); !errors.Is(err, context.Canceled) {
				t.Fatalf("a cancelled call gives %v", err)
			}
		}
	}
	repeat(2) // what is set up once for the process is no leak
	before := measure(scratch)
	repeat(10)
	for patience := time.Now().Add(10 * time.Second); measure(scratch).exceeds(before); time.Sleep(time.Millisecond) {
		if time.Now().After(patience) {
			t.Fatalf("the process held %+v, and now holds %+v", before, measure(scratch))
		}
	}
}

type holdings struct{ goroutines, children, descriptors, files, cBytes int }

func (h holdings) exceeds(earlier holdings) bool {
	const threadCache = 256 << 10 // at its fullest; ten solvers take megabytes
	return h.goroutines > earlier.goroutines || h.children > earlier.children || h.descriptors > earlier.descriptors ||
		h.files > 0 || h.cBytes > earlier.cBytes+threadCache
}

// measure counts as zero what the system does not tell.
func measure(scratch string) holdings {
	descriptors, _ := os.ReadDir("/proc/self/fd")
	files, _ := os.ReadDir(scratch)
	h := holdings{goroutines: runtime.NumGoroutine(), descriptors: len(descriptors), files: len(files), cBytes: cBytes()}
	lists, _ := filepath.Glob("/proc/self/task/*/children")
	for _, list := range lists {
		ids, _ := os.ReadFile(list)
		h.children += len(strings.Fields(string(ids)))
	}
	return h
}
