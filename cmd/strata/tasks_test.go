package main

import (
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/testkit"
)

// runStrata returns the exit code and the two outputs.
func runStrata(t *testing.T, args ...string) (code int, stdout, stderr string) {
	t.Helper()
	var out, errOut strings.Builder
	command := exec.CommandContext(t.Context(), "strata", args...)
	command.Stdout, command.Stderr = &out, &errOut
	if err := command.Run(); command.ProcessState == nil {
		t.Fatal(err)
	}
	return command.ProcessState.ExitCode(), out.String(), errOut.String()
}

func testdata(t *testing.T, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(testkit.Root(t), "testdata", pattern))
	if len(paths) == 0 {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	return paths
}

type printedPlan struct {
	Plan []string
	Cost json.Number
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func TestCases(t *testing.T) {
	for _, dir := range testdata(t, "cases/*") {
		t.Run(filepath.Base(dir), func(t *testing.T) {
			t.Parallel()
			expect, err := os.ReadFile(filepath.Join(dir, "expect"))
			if err != nil {
				t.Fatal(err)
			}
			run := func(command string, more ...string) (code int, stdout, stderr string) {
				return runStrata(t, append([]string{command, filepath.Join(dir, "domain.pddl"), filepath.Join(dir, "problem.pddl")}, more...)...)
			}
			if plan := filepath.Join(dir, "plan.txt"); exists(plan) {
				if code, _, stderr := run("validate", plan); code != exitSuccess {
					t.Error(stderr)
				}
			}
			code, stdout, stderr := run("plan", "--json", "--encoding", "sequential", "--schedule", "linear:1", "--max-horizon", "10")
			var got printedPlan
			var ok bool
			switch kind, detail, _ := strings.Cut(strings.TrimSpace(string(expect)), " "); kind {
			case "plan":
				ok = code == exitSuccess && json.Unmarshal([]byte(stdout), &got) == nil && strconv.Itoa(len(got.Plan)) == detail
			case "cost":
				code, stdout, stderr = run("plan", "--json", "--optimal", "cost")
				ok = code == exitSuccess && json.Unmarshal([]byte(stdout), &got) == nil && got.Cost.String() == detail
			case "unsolvable":
				// A bounded question has its own answer, so the task is asked about again.
				ok = code == exitNoPlan
				code, stdout, stderr = run("plan")
				ok = ok && code == exitUnsolvable && strings.Contains(stderr, detail)
			case "error":
				ok = code == exitBadPDDL && stdout == "" && strings.Contains(stderr, detail)
			}
			if !ok {
				t.Errorf("exit code %d, want %s\n%s%s", code, expect, stdout, stderr)
			}
		})
	}
}

func TestExampleTasks(t *testing.T) {
	for _, problem := range testdata(t, "tasks/*/p*.pddl") {
		dir := filepath.Dir(problem)
		t.Run(filepath.Base(dir)+"/"+filepath.Base(problem), func(t *testing.T) {
			t.Parallel()
			if text, _ := os.ReadFile(problem); strings.HasPrefix(string(text), "; Unsolvable") {
				if code, _, stderr := runStrata(t, "plan", problem, "--time-limit", "2m"); code != exitUnsolvable {
					t.Errorf("exit code %d: %s", code, stderr)
				}
				return
			}
			plan := filepath.Join(t.TempDir(), "plan")
			code, stdout, stderr := runStrata(t, "plan", problem, "--json", "--plan-file", plan, "--time-limit", "2m")
			var got printedPlan
			if code != exitSuccess || json.Unmarshal([]byte(stdout), &got) != nil || strings.Contains(stderr, "warning") {
				t.Fatalf("exit code %d: %s", code, stderr)
			}
			if _, stdout, stderr := runStrata(t, "validate", problem, plan); !strings.HasSuffix(stdout, fmt.Sprintf(", cost %v\n", got.Cost)) {
				t.Errorf("validate says %s%s", stdout, stderr)
			}
			t.Run("VAL", func(t *testing.T) {
				verdict, err := exec.Command(testkit.Peer(t, "Validate"), filepath.Join(dir, "domain.pddl"), problem, plan).CombinedOutput()
				if err != nil || !strings.Contains(string(verdict), fmt.Sprintf("Final value: %v ", got.Cost)) {
					t.Errorf("%v: %s", err, verdict)
				}
			})
		})
	}
}

// UnmarshalJSON lets tests read a report back.
func (a *amount) UnmarshalJSON(text []byte) error {
	a.Rat = new(big.Rat)
	return a.UnmarshalText(text)
}
