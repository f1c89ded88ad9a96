package strata_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/strata-planner/strata"
)

func namedPipe(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTheContextEndsALoadFromASilentPipe(t *testing.T) {
	for _, sent := range []string{"", "(define (domain d)", "begin_version\n3\n"} {
		path := namedPipe(t)
		writer, err := os.OpenFile(path, os.O_RDWR, 0) // this mode does not wait for a reader
		if err != nil {
			t.Fatal(err)
		}
		if _, err := writer.WriteString(sent); err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		if _, err := strata.Load(ctx, path); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("after %q: got %v, want the context's error", sent, err)
		}
		cancel()
		if err := writer.Close(); err != nil {
			t.Fatal(err)
		}
	}
}

func TestACertificateThatNobodyReadsLeavesThePlan(t *testing.T) {
	task, err := strata.Load(t.Context(), "testdata/tasks/sas/door.sas")
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := task.Plan(ctx, strata.Options{Optimal: "cost", Certificate: namedPipe(t), Plans: func(strata.Result) { cancel() }})
	if err == nil || result.Status != strata.Solved || result.Claim != nil {
		t.Errorf("got status %q, claim %v and error %v; want a plan, no claim and an error", result.Status, result.Claim, err)
	}
}
