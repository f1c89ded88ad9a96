package pddl

// Checks on competition tasks, which skip where those are absent.

import (
	"bytes"
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

var thorough = flag.Bool("thorough", false, "also check the competition tasks that take long")

func TestWalksOnCompetitionTasks(t *testing.T) {
	for _, row := range testkit.Table(t, "suite.tsv") {
		if operators, known := row.Int("operators"); !*thorough && (!known || operators > 1000) {
			continue
		}
		t.Run(row.Name(), func(t *testing.T) {
			task := mustRead(t, row["domain"], row["problem"])
			checkWalk(t, task, mustGround(t, task), 100)
		})
	}
}

func TestOptimalCostsByFastDownward(t *testing.T) {
	downward := testkit.Peer(t, "downward")
	for _, row := range testkit.Table(t, "small.tsv") {
		want, known := row.Int("cost")
		if seconds, _ := strconv.ParseFloat(row["astar_seconds"], 64); !known || !*thorough && seconds > 0.05 {
			continue
		}
		t.Run(row.Name(), func(t *testing.T) {
			task := mustRead(t, row["domain"], row["problem"])
			groundings := []*sas.Task{mustGround(t, task)}
			if canonical, err := task.Canonical(t.Context()); err == nil {
				groundings = append(groundings, canonical)
			} else if len(task.tree().Rules) == 0 || !errors.Is(err, ErrUnsupported) {
				t.Fatal(err)
			}
			for i, ground := range groundings {
				if cost, err := task.Replay(t.Context(), optimalPlan(t, downward, ground)); err != nil || cost != int64(want) {
					t.Errorf("grounding %d: got the cost %d and the error %v, want the cost %d", i, cost, err, want)
				}
			}
		})
	}
}

func optimalPlan(t *testing.T, downward string, task *sas.Task) (plan []string) {
	t.Helper()
	var input bytes.Buffer
	if err := sas.Write(&input, task); err != nil {
		t.Fatal(err)
	}
	search, planFile := "astar(lmcut())", filepath.Join(t.TempDir(), "plan")
	if len(task.Axioms)+conditionalEffects(task) > 0 {
		search = "astar(blind())"
	}
	command := exec.CommandContext(t.Context(), downward, "--search", search, "--internal-plan-file", planFile)
	command.Stdin = &input
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	text, err := os.ReadFile(planFile)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		if line[0] == '(' {
			plan = append(plan, strings.Trim(line, "()\n"))
		}
	}
	return plan
}

// BenchmarkGround reads and grounds the second task of each domain.
func BenchmarkGround(b *testing.B) {
	for i, row := range testkit.Table(b, "suite.tsv") {
		if i%4 != 1 {
			continue
		}
		b.Run(row.Name(), func(b *testing.B) {
			files := readFiles(b, row["domain"], row["problem"])
			b.ReportAllocs()
			for b.Loop() {
				task, _, err := Parse(b.Context(), files...)
				if err == nil {
					_, err = task.Ground(b.Context(), nil)
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
