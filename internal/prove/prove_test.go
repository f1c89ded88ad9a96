package prove

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/solver/drat"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// seating has guests who each need a chair of their own. It is unsolvable if
// there are more guests than chairs, and hard to refute if there are many.
func seating(guests, chairs int) *sas.Task {
	task := &sas.Task{Init: make([]sas.Value, guests+chairs)}
	for v := range guests + chairs {
		task.Variables = append(task.Variables, sas.Variable{Name: fmt.Sprint("var", v), AxiomLayer: sas.NotDerived, Values: []string{"no", "yes"}})
	}
	for guest := range sas.Var(guests) {
		task.Goal = append(task.Goal, sas.Fact{Var: guest, Value: 1})
		for chair := range sas.Var(chairs) {
			task.Operators = append(task.Operators, sas.Operator{
				Name:    fmt.Sprintf("seat %d %d", guest, chair),
				Effects: []sas.Effect{{Var: guest, New: 1}, {Var: sas.Var(guests) + chair, New: 1}},
			})
		}
	}
	return task
}

func options(t testing.TB, task *sas.Task, semantics cert.Semantics, solver Solver) Options {
	t.Helper()
	facts, err := FindFacts(t.Context(), task)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = solver.Close() })
	return Options{
		Path: filepath.Join(t.TempDir(), "certificate"), Semantics: semantics, Facts: facts,
		Schedule: horizon.Linear{}, MaxHorizon: horizon.None, Solver: solver,
	}
}

// stored returns the bound that the file proves, or -1 if there is no file.
func stored(t testing.TB, task *sas.Task, path string) int {
	t.Helper()
	file, err := os.ReadFile(path)
	if errors.Is(err, os.ErrNotExist) {
		return -1
	}
	claim, err := cert.Verify(task, bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return claim.Horizon
}

func TestSearchAgreesWithBreadthFirstSearch(t *testing.T) {
	const longest = 7
	for seed := range uint64(300) {
		task := testkit.RandomTask(seed, testkit.Features{ConditionalEffects: seed%2 == 1})
		// Tiny chunks put the log on the disk.
		o := options(t, task, cert.Sequential, newLive(64))
		o.MaxHorizon, o.Schedule = longest, []horizon.Schedule{horizon.Linear{}, horizon.Bisect{}}[seed/2%2]
		result, err := Search(t.Context(), task, o)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		plan, solvable := testkit.ShortestPlan(task)
		want := len(plan) - 1
		if solvable = solvable && len(plan) <= longest; !solvable {
			want = longest
		}
		if got := stored(t, task, o.Path); got != want || result.Solved != solvable || solvable && len(slices.Concat(result.Steps...)) != len(plan) {
			t.Fatalf("seed %d: got %+v and a bound of %d, want a bound of %d", seed, result, got, want)
		}
	}
}

func TestOnlyUnsolvableTasksAreCertifiedSo(t *testing.T) {
	certified := 0
	for seed := range uint64(300) {
		task := testkit.RandomTask(seed, testkit.Features{ConditionalEffects: seed%2 == 1})
		o := options(t, task, cert.Forall, NewLive())
		o.Schedule = horizon.List{0}
		result, err := Search(t.Context(), task, o)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if result.Claim != nil && result.Claim.Kind == cert.GoalExcluded {
			certified++
			if plan, solvable := testkit.ShortestPlan(task); solvable {
				t.Fatalf("seed %d: %v is a plan", seed, plan)
			}
		}
	}
	if certified < 20 {
		t.Errorf("only %d tasks were certified unsolvable", certified)
	}
}

func TestRefutationMayRestOnStepsBeyondItsHorizon(t *testing.T) {
	task := seating(6, 6)
	o := options(t, task, cert.Sequential, newLive(4096))
	o.Schedule = horizon.Bisect{}
	result, err := Search(t.Context(), task, o)
	if err != nil || len(result.Steps) != 6 || stored(t, task, o.Path) != 5 || o.Solver.(*liveSolver).layers != 8 {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestBestBoundSurvivesTheEndOfTheContext(t *testing.T) {
	// Without a maximum, counting would prove the task unsolvable before the context ends.
	const farOff = 1000
	task := seating(30, 29)
	defer func(usual time.Duration) { grace = usual }(grace)
	grace = time.Minute // however busy the machine is
	t.Run("interrupt", func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		o := options(t, task, cert.Sequential, NewLive())
		o.MaxHorizon = farOff
		o.Progress = func(horizon int, _ int64) {
			if horizon == 2 {
				cancel()
			}
		}
		result, err := Search(ctx, task, o)
		if !errors.Is(err, context.Canceled) || result.Claim == nil || stored(t, task, o.Path) != 1 {
			t.Errorf("got %+v, %v", result, err)
		}
	})
	t.Run("deadline", func(t *testing.T) {
		o := options(t, task, cert.Forall, NewLive())
		o.MaxHorizon = farOff
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		result, err := Search(ctx, task, o)
		if !errors.Is(err, context.DeadlineExceeded) || result.Claim == nil || stored(t, task, o.Path) != 0 {
			t.Errorf("got %+v, %v", result, err)
		}
	})
}

// unsoundSolver has a mutex between two guests that the formula lacks.
type unsoundSolver struct{ *liveSolver }

func (u unsoundSolver) attempt(ctx context.Context, formula *cert.Formula, horizon int) (verdict, error) {
	if err := u.extend(ctx, formula, horizon); err != nil {
		return verdict{}, err
	}
	goal := formula.Goal(horizon)
	u.add(goal[0]^1, goal[1]^1)
	return u.liveSolver.attempt(ctx, formula, horizon)
}

func TestUnsoundSearchGivesNoBound(t *testing.T) {
	task := seating(3, 3)
	listed := options(t, task, cert.Forall, NewLive())
	listed.Facts.Mutexes = append(listed.Facts.Mutexes, []cert.Atom{1, 3})
	for name, o := range map[string]Options{
		"listed mutex": listed,
		"hidden mutex": options(t, task, cert.Forall, unsoundSolver{newLive(defaultChunkBytes)}),
	} {
		o.Schedule = horizon.List{2}
		result, err := Search(t.Context(), task, o)
		left, _ := os.ReadDir(filepath.Dir(o.Path))
		if !errors.Is(err, ErrRejected) || result.Claim != nil || len(left) > 0 {
			t.Errorf("%s: got %+v, %v and the files %v", name, result, err, left)
		}
	}
}

func TestLyingSolverGivesNoBound(t *testing.T) {
	task := seating(3, 3)
	for _, test := range []struct {
		answer        sat.Status
		proof, reason string
	}{
		{sat.Unsatisfiable, "0\n", "no plan at horizon 2, but gave a bad DRAT proof"},
		{sat.Unsatisfiable, "", "left no proof"},
		{sat.Satisfiable, "", "model is no plan"},
		{sat.Unknown, "0\n", "gave no answer"},
	} {
		o := options(t, task, cert.Forall, NewOneShot(func(_ context.Context, _ iter.Seq[[]sat.Lit], path string) (answer sat.Answer, err error) {
			if test.proof != "" {
				err = os.WriteFile(path, []byte(test.proof), 0o600)
			}
			return sat.Answer{Status: test.answer}, err
		}))
		o.Schedule = horizon.List{2}
		if _, err := Search(t.Context(), task, o); err == nil || !strings.Contains(err.Error(), test.reason) || stored(t, task, o.Path) != -1 {
			t.Errorf("got %v, want %q", err, test.reason)
		}
	}
}

// A script is a schedule that heeds no state.
type script struct{ horizons *[]int }

func (s script) Next(horizon.State) (next int, ok bool) {
	if ok = len(*s.horizons) > 0; ok {
		next, *s.horizons = (*s.horizons)[0], (*s.horizons)[1:]
	}
	return next, ok
}

func TestScheduleMustKeepToItsRange(t *testing.T) {
	for _, horizons := range [][]int{{-1}, {4}, {2, 1}} {
		task := seating(4, 4)
		o := options(t, task, cert.Sequential, NewLive())
		o.MaxHorizon, o.Schedule = 3, script{new(horizons)}
		if result, err := Search(t.Context(), task, o); err == nil || !strings.Contains(err.Error(), "the schedule chose") {
			t.Errorf("%v: got %+v, %v", horizons, result, err)
		}
	}
}

func TestDescriptorGetsOneCertificate(t *testing.T) {
	task := seating(4, 4)
	o := options(t, task, cert.Sequential, NewLive())
	file, err := os.Create(o.Path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	o.Path = fmt.Sprint("/dev/fd/", file.Fd())
	if _, err := os.Stat(o.Path); err != nil {
		t.Skip(err)
	}
	o.Progress = func(int, int64) { time.Sleep(minRest) } // so that a save is due
	if _, err := Search(t.Context(), task, o); err != nil || stored(t, task, file.Name()) != 3 {
		t.Errorf("got %v", err)
	}
}

func TestProofIsTrimmedAndDeletesItsLemmas(t *testing.T) {
	formula, err := cert.NewFormula(seating(8, 7), cert.Forall, cert.Facts{})
	if err != nil {
		t.Fatal(err)
	}
	solver := newLive(1 << 16)
	defer solver.Close()
	var v verdict
	for v.status == sat.Unknown {
		if v, err = solver.attempt(t.Context(), formula, 1); err != nil {
			t.Fatal(err)
		}
	}
	unusedLemmas, lemmas, deleted := map[int64]bool{}, 0, 0
	err = v.proof(t.Context(), func(step drat.Step) error {
		for _, id := range step.Hints {
			delete(unusedLemmas, id)
		}
		if deleted += len(step.Deleted); step.ID != 0 {
			unusedLemmas[step.ID] = true
			lemmas++
		}
		return nil
	})
	if err != nil || len(unusedLemmas) != 1 || lemmas > int(solver.log.lemmas) || deleted < lemmas*3/4 {
		t.Errorf("of %d lemmas %d are unused and %d deleted; error %v", lemmas, len(unusedLemmas), deleted, err)
	}
}

func TestUnwritableLogIsReported(t *testing.T) {
	task := seating(6, 5)
	o := options(t, task, cert.Forall, newLive(64))
	o.MaxHorizon = 2
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "missing"))
	if _, err := Search(t.Context(), task, o); !errors.Is(err, os.ErrNotExist) || errors.Is(err, ErrRejected) {
		t.Errorf("got %v", err)
	}
}

func TestPairsAreGatheredIntoGroups(t *testing.T) {
	// A token moves along a line of places, each with a variable of its own.
	const places = 40
	task := seating(1, places-1)
	task.Init[0], task.Goal, task.Operators = 1, nil, nil
	for v := range sas.Var(places - 1) {
		task.Operators = append(task.Operators, sas.Operator{Name: "move", Effects: []sas.Effect{{Var: v, Old: 1}, {Var: v + 1, Old: sas.Any, New: 1}}})
	}
	facts, err := FindFacts(t.Context(), task)
	if err != nil || len(facts.Mutexes) != 1 || len(facts.Mutexes[0]) != places {
		t.Errorf("got %v, %v, want one group of all places", facts.Mutexes, err)
	}
}
