package portfolio_test

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/certify"
	"github.com/strata-planner/strata/internal/portfolio"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

// optimally asks for the least of a measure, with a certificate unless the path is "".
func optimally(measure cert.Measure, path string) portfolio.Options {
	options := portfolio.Defaults()
	options.Optimal, options.Certificate = measure, path
	return options
}

func verify(t *testing.T, task *sas.Task, path string) cert.Claim {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	claim, err := cert.Verify(task, file)
	if err != nil {
		t.Fatal(err)
	}
	return claim
}

// best is the least measure of a plan, by brute force.
func best(task *sas.Task, measure cert.Measure) (int64, bool) {
	if measure == cert.Cost {
		_, cost, solvable := testkit.CheapestPlan(task)
		return cost, solvable
	}
	plan, solvable := testkit.ShortestPlan(task)
	if measure == cert.Actions || !solvable {
		return int64(len(plan)), solvable
	}
	level, seen := []sas.State{task.Init}, map[string]bool{}
	for steps := int64(0); ; steps++ {
		var next []sas.State
		for _, state := range level {
			if state.Holds(task.Goal) {
				return steps, true
			}
			eachStep(task, state, nil, 0, func(after sas.State) {
				if !seen[testkit.Key(after)] {
					seen[testkit.Key(after)], next = true, append(next, after)
				}
			})
		}
		level = next
	}
}

// eachStep visits the state after every forall-step that extends the given one.
func eachStep(task *sas.Task, state sas.State, step []int, from int, visit func(sas.State)) {
	here := *task
	here.Init, here.Goal = state, nil
	if cert.CheckSteps(&here, [][]int{step}) != nil {
		return
	}
	after, executor := state, sas.NewExecutor(task)
	for _, operator := range step {
		after = executor.Apply(after, operator)
	}
	visit(after)
	for next := from; next < len(task.Operators); next++ {
		if task.Operators[next].Applicable(state) {
			eachStep(task, state, append(slices.Clip(step), next), next+1, visit)
		}
	}
}

func TestClaimsAgreeWithBruteForce(t *testing.T) {
	path := filepath.Join(t.TempDir(), "certificate")
	for seed := range uint64(360) {
		measure := []cert.Measure{cert.Cost, cert.Actions, cert.Steps}[seed%3]
		options := optimally(measure, path)
		features := testkit.Features{Costs: true, ConditionalEffects: seed%2 == 0, Axioms: seed%5 == 0 && measure != cert.Steps}
		if features.Axioms {
			options.Certificate = ""
		}
		task := testkit.RandomTask(seed, features)
		want, solvable := best(task, measure)
		result, err := portfolio.Run(t.Context(), task, options)
		if err != nil || solvable && (!result.Optimal() || result.Value != want) || !solvable && result.Status != portfolio.Unsolvable {
			t.Fatalf("seed %d, %s: got %+v, %v; want %d, solvable: %t", seed, measure, result, err, want, solvable)
		}
		if _, err := task.Replay(slices.Concat(result.Steps...)); solvable && err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if options.Certificate == "" {
			continue
		}
		claim := verify(t, task, path)
		if solvable && claim != (cert.Claim{Kind: cert.Optimal, Measure: measure, Bound: want}) || !solvable && claim.String() != "no plan of any length" {
			t.Fatalf("seed %d, %s: certified %q; want %d, solvable: %t", seed, measure, claim, want, solvable)
		}
	}
}

// corridor has a dear shortcut from its first cell to its last, and beside it a
// long way of which only the last move costs anything.
func corridor(cells int, shortcut, lastMove int64) *sas.Task {
	last := sas.Value(cells - 1)
	task := &sas.Task{
		Metric: true, Init: []sas.Value{0}, Goal: []sas.Fact{{Value: last}},
		Variables: []sas.Variable{{Name: "at", AxiomLayer: sas.NotDerived, Values: slices.Repeat([]string{"cell"}, cells)}},
	}
	move := func(from, to sas.Value, cost int64) {
		task.Operators = append(task.Operators, sas.Operator{Name: "move", Cost: cost, Effects: []sas.Effect{{Old: from, New: to}}})
	}
	move(0, last, shortcut)
	move(last-1, last, lastMove)
	for cell := range last - 1 {
		move(cell, cell+1, 0)
		move(cell+1, cell, 0)
	}
	return task
}

func TestFreeActionsHideNoCheaperPlan(t *testing.T) {
	for _, costs := range [][2]int64{{1, 0}, {2, 1}, {math.MaxInt32, math.MaxInt32 - 1}} {
		task, path := corridor(200, costs[0], costs[1]), filepath.Join(t.TempDir(), "certificate")
		result, err := portfolio.Run(t.Context(), task, optimally(cert.Cost, path))
		if err != nil || !result.Optimal() || result.Value != costs[1] || verify(t, task, path).Bound != costs[1] {
			t.Errorf("costs %v: got value %d, bound %d, %v", costs, result.Value, result.Lower, err)
		}
	}
}

func TestAnEarlyEndCertifiesItsBound(t *testing.T) {
	cut := 0
	for seed := range uint64(300) {
		measure := []cert.Measure{cert.Cost, cert.Actions, cert.Steps}[seed%3]
		task, path := testkit.RandomTask(seed, testkit.Features{Costs: true}), filepath.Join(t.TempDir(), "certificate")
		want, solvable := best(task, measure)
		if !solvable || want == 0 {
			continue
		}
		ctx, cancel := context.WithCancel(t.Context())
		options := optimally(measure, path)
		options.OnBound = func(portfolio.Result) { cancel() }
		result, err := portfolio.Run(ctx, task, options)
		cancel()
		if result.Claim == nil || result.Optimal() {
			continue // a busy machine may miss the grace period
		}
		cut++
		claim := verify(t, task, path)
		proved := claim.Bound
		if measure == cert.Steps {
			proved = int64(claim.Horizon) + 1
		}
		if !errors.Is(err, context.Canceled) || claim.Kind == cert.Optimal || proved != result.Lower || proved > want {
			t.Fatalf("seed %d: got %+v, %v, certified %q; the optimum is %d", seed, result, err, claim, want)
		}
	}
	if cut == 0 {
		t.Error("no run was cut short")
	}
}

// A large task may get no invariants, while the search still sees at once that
// its goal cannot hold.
func TestUnsolvableTaskIsCertifiedWithoutInvariants(t *testing.T) {
	usual := certify.FindFacts
	defer func() { certify.FindFacts = usual }()
	certify.FindFacts = func(context.Context, *sas.Task, *analysis.Invariants) (cert.Facts, error) { return cert.Facts{}, nil }
	task, path := corridor(5, 1, 1), filepath.Join(t.TempDir(), "certificate")
	task.Operators = task.Operators[2:]
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := optimally(cert.Steps, path)
	options.OnBound = func(r portfolio.Result) {
		if r.Lower > 1_000_000 {
			cancel()
		}
	}
	result, err := portfolio.Run(ctx, task, options)
	if err != nil || result.Status != portfolio.Unsolvable || verify(t, task, path).Kind != cert.GoalUnreachable {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestProverWithoutMemoryClaimsNoFalseOptimum(t *testing.T) {
	proved := 0
	for seed := range uint64(60) {
		measure := []cert.Measure{cert.Cost, cert.Actions}[seed%2]
		task := testkit.RandomTask(seed, testkit.Features{Costs: true, ConditionalEffects: seed%3 == 0})
		want, solvable := best(task, measure)
		if !solvable {
			continue
		}
		options := optimally(measure, "")
		options.MemoryBudget = 8
		ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
		result, err := portfolio.Run(ctx, task, options)
		cancel()
		if err != nil && !errors.Is(err, context.DeadlineExceeded) || result.Lower > want || result.Optimal() && result.Value != want {
			t.Fatalf("seed %d, %s: got %+v, %v; the optimum is %d", seed, measure, result, err, want)
		}
		if result.Optimal() {
			proved++
		}
	}
	if proved == 0 {
		t.Error("no optimum was proved")
	}
}
