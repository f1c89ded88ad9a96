package explicit_test

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

// variedTask returns tasks of every shape that some argument needs.
func variedTask(seed uint64) *sas.Task {
	random := rand.New(rand.NewPCG(seed, 1))
	task := testkit.RandomTask(seed, testkit.Features{Costs: true, ConditionalEffects: random.IntN(3) == 0, Axioms: random.IntN(5) == 0})
	switch random.IntN(7) {
	case 0, 1:
		addFuel(task, random)
	case 2:
		task = lights(random)
	case 3:
		task = tour(4+random.IntN(2), 2+random.IntN(4), random)
	}
	if random.IntN(2) == 0 && len(task.Axioms) == 0 {
		return binary(task, random)
	}
	return task
}

func addVariable(task *sas.Task, size int, start sas.Value) sas.Var {
	variable := sas.Variable{Name: fmt.Sprint("var", len(task.Init)), AxiomLayer: sas.NotDerived}
	for value := range size {
		variable.Values = append(variable.Values, fmt.Sprintf("Atom is(v%d, x%d)", len(task.Init), value))
	}
	task.Variables, task.Init = append(task.Variables, variable), append(task.Init, start)
	return sas.Var(len(task.Init) - 1)
}

// addFuel has operators use up to two units, whose levels are numbered at random.
func addFuel(task *sas.Task, random *rand.Rand) {
	levels, operators := random.Perm(4+random.IntN(3)), task.Operators
	fuel := addVariable(task, len(levels), sas.Value(levels[len(levels)-1]))
	task.Operators = nil
	for _, o := range operators {
		use := random.IntN(3)
		if use == 0 {
			task.Operators = append(task.Operators, o)
		}
		for level := use; level < len(levels) && use > 0; level++ {
			twin := o
			twin.Effects = append(slices.Clip(o.Effects), sas.Effect{Var: fuel, Old: sas.Value(levels[level]), New: sas.Value(levels[level-use])})
			task.Operators = append(task.Operators, twin)
		}
	}
}

// tour has two places on a ring of roads to be seen, and a ticket that each ride uses up.
func tour(places, tickets int, random *rand.Rand) *sas.Task {
	task := &sas.Task{}
	at := addVariable(task, places, 0)
	for range tickets {
		ticket := addVariable(task, 2, 0)
		for from := range sas.Value(places) {
			for _, to := range []sas.Value{from + 1, from + sas.Value(places) - 1} {
				task.Operators = append(task.Operators, sas.Operator{Name: "ride", Cost: 1, Effects: []sas.Effect{
					{Var: at, Old: from, New: to % sas.Value(places)}, {Var: ticket, Old: 0, New: 1},
				}})
			}
		}
	}
	for _, place := range random.Perm(places)[:2] {
		seen := addVariable(task, 2, 0)
		task.Goal = append(task.Goal, sas.Fact{Var: seen, Value: 1})
		task.Operators = append(task.Operators, sas.Operator{
			Name: "see", Cost: 1, Prevail: []sas.Fact{{Var: at, Value: sas.Value(place)}}, Effects: []sas.Effect{{Var: seen, Old: sas.Any, New: 1}},
		})
	}
	task.Goal = append(task.Goal, sas.Fact{Var: at, Value: 0})
	return task
}

// lights has switches that each flip some lights, whatever their state.
func lights(random *rand.Rand) *sas.Task {
	task := &sas.Task{}
	for range 4 {
		task.Goal = append(task.Goal, sas.Fact{Var: addVariable(task, 2, sas.Value(random.IntN(2))), Value: sas.Value(random.IntN(2))})
	}
	for range 3 {
		wired := random.Perm(4)[:2+random.IntN(2)]
		for state := range 1 << len(wired) {
			o := sas.Operator{Name: "flip", Cost: 1}
			for i, light := range wired {
				old := sas.Value(state >> i & 1)
				o.Effects = append(o.Effects, sas.Effect{Var: sas.Var(light), Old: old, New: 1 - old})
			}
			task.Operators = append(task.Operators, o)
		}
	}
	return task
}

// binary has a variable for each value, as the canonical grounding does. Its mutex groups
// are the old variables, and one that is mostly false.
func binary(task *sas.Task, random *rand.Rand) *sas.Task {
	out := &sas.Task{Metric: task.Metric}
	for v, variable := range task.Variables {
		var group []sas.Fact
		for value := range sas.Value(len(variable.Values)) {
			group = append(group, sas.Fact{Var: addVariable(out, 2, 1)})
			if value == task.Init[v] {
				out.Init[group[value].Var] = 0
			}
		}
		out.Mutexes = append(out.Mutexes, group)
	}
	atoms := func(facts ...sas.Fact) (images []sas.Fact) {
		for _, fact := range facts {
			images = append(images, out.Mutexes[fact.Var][fact.Value])
		}
		return images
	}
	out.Goal = atoms(task.Goal...)
	for _, o := range task.Operators {
		image := sas.Operator{Name: o.Name, Cost: o.Cost, Prevail: atoms(o.AppendPrecondition(nil)...)}
		for _, e := range o.Effects {
			for value, atom := range out.Mutexes[e.Var] {
				effect := sas.Effect{Conditions: atoms(e.Conditions...), Var: atom.Var, Old: sas.Any}
				if sas.Value(value) != e.New {
					effect.New = 1
				}
				if effect.New == 0 || e.Old == sas.Any || sas.Value(value) == e.Old || len(e.Conditions) > 0 {
					image.Effects = append(image.Effects, effect)
				}
			}
		}
		out.Operators = append(out.Operators, image)
	}
	guess := []sas.Fact{{Var: sas.Var(random.IntN(len(out.Init)))}, {Var: sas.Var(random.IntN(len(out.Init)))}}
	out.Mutexes = slices.Insert(out.Mutexes, random.IntN(len(out.Mutexes)), guess)
	return out
}

// couriers has parcels that start and end alike, and a van of two seats whose rides with one
// of them may cost more.
func couriers(random *rand.Rand) *sas.Task {
	const places, aboard = 3, 3
	task := &sas.Task{Metric: true}
	van, load := addVariable(task, places, 0), addVariable(task, 3, 0)
	for from := range sas.Value(places) {
		for to := range sas.Value(places) {
			task.Operators = append(task.Operators, sas.Operator{Name: "drive", Cost: 1 + random.Int64N(4), Effects: []sas.Effect{{Var: van, Old: from, New: to}}})
		}
	}
	for range 4 {
		parcel, dear := addVariable(task, places+1, sas.Value(random.IntN(2))), sas.Value(random.IntN(4*places))
		task.Goal = append(task.Goal, sas.Fact{Var: parcel, Value: 2})
		for place := range sas.Value(places) {
			for seats := range sas.Value(2) {
				here, cost := []sas.Fact{{Var: van, Value: place}}, int64(1)
				if place == dear {
					cost = 7 * int64(seats)
				}
				task.Operators = append(task.Operators,
					sas.Operator{Name: "load", Cost: cost, Prevail: here, Effects: []sas.Effect{{Var: parcel, Old: place, New: aboard}, {Var: load, Old: seats, New: seats + 1}}},
					sas.Operator{Name: "unload", Cost: 1, Prevail: here, Effects: []sas.Effect{{Var: parcel, Old: aboard, New: place}, {Var: load, Old: seats + 1, New: seats}}})
			}
		}
	}
	return task
}
