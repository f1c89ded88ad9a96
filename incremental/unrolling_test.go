package incremental_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/incremental"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/internal/testkit/sattest"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/cdcl"
	"github.com/strata-planner/strata/sat/gini"
)

// A wish is about a fact at a time, or else an operator in a step.
type wish struct {
	fact           *sas.Fact
	operator, time int
	negated        bool
}

const horizon = 3

// granted tries every sequence of operators and empty steps.
func granted(task *sas.Task, executor *sas.Executor, state sas.State, time int, wishes []wish) bool {
	for operator := -1; operator < len(task.Operators); operator++ {
		denied := func(w wish) bool {
			if w.fact != nil {
				return w.time == time && (state[w.fact.Var] == w.fact.Value) == w.negated
			}
			return w.time == time && (w.operator == operator) == w.negated
		}
		switch {
		case slices.ContainsFunc(wishes, denied):
		case time == horizon, operator < 0 && granted(task, executor, state, time+1, wishes):
			return true
		case operator >= 0 && task.Operators[operator].Applicable(state) && granted(task, executor, executor.Apply(state, operator), time+1, wishes):
			return true
		}
	}
	return false
}

func TestQuestionsAgreeWithTryingAllSequences(t *testing.T) {
	answers := map[sat.Status]int{}
	for seed := range uint64(500) {
		task, random := testkit.AnyTask(seed), rand.New(rand.NewPCG(seed, 3))
		options := incremental.UnrollingOptions{Encoding: encoder.Sequential, AnyStart: seed%3 == 0}
		if seed%7 == 0 {
			options.Backend = gini.New(sattest.NewGiniDouble(cdcl.New()))
		}
		u, err := incremental.Unroll(t.Context(), task, options)
		if err != nil {
			t.Fatal(err)
		}
		for time := range horizon + 1 {
			if u.NewLit(); u.Extend(t.Context(), time) != nil {
				t.Fatal("cannot extend")
			}
		}
		for range 8 {
			from, start := *task, []sat.Lit{}
			from.Init = slices.Clone(task.Init)
			for v := range sas.Var(len(task.Variables)) {
				if options.AnyStart && !task.Variables[v].Derived() {
					from.Init[v] = sas.Value(random.IntN(len(task.Variables[v].Values)))
					start = append(start, u.Fact(sas.Fact{Var: v, Value: from.Init[v]}, 0))
				}
			}
			wishes, lits := randomWishes(u, task, random)
			status, err := u.Solve(t.Context(), append(start, lits...), sat.Unlimited)
			executor := sas.NewExecutor(&from)
			if answers[status]++; status == sat.Unsatisfiable {
				var failed []wish
				for i, lit := range lits {
					if slices.Contains(u.Failed(), lit) {
						failed = append(failed, wishes[i])
					}
				}
				wishes = failed
			} else if from.Goal = nil; err == nil {
				_, err = from.Replay(slices.Concat(u.Steps(horizon)...))
			}
			if err != nil || granted(task, executor, executor.Initial(), 0, wishes) != (status == sat.Satisfiable) {
				t.Fatalf("seed %d: %+v are %v; error %v", seed, wishes, status, err)
			}
		}
	}
	if answers[sat.Satisfiable] < 500 || answers[sat.Unsatisfiable] < 500 {
		t.Errorf("the answers are too one-sided to mean much: %v", answers)
	}
}

func randomWishes(u *incremental.Unrolling, task *sas.Task, random *rand.Rand) (wishes []wish, lits []sat.Lit) {
	for range 1 + random.IntN(3) {
		w, v := wish{time: random.IntN(horizon), negated: random.IntN(3) == 0}, random.IntN(len(task.Variables))
		var lit sat.Lit
		if random.IntN(2) == 0 && len(task.Operators) > 0 {
			w.operator = random.IntN(len(task.Operators))
			lit = u.Operator(w.operator, w.time)
		} else {
			w.fact, w.time = &sas.Fact{Var: sas.Var(v), Value: sas.Value(random.IntN(len(task.Variables[v].Values)))}, w.time+random.IntN(2)
			lit = u.Fact(*w.fact, w.time)
		}
		if w.negated {
			lit = lit.Not()
		}
		wishes, lits = append(wishes, w), append(lits, lit)
	}
	return wishes, lits
}
