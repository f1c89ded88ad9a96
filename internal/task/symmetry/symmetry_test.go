package symmetry_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/steps"
	"github.com/strata-planner/strata/internal/solver/deepen"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/internal/task/symmetry"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// copies gives three objects the variables and operators of a random task, all but its first
// variable, which they share. A flaw changes one operator or one goal of one object, or none.
func copies(seed uint64) (task *sas.Task, flawed bool) {
	random, model := rand.New(rand.NewPCG(seed, 0)), testkit.RandomTask(seed, testkit.Features{ConditionalEffects: seed%4 == 0})
	own := len(model.Variables) - 1
	task = &sas.Task{Variables: model.Variables[:1:1], Init: model.Init[:1:1]}
	for object := range 3 {
		place := func(v sas.Var) sas.Var { return v + min(v, 1)*sas.Var(object*own) }
		move := func(facts []sas.Fact) (moved []sas.Fact) {
			for _, fact := range facts {
				moved = append(moved, sas.Fact{Var: place(fact.Var), Value: fact.Value})
			}
			return moved
		}
		for v, variable := range model.Variables[1:] {
			variable.Values = slices.Clone(variable.Values)
			for value := range variable.Values {
				variable.Values[value] = fmt.Sprintf("Atom p%d-%d(o%d)", v, value, object)
			}
			start := model.Init[v+1]
			if random.IntN(6) == 0 {
				start = sas.Value(random.IntN(len(variable.Values)))
			}
			task.Variables, task.Init = append(task.Variables, variable), append(task.Init, start)
		}
		for _, operator := range model.Operators {
			operator.Prevail, operator.Effects = move(operator.Prevail), slices.Clone(operator.Effects)
			for i, effect := range operator.Effects {
				operator.Effects[i].Var, operator.Effects[i].Conditions = place(effect.Var), move(effect.Conditions)
			}
			task.Operators = append(task.Operators, operator)
		}
		task.Goal = append(task.Goal, slices.DeleteFunc(move(model.Goal), func(fact sas.Fact) bool { return fact.Var == 0 && object > 0 })...)
	}
	if flawed = random.IntN(3) == 0 && len(task.Operators) > 0; flawed {
		at := random.IntN(len(task.Operators))
		task.Operators = slices.Delete(task.Operators, at, at+1)
	} else if flawed = random.IntN(5) == 0 && len(task.Goal) > 0; flawed {
		task.Goal = task.Goal[:len(task.Goal)-1]
	}
	return task, flawed
}

func leastHorizon(t *testing.T, template *encode.Template, longest int) (horizon int, conflicts int64) {
	t.Helper()
	solver := deepen.New(template, deepen.Options{})
	for ; horizon < longest; horizon++ {
		if status, err := solver.Solve(t.Context(), horizon, 50_000); err != nil || status == sat.Unknown {
			t.Fatalf("horizon %d is undecided; error %v", horizon, err)
		} else if status == sat.Satisfiable {
			break
		}
	}
	return horizon, solver.Conflicts()
}

// stepsBound takes a refutation for a bound above all.
func stepsBound(t *testing.T, task *boolean.Task, encoding encode.Encoding) int {
	t.Helper()
	slate := engine.NewSlate()
	if err := (steps.Engine{MemoryBudget: 1 << 18}).Run(t.Context(), engine.NewProblem(task, encoding, engine.Cost), slate, func(engine.Ticks) {}); err != nil {
		t.Fatal(err)
	} else if slate.Refuted {
		return math.MaxInt
	}
	return int(slate.Lower[engine.Horizon])
}

func TestBreakingKeepsTheLeastHorizon(t *testing.T) {
	const longest = 9
	telling := map[bool]int{}
	for seed := range uint64(1500) {
		source, flawed := copies(seed)
		task := testkit.Compile(t, source)
		swaps, _ := symmetry.Find(task)
		if len(swaps) == 0 || task.GoalImpossible() {
			continue
		}
		template := encode.NewTemplate(task, []encode.Encoding{encode.Forall, encode.Sequential}[seed/4%2])
		want, _ := leastHorizon(t, template, longest)
		if got, _ := leastHorizon(t, template.Breaking(swaps), longest); got != want {
			t.Fatalf("seed %d: the swaps %v make %d steps of %d", seed, swaps, got, want)
		} else if bound := stepsBound(t, task, template.Encoding()); want < longest && bound > want {
			t.Fatalf("seed %d: with the swaps %v, A* wants %d steps, but %d do", seed, swaps, bound, want)
		} else if want > 1 && want < longest {
			telling[flawed]++
		}
	}
	if telling[false] < 50 || telling[true] < 20 {
		t.Errorf("too few tasks have swaps and a plan of some steps: %v", telling)
	}
}

// Without the swaps, this is the pigeonhole principle.
func TestManyAlikeObjectsAreEasy(t *testing.T) {
	const parcels = 14
	source := &sas.Task{Variables: []sas.Variable{{AxiomLayer: sas.NotDerived, Values: []string{"Atom here()", "Atom there()"}}}, Init: []sas.Value{0}}
	source.Operators = []sas.Operator{{Effects: []sas.Effect{{Old: 1, New: 0}}}}
	for parcel := range sas.Var(parcels) {
		names := []string{fmt.Sprintf("Atom waits(p%d)", parcel), fmt.Sprintf("Atom delivered(p%d)", parcel)}
		source.Variables, source.Init = append(source.Variables, sas.Variable{AxiomLayer: sas.NotDerived, Values: names}), append(source.Init, 0)
		source.Operators = append(source.Operators, sas.Operator{Effects: []sas.Effect{{Old: 0, New: 1}, {Var: parcel + 1, Old: 0, New: 1}}})
		source.Goal = append(source.Goal, sas.Fact{Var: parcel + 1, Value: 1})
	}
	task := testkit.Compile(t, source)
	swaps, _ := symmetry.Find(task)
	if horizon, conflicts := leastHorizon(t, encode.NewTemplate(task, encode.Forall).Breaking(swaps), 3*parcels); horizon != 2*parcels-1 || conflicts > 5000 {
		t.Errorf("%d swaps give the horizon %d after %d conflicts", len(swaps), horizon, conflicts)
	}
}
