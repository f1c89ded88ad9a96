package pddl

import (
	"errors"
	"math/big"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

func mustParse(t testing.TB, text string) *Task {
	t.Helper()
	task, _, err := Parse(t.Context(), File{"task.pddl", []byte(text)})
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	return task
}

func mustGround(t testing.TB, task *Task) *sas.Task {
	t.Helper()
	ground, err := task.Ground(t.Context(), nil)
	if err == nil {
		err = ground.Validate()
	}
	if err != nil {
		t.Fatal(err)
	}
	return ground
}

func readFiles(t testing.TB, paths ...string) (files []File) {
	t.Helper()
	for _, path := range paths {
		text, err := source.ReadFile(t.Context(), path)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, File{path, text})
	}
	return files
}

func mustRead(t testing.TB, paths ...string) *Task {
	t.Helper()
	task, _, err := Parse(t.Context(), readFiles(t, paths...)...)
	if err != nil {
		t.Fatal(err)
	}
	return task
}

func names(task *sas.Task, plan sas.Plan) (steps []string) {
	for _, operator := range plan {
		steps = append(steps, task.Operators[operator].Name)
	}
	return steps
}

func conditionalEffects(task *sas.Task) (count int) {
	for _, operator := range task.Operators {
		for _, effect := range operator.Effects {
			count += min(1, len(effect.Conditions))
		}
	}
	return count
}

// checkShortest checks both groundings for the length of a shortest plan, -1 for none.
func checkShortest(t *testing.T, task *Task, want int) {
	t.Helper()
	groundings := []*sas.Task{mustGround(t, task)}
	if canonical, err := task.Canonical(t.Context()); err == nil {
		groundings = append(groundings, canonical)
	} else if !errors.Is(err, ErrUnsupported) {
		t.Fatal(err)
	}
	for _, ground := range groundings {
		plan, solvable := testkit.ShortestPlan(ground)
		if solvable != (want >= 0) || solvable && len(plan) != want {
			t.Fatalf("solvable: %t, by %q; want a shortest plan of length %d", solvable, names(ground, plan), want)
		}
		if solvable {
			wantCost, _ := ground.Replay(plan)
			if cost, err := task.ReplayExact(t.Context(), names(ground, plan)); err != nil || cost.Cmp(big.NewRat(wantCost, max(1, ground.CostScale))) != 0 {
				t.Errorf("Replay(%q) = %v, %v; want %d", names(ground, plan), cost, err, wantCost)
			}
		}
	}
}

// checkCheapest checks both groundings for the least cost.
func checkCheapest(t *testing.T, task *Task, want string) {
	t.Helper()
	canonical, err := task.Canonical(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, ground := range []*sas.Task{mustGround(t, task), canonical} {
		plan, _, _ := testkit.CheapestPlan(ground)
		if cost, err := task.ReplayExact(t.Context(), names(ground, plan)); err != nil || cost.RatString() != want {
			t.Errorf("the cheapest plan %q gives %v, %v; want %s", names(ground, plan), cost, err, want)
		}
	}
}

func caseFolders(t testing.TB) []string {
	t.Helper()
	folders, err := filepath.Glob(filepath.Join(testkit.Root(t), "testdata", "cases", "*", "expect"))
	if err != nil || len(folders) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for i := range folders {
		folders[i] = filepath.Dir(folders[i])
	}
	return folders
}

func TestCases(t *testing.T) {
	for _, folder := range caseFolders(t) {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			text, err := os.ReadFile(filepath.Join(folder, "expect"))
			if err != nil {
				t.Fatal(err)
			}
			expect := strings.Fields(string(text))
			files := readFiles(t, filepath.Join(folder, "problem.pddl"), filepath.Join(folder, "domain.pddl"))
			task, warnings, err := Parse(t.Context(), files...)
			switch {
			case expect[0] == "error":
				if !errors.Is(err, ErrInvalid) || !strings.Contains(strings.Split(err.Error(), "\n")[0], expect[1]) {
					t.Errorf("got the error %v, want one about %s", err, expect[1])
				}
			case err != nil || len(warnings) > 0 && (expect[0] != "unsolvable" || len(expect) == 1 || !strings.Contains(warnings[0].Error(), expect[1])):
				t.Fatal(err, warnings)
			case expect[0] == "unsolvable":
				checkShortest(t, task, -1)
			case expect[0] == "cost":
				checkCheapest(t, task, expect[1])
			default:
				length, err := strconv.Atoi(expect[1])
				if err != nil {
					t.Fatal(err)
				}
				checkShortest(t, task, length)
			}
		})
	}
}
