package differential

// These tests tie Reference.v to packages encoder and decoder.

import (
	"errors"
	"slices"
	"testing"

	"github.com/strata-planner/strata/decoder"
	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/sat"
)

func dimacs(lits []sat.Lit) (numbers []int) {
	for _, lit := range lits {
		numbers = append(numbers, lit.Dimacs())
	}
	return numbers
}

func referenceClauses(reference *encode.Reference, horizon int) (clauses formula) {
	for clause := range reference.Clauses(horizon) {
		clauses = append(clauses, dimacs(clause))
	}
	return clauses
}

func compareReference(o *oracle, s sample, horizons ...int) (outcome string) {
	reference, err := encode.NewReference(s.task)
	if proved := o.agrees("in-fragment", s.task); proved != (err == nil) {
		o.t.Fatalf("%s: being in the fragment is %t in Coq, and Go says %v", s.name, proved, err)
	}
	if err != nil {
		return "outside"
	}
	for _, horizon := range horizons {
		if err := sameMultiset(referenceClauses(reference, horizon), o.reference(s.task, horizon)); err != nil {
			o.t.Fatalf("%s, horizon %d: %v", s.name, horizon, err)
		}
	}
	return "compared"
}

func TestReferenceFormulaOfRandomTasks(t *testing.T) {
	o, seen := startOracle(t), tally{}
	for s := range randomSamples() {
		seen[compareReference(o, s, 0, 1, 2+s.IntN(3))]++
	}
	seen.require(t, 300, "compared", "outside")
}

func TestReferenceFormulaOfStoredTasks(t *testing.T) {
	o, seen := startOracle(t), tally{}
	for _, s := range storedSamples(t) {
		seen[compareReference(o, s, 2)]++
	}
	seen.require(t, 30, "compared")
}

// solve returns a literal for each variable, or nil if there is no model.
func solve(t *testing.T, f *encoder.Formula) (model []sat.Lit) {
	solver := cdcl.New()
	for clause := range f.Clauses() {
		solver.Add(clause...)
	}
	if must(solver.Solve(t.Context(), nil, sat.Unlimited)) != sat.Satisfiable {
		return nil
	}
	for v := range sat.Var(f.Variables()) {
		if model = append(model, v.Pos()); !solver.Value(v.Pos()) {
			model[v] = v.Neg()
		}
	}
	return model
}

func TestDecoder(t *testing.T) {
	o, seen := startOracle(t), tally{}
	for s := range randomSamples() {
		horizon := 1 + s.IntN(4)
		f, err := encoder.NewFormula(t.Context(), s.task, encoder.Reference, horizon)
		if errors.Is(err, errors.ErrUnsupported) {
			continue
		}
		model := solve(t, must(f, err))
		if model == nil {
			continue
		}
		at := s.IntN(len(model))
		partial := slices.Concat(model[:at], model[at+1:])
		flipped := append(slices.Clone(partial), model[at].Not())
		contradictory := append(slices.Clone(model), model[at].Not())
		for _, lits := range [][]sat.Lit{model, partial, flipped, contradictory} {
			plan, err := decoder.Decode(s.task, f, lits)
			proved, accepted := o.ask("decode", s.task, number(horizon), numbers(dimacs(lits)))
			if accepted != (err == nil) || !slices.Equal(plan, proved) {
				t.Fatalf("%s, model %v: Coq gives %v, %t; Go gives %v, %v", s.name, lits, proved, accepted, plan, err)
			}
			seen[verdict(accepted)]++
		}
	}
	seen.require(t, 200, "accepted", "refused")
}

func verdict(accepted bool) string {
	if accepted {
		return "accepted"
	}
	return "refused"
}
