package main

import (
	"encoding/json"
	"fmt"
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

func TestCases(t *testing.T) {
	for _, dir := range testdata(t, "cases/*") {
		t.Run(filepath.Base(dir), func(t *testing.T) {
			t.Parallel()
			expect, err := os.ReadFile(filepath.Join(dir, "expect"))
			if err != nil {
				t.Fatal(err)
			}
			code, stdout, stderr := runStrata(t, "plan", filepath.Join(dir, "domain.pddl"), filepath.Join(dir, "problem.pddl"),
				"--json", "--encoding", "sequential", "--schedule", "linear:1", "--max-horizon", "10")
			var got report
			var ok bool
			switch kind, detail, _ := strings.Cut(strings.TrimSpace(string(expect)), " "); kind {
			case "plan":
				ok = code == exitSuccess && json.Unmarshal([]byte(stdout), &got) == nil && strconv.Itoa(len(*got.Plan)) == detail
			case "unsolvable":
				// A bounded question has its own answer, so the task is asked about again.
				ok = code == exitNoPlan
				code, stdout, stderr = runStrata(t, "plan", filepath.Join(dir, "domain.pddl"), filepath.Join(dir, "problem.pddl"))
				ok = ok && code == exitUnsolvable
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
			var got report
			if code != exitSuccess || json.Unmarshal([]byte(stdout), &got) != nil || strings.Contains(stderr, "warning") {
				t.Fatalf("exit code %d: %s", code, stderr)
			}
			if _, stdout, stderr := runStrata(t, "validate", problem, plan); !strings.HasSuffix(stdout, fmt.Sprintf(", cost %d\n", *got.Cost)) {
				t.Errorf("validate says %s%s", stdout, stderr)
			}
			t.Run("VAL", func(t *testing.T) {
				verdict, err := exec.Command(testkit.Peer(t, "Validate"), filepath.Join(dir, "domain.pddl"), problem, plan).CombinedOutput()
				if err != nil || !strings.Contains(string(verdict), fmt.Sprintf("Final value: %d ", *got.Cost)) {
					t.Errorf("%v: %s", err, verdict)
				}
			})
		})
	}
}
