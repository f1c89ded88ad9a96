package strata_test

import (
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

func courierReplanner(t *testing.T, problem string) *strata.Replanner {
	t.Helper()
	task, err := strata.Load(t.Context(), "testdata/tasks/courier/"+problem+".pddl")
	if err != nil {
		t.Fatal(err)
	}
	return strata.NewReplanner(task)
}

func TestReplanningOnFiniteDomainTasksAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(400) {
		source, random := testkit.AnyTask(seed), rand.New(rand.NewPCG(seed, 7))
		var basic []sas.Var
		for v := range source.Variables {
			for value := range source.Variables[v].Values {
				source.Variables[v].Values[value] = "Atom is(v" + strconv.Itoa(v) + ", " + strconv.Itoa(value) + ")"
			}
			if !source.Variables[v].Derived() {
				basic = append(basic, sas.Var(v))
			}
		}
		task, err := strata.FromSAS(source)
		if err != nil {
			t.Fatal(err)
		}
		r, present := strata.NewReplanner(task), *source
		present.Init = slices.Clone(source.Init)
		for round := range 6 {
			result, err := r.Plan(t.Context(), strata.Options{Optimal: cert.Cost})
			if _, cost, solvable := testkit.CheapestPlan(&present); err != nil || solvable != (result.Status == strata.Solved) || solvable && cost != result.Cost {
				t.Fatalf("seed %d, round %d: got %+v and %v; want solvable %t at cost %d", seed, round, result, err, solvable, cost)
			}
			v := basic[random.IntN(len(basic))]
			if round%2 == 1 {
				v = sas.Var(random.IntN(len(source.Variables)))
			}
			value := sas.Value(random.IntN(len(source.Variables[v].Values)))
			if name := source.Variables[v].Values[value]; round%2 == 0 {
				present.Init[v], err = value, r.Set(t.Context(), []string{name}, nil)
			} else {
				present.Goal, err = []sas.Fact{{Var: v, Value: value}}, r.SetGoal(t.Context(), "(and "+name+" ("+name+"))")
			}
			if err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestARepairKeepsTheRestOfThePlan(t *testing.T) {
	r := courierReplanner(t, "p03")
	first, err := r.Plan(t.Context(), strata.Options{})
	if err != nil {
		t.Fatal(err)
	}
	// Another action of the plan comes too early.
	early := 3 + slices.IndexFunc(first.Plan[3:], func(action string) bool { return r.Execute(t.Context(), []string{action}) == nil })
	second, err := r.Plan(t.Context(), strata.Options{})
	kept := slices.DeleteFunc(slices.Clone(first.Plan), func(action string) bool { return !slices.Contains(second.Plan, action) })
	if err != nil || early < 3 || second.Engine != "repair" || 10*len(kept) < 9*len(first.Plan) {
		t.Errorf("after %s: %q keeps %d of %d actions; error %v", first.Plan[early], second.Engine, len(kept), len(first.Plan), err)
	}
}

func TestABadChangeChangesNothing(t *testing.T) {
	r, ctx := courierReplanner(t, "p01"), t.Context()
	before := r.Atoms()
	for name, err := range map[string]error{
		"unknown object":   r.Set(ctx, []string{"(parked van home)", "(parked van moon)"}, nil),
		"wrong type":       r.Set(ctx, []string{"(parked book home)"}, nil),
		"true and false":   r.Set(ctx, []string{"(parked van home)"}, []string{"(PARKED van home)"}),
		"equality":         r.Set(ctx, []string{"(= van book)"}, nil),
		"two atoms in one": r.Set(ctx, nil, []string{"(parked van depot) (parked van home)"}),
		"open bracket":     r.SetGoal(ctx, "(and (parked van depot)"),
		"no goal":          r.SetGoal(ctx, ""),
		"free variable":    r.SetGoal(ctx, "(parked van ?x)"),
		"unknown action":   r.Forbid(ctx, []string{"(drive van depot shop)", "(fly van)"}),
	} {
		if !errors.Is(err, strata.ErrBadInput) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	fault, _ := errors.AsType[*strata.StepError](r.Execute(ctx, []string{"(drive van depot shop)", "(drive van depot shop)"}))
	result, err := r.Plan(ctx, strata.Options{})
	if fault == nil || fault.Step != 1 || !slices.Equal(r.Atoms(), before) || err != nil || result.Cost != 4 {
		t.Errorf("got the fault %v, the atoms %q, and %+v with error %v", fault, r.Atoms(), result, err)
	}
}

func TestMemoryStaysFlat(t *testing.T) {
	r, ctx, random := courierReplanner(t, "p01"), t.Context(), rand.New(rand.NewPCG(0, 0))
	towns := []string{"depot", "shop", "home"}
	rounds := func(count int) uint64 {
		for range count {
			road := []string{"(road " + towns[random.IntN(3)] + " " + towns[random.IntN(3)] + ")"}
			result, err := r.Plan(ctx, strata.Options{})
			err = errors.Join(err, r.Execute(ctx, result.Plan[:min(len(result.Plan), 2)]), r.Set(ctx, nil, road), r.Set(ctx, road, nil))
			if err = errors.Join(err, r.SetGoal(ctx, "(lies book "+towns[random.IntN(3)]+")")); err != nil {
				t.Fatal(err)
			}
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	early := rounds(200)
	if late := rounds(2000); late > early+100_000 {
		t.Errorf("10,000 requests take the heap from %d to %d bytes", early, late)
	}
	runtime.KeepAlive(r)
}
