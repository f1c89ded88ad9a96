package diameter_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/task/diameter"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

func bound(t *testing.T, task *sas.Task) *big.Int {
	t.Helper()
	bound, _, err := diameter.Bound(t.Context(), testkit.Compile(t, task))
	if err != nil {
		t.Fatal(err)
	}
	return bound
}

// layeredTask has variables that mostly read earlier ones, and some that only count up, so
// that every way to compose is used.
func layeredTask(seed uint64) *sas.Task {
	random, task := rand.New(rand.NewPCG(seed, 0)), &sas.Task{}
	variables := 2 + random.IntN(4)
	for range variables {
		task.Variables = append(task.Variables, sas.Variable{AxiomLayer: sas.NotDerived, Values: make([]string, 2+random.IntN(2))})
	}
	task.Init = make([]sas.Value, variables)
	size := func(v int) int { return len(task.Variables[v].Values) }
	fact := func(v int) sas.Fact { return sas.Fact{Var: sas.Var(v), Value: sas.Value(random.IntN(size(v)))} }
	for v := range variables {
		for old := range size(v) - random.IntN(2) {
			effect := sas.Effect{Var: sas.Var(v), Old: sas.Value(old), New: sas.Value((old + 1) % size(v))}
			var operator sas.Operator
			for other := range variables {
				switch read := other < v && random.IntN(2) == 0 || random.IntN(12) == 0; {
				case other == v || !read:
				case random.IntN(5) == 0:
					effect.Conditions, effect.Old = append(effect.Conditions, fact(other), sas.Fact{Var: effect.Var, Value: sas.Value(old)}), sas.Any
				case random.IntN(6) == 0:
					operator.Effects = append(operator.Effects, sas.Effect{Var: sas.Var(other), Old: sas.Any, New: fact(other).Value})
				default:
					operator.Prevail = append(operator.Prevail, fact(other))
				}
			}
			operator.Effects = append(operator.Effects, effect)
			task.Operators = append(task.Operators, operator)
		}
	}
	return task
}

// Each reachable state serves as the goal, so the bound meets the longest shortest plan.
func TestNoShortestPlanIsLonger(t *testing.T) {
	tight := 0
	for seed := range uint64(3000) {
		task := layeredTask(seed)
		if seed%3 == 0 {
			task = testkit.AnyTask(seed)
		}
		goals := [][]sas.Fact{task.Goal}
		reachable := testkit.Reachable(task)
		for _, state := range reachable[max(len(reachable)-2, 0):] {
			var goal []sas.Fact
			for v, value := range state {
				goal = append(goal, sas.Fact{Var: sas.Var(v), Value: value})
			}
			goals = append(goals, slices.DeleteFunc(goal, func(f sas.Fact) bool { return task.Variables[f.Var].Derived() }))
		}
		for _, task.Goal = range goals {
			plan, _ := testkit.ShortestPlan(task)
			switch got := bound(t, task); got.Cmp(big.NewInt(int64(len(plan)))) {
			case -1:
				t.Fatalf("seed %d, goal %v: the bound is %v, but a shortest plan has %d actions", seed, task.Goal, got, len(plan))
			case 0:
				if len(plan) > 2 {
					tight++
				}
			}
		}
	}
	if tight < 100 {
		t.Errorf("only %d bounds are tight, so a fault might not show", tight)
	}
}

func TestKnownBounds(t *testing.T) {
	for _, test := range []struct {
		name string
		task *sas.Task
		want string
	}{
		{"a counter has one long plan", testkit.Counter(70), "1180591620717411303423"},
		{"each guest and each chair changes once", testkit.Seating(30, 40), "70"},
	} {
		if got := bound(t, test.task); got.String() != test.want {
			t.Errorf("%s: got %v, want %s", test.name, got, test.want)
		}
	}
}
