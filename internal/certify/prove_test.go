package certify

import (
	"bytes"
	"cmp"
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
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/whole"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/solver/drat"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// Options and Search run whole-plan search alone, with a keeper.
type Options struct {
	Path       string
	Semantics  cert.Semantics
	Facts      cert.Facts
	Schedule   horizon.Schedule
	MaxHorizon int
	Solver     Solver
	// OnRefuted, unless nil, hears of each refuted horizon.
	OnRefuted func(horizon int)
}

type Result struct {
	Solved bool
	Steps  [][]int
	Claim  *cert.Claim
}

type keepingBoard struct {
	*engine.Slate
	Options
	keeper *Keeper
}

func (b keepingBoard) Raise(m engine.Measure, lower int64, why *engine.Evidence) {
	b.Slate.Raise(m, lower, why)
	if b.keeper.Keep(*why, b.Facts); b.OnRefuted != nil {
		b.OnRefuted(int(lower - 1))
	}
}

func Search(ctx context.Context, task *sas.Task, o Options) (Result, error) {
	compiled, err := boolean.Compile(ctx, task)
	if err != nil {
		return Result{}, err
	}
	problem := engine.NewProblem(compiled, encode.Forall, engine.Cost)
	prover, err := NewProver(problem, o.Semantics, o.Facts, o.Solver)
	if err == nil {
		prover.Keeper, err = NewKeeper(o.Path, task)
	}
	if err != nil {
		return Result{}, err
	}
	b := keepingBoard{engine.NewSlate(), o, prover.Keeper}
	e := whole.Engine{Schedule: o.Schedule, Horizon: horizon.None, MaxHorizon: o.MaxHorizon, Measure: engine.Horizon, Prover: prover}
	if err = e.Run(ctx, problem, b, func(engine.Ticks) {}); err == nil || errors.Is(err, ctx.Err()) {
		err = cmp.Or(b.keeper.Finish(ctx), err)
	}
	return Result{b.Solved, b.Plan, b.keeper.Claim()}, err
}

func factsOf(t testing.TB, task *sas.Task) cert.Facts {
	t.Helper()
	facts, err := FindFacts(t.Context(), task, testkit.Compile(t, task).Invariants)
	if err != nil {
		t.Fatal(err)
	}
	return facts
}

func options(t testing.TB, task *sas.Task, semantics cert.Semantics, solver Solver) Options {
	t.Cleanup(func() { _ = solver.Close() })
	return Options{
		Path: filepath.Join(t.TempDir(), "certificate"), Semantics: semantics, Facts: factsOf(t, task),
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

// These tasks have chains with links, and lemmas that are shifted many times.
func TestBoundIsThatOfAFreshSolverOnTheCheckersClauses(t *testing.T) {
	tasks := []*sas.Task{testkit.Tour(3), testkit.Counter(4), testkit.Seating(6, 7)}
	for seed := range uint64(8) {
		tasks = append(tasks, testkit.Tower(4+int(seed%2), seed), testkit.RandomTask(seed, testkit.Features{ConditionalEffects: true}))
	}
	for i, task := range tasks {
		for _, semantics := range []cert.Semantics{cert.Forall, cert.Sequential} {
			o := options(t, task, semantics, newLive(4096))
			o.MaxHorizon, o.Schedule = 16, []horizon.Schedule{horizon.Linear{}, horizon.Bisect{}}[i/2%2]
			formula, err := cert.NewFormula(task, semantics, o.Facts)
			if err == nil {
				_, err = Search(t.Context(), task, o)
			}
			if err != nil {
				t.Fatalf("task %d, %s: %v", i, semantics, err)
			}
			want := -1
			for want < o.MaxHorizon && !satisfiable(t, formula, want+1) {
				want++
			}
			if got := stored(t, task, o.Path); got != want {
				t.Errorf("task %d, %s: got a bound of %d, want %d", i, semantics, got, want)
			}
		}
	}
}

func satisfiable(t *testing.T, formula *cert.Formula, horizon int) bool {
	solver := cdcl.New()
	for clause := range Clauses(formula, horizon) {
		solver.Add(clause...)
	}
	status, err := solver.Solve(t.Context(), nil, sat.Unlimited)
	if err != nil {
		t.Fatal(err)
	}
	return status == sat.Satisfiable
}

func TestRefutationMayRestOnStepsBeyondItsHorizon(t *testing.T) {
	task := testkit.Seating(6, 6)
	o := options(t, task, cert.Sequential, newLive(4096))
	o.Schedule = horizon.Bisect{}
	result, err := Search(t.Context(), task, o)
	if err != nil || len(result.Steps) != 6 || stored(t, task, o.Path) != 5 || o.Solver.(*liveSolver).solver.Reach() != 8 {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestBestBoundSurvivesTheEndOfTheContext(t *testing.T) {
	task := testkit.Seating(30, 29)
	defer func(usual time.Duration) { grace = usual }(grace)
	grace = time.Minute // however busy the machine is
	t.Run("interrupt", func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		o := options(t, task, cert.Sequential, NewLive())
		o.OnRefuted = func(horizon int) {
			if horizon == 1 {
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

func (u unsoundSolver) attempt(ctx context.Context, q question, spend func(engine.Ticks)) (verdict, error) {
	u.open(q)
	u.spend = spend
	if _, err := u.solver.Solve(ctx, q.horizon, 0); err != nil {
		return verdict{}, err
	}
	at := sat.Lit(q.horizon) * u.stride
	u.solver.Builtin().AddAs(cdcl.ID(cdcl.Long)<<62|1, at+u.goals[0].Not(), at+u.goals[1].Not())
	return u.liveSolver.attempt(ctx, q, spend)
}

func TestUnsoundSearchGivesNoBound(t *testing.T) {
	task := testkit.Seating(3, 3)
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
	task := testkit.Seating(3, 3)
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

// A script is a schedule that goes on to its next horizon whenever one is refuted.
type script []int

func (s script) Next(state horizon.State) (next int, ok bool) {
	return s[min(state.Lower, len(s)-1)], true
}

func TestScheduleMustKeepToItsRange(t *testing.T) {
	for _, horizons := range [][]int{{-1}, {4}, {2, 1}} {
		task := testkit.Seating(4, 4)
		o := options(t, task, cert.Sequential, NewLive())
		o.MaxHorizon, o.Schedule = 3, script(horizons)
		if result, err := Search(t.Context(), task, o); err == nil || !strings.Contains(err.Error(), "the schedule chose") {
			t.Errorf("%v: got %+v, %v", horizons, result, err)
		}
	}
}

func TestDescriptorGetsOneCertificate(t *testing.T) {
	task := testkit.Seating(4, 4)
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
	o.OnRefuted = func(int) { time.Sleep(minRest) } // so that a save is due
	if _, err := Search(t.Context(), task, o); err != nil || stored(t, task, file.Name()) != 3 {
		t.Errorf("got %v", err)
	}
}

func TestProofIsTrimmedAndDeletesItsLemmas(t *testing.T) {
	task := testkit.Seating(8, 7)
	formula, err := cert.NewFormula(task, cert.Forall, cert.Facts{})
	if err != nil {
		t.Fatal(err)
	}
	solver := newLive(1 << 16)
	defer solver.Close()
	q := question{problem: engine.NewProblem(testkit.Compile(t, task), encode.Forall, engine.Cost), formula: formula, horizon: 1}
	var v verdict
	for v.status == sat.Unknown {
		if v, err = solver.attempt(t.Context(), q, func(engine.Ticks) {}); err != nil {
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
	task := testkit.Seating(6, 5)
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
	task := testkit.Seating(1, places-1)
	task.Init[0], task.Goal, task.Operators = 1, nil, nil
	for v := range sas.Var(places - 1) {
		task.Operators = append(task.Operators, sas.Operator{Name: "move", Effects: []sas.Effect{{Var: v, Old: 1}, {Var: v + 1, Old: sas.Any, New: 1}}})
	}
	if facts := factsOf(t, task); len(facts.Mutexes) != 1 || len(facts.Mutexes[0]) != places {
		t.Errorf("got %v, want one group of all places", facts.Mutexes)
	}
}
