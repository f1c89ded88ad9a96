//go:build cadical && cgo

package cadical_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/solver/drat"
	"github.com/strata-planner/strata/internal/testkit/sattest"
	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/cadical"
	"github.com/strata-planner/strata/sat/internal/leaktest"
)

func Example() {
	solver, err := cadical.New()
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = solver.Close() }()
	const x, y = sat.Var(0), sat.Var(1)
	solver.Add(x.Pos(), y.Pos())
	status, err := solver.Solve(context.Background(), []sat.Lit{x.Neg()}, sat.Unlimited)
	fmt.Println(status, err, solver.Value(y.Pos()))
	// Output: satisfiable <nil> true
}

func TestConformance(t *testing.T) {
	sattest.Run(t, cadical.New, sattest.Options{Sequences: 1000, CountsConflicts: true})
}

func TestCancellingLeaksNothing(t *testing.T) {
	t.Run("solver", func(t *testing.T) { leaktest.Solver(t, cadical.New) })
	t.Run("prover", func(t *testing.T) { leaktest.Prover(t, cadical.Prove) })
}

func checkProof(t *testing.T, clauses [][]sat.Lit, path string) {
	t.Helper()
	proof, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	discard := func(drat.Step) error { return nil }
	if err := drat.Elaborate(t.Context(), slices.Values(clauses), bytes.NewReader(proof), discard); err != nil {
		t.Fatal(err)
	}
}

func TestProofsOfRandomFormulas(t *testing.T) {
	const variables = 150
	refutations := 0
	for seed := range uint64(8) {
		random, path := rand.New(rand.NewPCG(seed, 0)), filepath.Join(t.TempDir(), "proof")
		var clauses [][]sat.Lit
		for len(clauses) < 5*variables {
			clauses = append(clauses, sattest.RandomLits(random, variables, 3))
		}
		answer, err := cadical.Prove(t.Context(), slices.Values(clauses), path)
		if err != nil {
			t.Fatal(err)
		}
		if answer.Status == sat.Unsatisfiable {
			refutations++
			checkProof(t, clauses, path)
		}
	}
	if refutations < 4 {
		t.Errorf("only %d refutations were checked", refutations)
	}
}

func TestProve(t *testing.T) {
	clauses, path := sattest.Pigeonhole(7), filepath.Join(t.TempDir(), "a b.gz")
	if answer, err := cadical.Prove(t.Context(), slices.Values(clauses), path); answer.Status != sat.Unsatisfiable {
		t.Fatalf("got %v, %v", answer, err)
	}
	checkProof(t, clauses, path)

	answer, err := cadical.Prove(t.Context(), slices.Values(sattest.Clauses([]int{-1}, []int{1, 3})), path)
	if got := fmt.Sprint(answer, err); got != "{satisfiable [-1 -2 3]} <nil>" {
		t.Errorf("got %s", got)
	}
}

func TestUnwritableProof(t *testing.T) {
	clauses := slices.Values(sattest.Pigeonhole(5))
	paths := map[string]string{filepath.Join(t.TempDir(), "no", "proof"): "no such file"}
	if _, err := os.Stat("/dev/full"); err == nil {
		paths["/dev/full"] = "could not be written"
	}
	for path, want := range paths {
		_, err := cadical.Prove(t.Context(), clauses, path)
		if _, ok := errors.AsType[*fs.PathError](err); !ok || strings.Contains(err.Error(), "\n") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
}

func TestUseAfterClose(t *testing.T) {
	solver, err := cadical.New()
	if err != nil || solver.Close() != nil || solver.Close() != nil {
		t.Fatalf("cannot open and close twice: %v", err)
	}
	solver.Add(sattest.Lits(1)...)
	if status, err := solver.Solve(t.Context(), nil, sat.Unlimited); status != sat.Unknown || err == nil {
		t.Errorf("got %v, %v", status, err)
	}
}
