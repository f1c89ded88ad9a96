package cert_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/certify"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/internal/testkit/certtest"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/cdcl"
)

func randomTask(seed uint64) *sas.Task {
	return testkit.RandomTask(seed, testkit.Features{ConditionalEffects: seed%2 == 1})
}

func semanticsOf(seed uint64) cert.Semantics {
	return []cert.Semantics{cert.Forall, cert.Sequential}[seed/2%2]
}

func TestFormulaIsSatisfiableJustFromTheFewestStepsOn(t *testing.T) {
	parallel := 0
	for seed := range uint64(1500) {
		task, semantics := randomTask(seed), semanticsOf(seed)
		var facts cert.Facts
		if seed%3 > 0 {
			facts = certtest.Facts(t, task)
		}
		formula, err := cert.NewFormula(task, semantics, facts)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		fewest := fewestSteps(task, semantics)
		if fewest < fewestSteps(task, cert.Sequential) {
			parallel++
		}
		for horizon := range min(fewest, 6) + 2 {
			solver := cdcl.New()
			for clause := range certify.Clauses(formula, horizon) {
				solver.Add(clause...)
			}
			if status := must(solver.Solve(t.Context(), nil, sat.Unlimited)); (status == sat.Satisfiable) != (horizon >= fewest) {
				t.Fatalf("seed %d: horizon %d is %v, but the fewest %s steps are %d", seed, horizon, status, semantics, fewest)
			}
		}
	}
	if parallel < 50 {
		t.Errorf("only %d tasks had parallel steps", parallel)
	}
}

func allFacts(task *sas.Task) (facts []sas.Fact) {
	for v, variable := range task.Variables {
		for value := range variable.Values {
			facts = append(facts, sas.Fact{Var: sas.Var(v), Value: sas.Value(value)})
		}
	}
	return facts
}

// mutateFacts adds or removes one fact.
func mutateFacts(random *rand.Rand, task *sas.Task, facts cert.Facts) cert.Facts {
	atoms := random.Perm(len(allFacts(task)))
	switch random.IntN(5) {
	case 0:
		facts.Never = toggled(facts.Never, cert.Atom(atoms[0]))
	case 1:
		facts.Omitted = toggled(facts.Omitted, random.IntN(len(task.Operators)))
	case 2:
		facts.Mutexes = facts.Mutexes[:random.IntN(len(facts.Mutexes)+1)]
	default:
		var group []cert.Atom
		for _, a := range atoms[:2+random.IntN(2)] {
			group = toggled(group, cert.Atom(a))
		}
		facts.Mutexes = append(slices.Clip(facts.Mutexes), group)
	}
	return facts
}

func toggled[T cert.Atom | int](set []T, element T) []T {
	at, found := slices.BinarySearch(set, element)
	if found {
		return slices.Delete(slices.Clone(set), at, at+1)
	}
	return slices.Insert(slices.Clone(set), at, element)
}

func TestAcceptedFactsAreTrue(t *testing.T) {
	accepted, rejected := 0, 0
	for seed := range uint64(1500) {
		task, random := randomTask(seed), rand.New(rand.NewPCG(seed, 1))
		facts, atoms, states := certtest.Facts(t, task), allFacts(task), testkit.Reachable(task)
		for range 20 {
			mutant := mutateFacts(random, task, facts)
			if _, err := cert.NewFormula(task, cert.Forall, mutant); err != nil {
				rejected++
				continue
			}
			accepted++
			for _, state := range states {
				isFalse := func(a cert.Atom) bool { return state[atoms[a].Var] != atoms[a].Value }
				holding := func(group []cert.Atom) int { return len(slices.DeleteFunc(slices.Clone(group), isFalse)) }
				if holding(mutant.Never) > 0 || slices.ContainsFunc(mutant.Mutexes, func(group []cert.Atom) bool { return holding(group) > 1 }) {
					t.Fatalf("seed %d: accepted %+v, but %v is reachable", seed, mutant, state)
				}
			}
			if !slices.Equal(mutant.Omitted, facts.Omitted) {
				pruned := *task
				pruned.Operators = slices.Clone(task.Operators)
				for _, i := range slices.Backward(mutant.Omitted) {
					pruned.Operators = slices.Delete(pruned.Operators, i, i+1)
				}
				if fewestSteps(&pruned, semanticsOf(seed)) != fewestSteps(task, semanticsOf(seed)) {
					t.Fatalf("seed %d: omitting %v lengthens the plan", seed, mutant.Omitted)
				}
			}
			facts = mutant
		}
	}
	if accepted < 5000 || rejected < 5000 {
		t.Errorf("%d accepted and %d rejected", accepted, rejected)
	}
}

// mutateTask mostly keeps the formula's shape, so that the proof still fits.
func mutateTask(random *rand.Rand, task *sas.Task) {
	value := func(v sas.Var) sas.Value { return sas.Value(random.IntN(len(task.Variables[v].Values))) }
	change := func(facts []sas.Fact) {
		if len(facts) > 0 {
			fact := &facts[random.IntN(len(facts))]
			fact.Value = value(fact.Var)
		}
	}
	operator := &task.Operators[random.IntN(len(task.Operators))]
	effect := &operator.Effects[random.IntN(len(operator.Effects))]
	switch random.IntN(6) {
	case 0:
		task.Init[effect.Var] = value(effect.Var)
	case 1:
		change(task.Goal)
	case 2:
		change(operator.Prevail)
	case 3:
		change(effect.Conditions)
	case 4:
		effect.Old = value(effect.Var)
	case 5:
		effect.New = value(effect.Var)
	}
}

func mutateProof(random *rand.Rand, f *forgery) {
	lists := f.steps[random.IntN(len(f.steps))]
	list := &lists[random.IntN(len(lists))]
	if len(*list) == 0 {
		return
	}
	switch at := random.IntN(len(*list)); random.IntN(3) {
	case 0:
		*list = slices.Delete(*list, at, at+1)
	case 1:
		(*list)[at] *= -1
	case 2:
		(*list)[at] += 1 + random.Int64N(3)
	}
}

func TestNoAcceptedClaimIsFalse(t *testing.T) {
	dir := t.TempDir()
	accepted, falseClaims := 0, 0
	for seed := range uint64(300) {
		genuine := certtest.Bound(t, dir, randomTask(seed), semanticsOf(seed), 6)
		random := rand.New(rand.NewPCG(seed, 2))
		for round := 0; genuine != nil && round < 40; round++ {
			task, f := randomTask(seed), takeApart(genuine)
			for range 1 + random.IntN(3) {
				switch random.IntN(8) {
				case 0:
					f.Facts = mutateFacts(random, task, f.Facts)
				case 1:
					mutateProof(random, f)
				case 2:
					f.Claim.Horizon++
					f.Layers = max(f.Layers, f.Claim.Horizon)
				case 3:
					f.Claim.Semantics = semanticsOf(random.Uint64())
				default:
					mutateTask(random, task)
				}
			}
			f.Task = must(cert.Digest(task)) // as any forger would
			holds := isTrue(task, f.Claim)
			if !holds {
				falseClaims++
			}
			if claim, err := verify(task, f.file()); err == nil {
				if accepted++; !holds || claim != f.Claim {
					t.Fatalf("seed %d, round %d: accepted %q", seed, round, claim)
				}
			}
		}
	}
	if accepted < 500 || falseClaims < 500 {
		t.Errorf("only %d mutants were accepted, and %d were false", accepted, falseClaims)
	}
}
