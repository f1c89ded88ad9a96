package external_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/strata-planner/strata/sat"
)

func await(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(20 * time.Second); !happened(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("the solver never %s", what)
		}
	}
}

// expectDeath waits for a hanging solver to start, calls end, and waits for it to die.
func expectDeath(t *testing.T, idFile string, end func()) {
	var id []byte
	await(t, "started", func() bool {
		id, _ = os.ReadFile(idFile)
		return len(id) > 0
	})
	end()
	await(t, "died", func() bool {
		stat, err := os.ReadFile("/proc/" + string(id) + "/stat")
		return err != nil || bytes.Contains(stat, []byte(") Z "))
	})
}

func TestCancellingEndsAWrappedSolver(t *testing.T) {
	idFile := filepath.Join(t.TempDir(), "id")
	solver := parse(t, mock("wrap {cnf} '"+idFile+"'")).New()
	ctx, cancel := context.WithCancel(t.Context())
	result := make(chan error, 1)
	go func() {
		_, err := solver.Solve(ctx, nil, sat.Unlimited)
		result <- err
	}()
	expectDeath(t, idFile, cancel)
	if err := <-result; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSolverDiesWithItsHost(t *testing.T) {
	idFile := filepath.Join(t.TempDir(), "id")
	host := exec.CommandContext(t.Context(), os.Args[0], "mock", "host", "-", idFile)
	host.Env = append(os.Environ(), "TMPDIR="+t.TempDir())
	if err := host.Start(); err != nil {
		t.Fatal(err)
	}
	expectDeath(t, idFile, func() {
		_ = host.Process.Kill()
		_ = host.Wait()
	})
}

func TestNothingOutlivesAnAnswer(t *testing.T) {
	idFile := filepath.Join(t.TempDir(), "id")
	solver := parse(t, mock("orphan {cnf} '"+idFile+"'")).New()
	if status, err := solver.Solve(t.Context(), nil, sat.Unlimited); status != sat.Unsatisfiable || err != nil {
		t.Fatalf("got %v, %v", status, err)
	}
	expectDeath(t, idFile, func() {})
}
