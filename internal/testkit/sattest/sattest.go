// Package sattest is the conformance suite of [sat.Solver], which every back
// end passes.
package sattest

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/strata-planner/strata/sat"
)

// A Factory returns a new solver without clauses.
type Factory = func() (sat.Solver, error)

// Options say what may be asked of a back end.
type Options struct {
	// Sequences is the number of random sequences of calls.
	Sequences int
	// CountsConflicts says that budgets are conflicts and not time.
	CountsConflicts bool
	// FailsAll says that Failed returns every assumption.
	FailsAll bool
}

// Run checks the contract of [sat.Solver].
func Run(t *testing.T, factory Factory, options Options) {
	t.Run("corners", func(t *testing.T) { testCorners(t, factory) })
	t.Run("random", func(t *testing.T) {
		for seed := range uint64(options.Sequences) {
			solver := open(t, factory)
			if err := errors.Join(againstBruteForce(t.Context(), solver, seed), solver.Close()); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	})
	for _, test := range []struct {
		name string
		run  func(*testing.T, sat.Solver, Options)
	}{
		{"failed", testFailed}, {"large", testLarge}, {"budget", testBudget},
		{"slices", testSlicesAddUp}, {"cancel", testCancel},
	} {
		t.Run(test.name, func(t *testing.T) {
			solver := open(t, factory)
			test.run(t, solver, options)
			if err := solver.Close(); err != nil {
				t.Error(err)
			}
		})
	}
}

func open(t *testing.T, factory Factory) sat.Solver {
	t.Helper()
	solver, err := factory()
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

func expect(t *testing.T, solver sat.Solver, want sat.Status, assumptions ...sat.Lit) {
	t.Helper()
	if got, err := solver.Solve(t.Context(), assumptions, sat.Unlimited); got != want || err != nil {
		t.Fatalf("under %v: got %v, %v; want %v", assumptions, got, err, want)
	}
}

func testCorners(t *testing.T, factory Factory) {
	for name, c := range map[string]struct{ clauses, questions [][]int }{
		"no clauses":            {nil, [][]int{{}, {3}, {-3}}},
		"empty clause":          {[][]int{{1}, {}, {2}}, [][]int{{}, {1}, {}}},
		"opposite units":        {[][]int{{1}, {-1}}, [][]int{{2}, {}}},
		"repeated literal":      {[][]int{{1, 1}, {-1, 2, -1, 2}}, [][]int{{}, {-2}}},
		"tautology":             {[][]int{{1, -1}, {2, 3, -2}}, [][]int{{}, {-1, -2, -3}, {1, 2}}},
		"opposite assumptions":  {[][]int{{1, 2}}, [][]int{{3, 1, -3}, {}, {1, -1}}},
		"repeated assumption":   {[][]int{{-1, -2}}, [][]int{{1, 1, 1}, {1, 2, 1, 2}, {2}}},
		"assumption of a unit":  {[][]int{{1}, {-1, 2}}, [][]int{{1, 2}, {3, -2}, {}}},
		"gaps in the variables": {[][]int{{8}, {-8, 3}}, [][]int{{}}},
	} {
		s := newSession(open(t, factory), newBruteForce(8))
		for _, clause := range Clauses(c.clauses...) {
			s.add(clause)
		}
		for _, assumptions := range Clauses(c.questions...) {
			if _, err := s.solve(t.Context(), assumptions, sat.Unlimited); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
		if err := s.solver.Close(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func testFailed(t *testing.T, solver sat.Solver, options Options) {
	for _, clause := range Clauses([]int{-1, 2}, []int{-2, -3}, []int{4, 5}) {
		solver.Add(clause...)
	}
	assumptions, want := Lits(1, 4, 3, -6), Lits(1, 3)
	expect(t, solver, sat.Unsatisfiable, assumptions...)
	if options.FailsAll {
		want = slices.Sorted(slices.Values(assumptions))
	}
	if got := slices.Sorted(slices.Values(solver.Failed())); !slices.Equal(got, want) {
		t.Errorf("failed %v, want %v", got, want)
	}
}

// testLarge adds more than any batch or buffer holds: a chain of implications,
// and one clause over all its variables.
func testLarge(t *testing.T, solver sat.Solver, _ Options) {
	const last = sat.Var(30000)
	var all []sat.Lit
	for v := range last {
		solver.Add(v.Neg(), (v + 1).Pos())
		all = append(all, v.Pos())
	}
	solver.Add(all...)
	expect(t, solver, sat.Satisfiable, sat.Var(0).Pos())
	if i := slices.IndexFunc(all, func(lit sat.Lit) bool { return !solver.Value(lit) }); i >= 0 {
		t.Errorf("%v is false", all[i])
	}
	expect(t, solver, sat.Unsatisfiable, last.Neg())
}

// addGuarded adds a pigeonhole formula that counts only if the result is assumed.
func addGuarded(solver sat.Solver, holes int) (guard sat.Lit) {
	guard = sat.Var(holes * (holes + 1)).Pos()
	for _, clause := range Pigeonhole(holes) {
		solver.Add(append(clause, guard.Not())...)
	}
	return guard
}

// hopeless is a number of holes that no call refutes while a test runs.
const hopeless = 20

func testBudget(t *testing.T, solver sat.Solver, options Options) {
	guard := addGuarded(solver, hopeless)
	for _, budget := range []sat.Budget{0, 1, 300} {
		before := solver.Conflicts()
		status, err := solver.Solve(t.Context(), []sat.Lit{guard}, budget)
		spent := sat.Budget(solver.Conflicts() - before)
		if status != sat.Unknown || err != nil {
			t.Fatalf("budget %d: got %v, %v", budget, status, err)
		}
		// Conflicts that follow each other without a decision may overshoot.
		if spent < budget || options.CountsConflicts && spent > budget+50 {
			t.Errorf("budget %d: spent %d", budget, spent)
		}
	}
	expect(t, solver, sat.Satisfiable, guard.Not())
}

func testSlicesAddUp(t *testing.T, solver sat.Solver, _ Options) {
	guard := addGuarded(solver, 6)
	for range 10000 {
		status, err := solver.Solve(t.Context(), []sat.Lit{guard}, 20)
		if err != nil || status == sat.Satisfiable {
			t.Fatalf("got %v, %v", status, err)
		}
		if status == sat.Unsatisfiable {
			return
		}
	}
	t.Error("small budgets never add up to an answer")
}

func testCancel(t *testing.T, solver sat.Solver, _ Options) {
	guard := addGuarded(solver, hopeless)
	for _, delay := range []time.Duration{0, 30 * time.Millisecond} {
		ctx, cancel := context.WithTimeout(t.Context(), delay)
		status, err := solver.Solve(ctx, []sat.Lit{guard}, sat.Unlimited)
		cancel()
		if status != sat.Unknown || !errors.Is(err, context.DeadlineExceeded) {
			t.Fatalf("after %v: got %v, %v", delay, status, err)
		}
		// Neither the request to stop nor the assumption may linger.
		expect(t, solver, sat.Satisfiable, guard.Not())
	}
	solver.Add(guard.Not())
	expect(t, solver, sat.Unsatisfiable, guard)
}
