package external

// This file checks the program's answers.

import (
	"context"
	"errors"
	"io"
	"iter"
	"os"
	"slices"

	"github.com/strata-planner/strata/internal/solver/drat"
	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/internal/adapt"
)

// checkModel returns the value of each variable up to the last in the clauses.
// Those that the program left out or the clauses never mention are false.
func (c *Command) checkModel(clauses iter.Seq[[]sat.Lit], printed []sat.Lit) ([]bool, error) {
	var mentioned []bool // the formula sets the size, however large a printed literal is
	for clause := range clauses {
		for _, lit := range clause {
			for int(lit.Var()) >= len(mentioned) {
				mentioned = append(mentioned, false)
			}
			mentioned[lit.Var()] = true
		}
	}
	model := make([]bool, len(mentioned))
	slices.Sort(printed)
	for i, lit := range printed {
		if i > 0 && lit == printed[i-1].Not() {
			return nil, c.faultf("gave a model that holds both %v and %v", lit.Not(), lit)
		}
		if v := lit.Var(); int(v) < len(model) && mentioned[v] {
			model[v] = !lit.Negative()
		}
	}
	position := 0
	for clause := range clauses {
		position++
		if !slices.ContainsFunc(clause, func(lit sat.Lit) bool { return adapt.Value(model, lit) }) {
			return nil, c.faultf("gave a model that falsifies clause %d", position)
		}
	}
	return model, nil
}

// checkProof guards against a wrong "unsatisfiable". It is no certificate: the
// elaborator is not trusted code.
func (c *Command) checkProof(ctx context.Context, clauses iter.Seq[[]sat.Lit], path string) error {
	proof := io.MultiReader() // no file is an empty proof
	if file, err := os.Open(path); err == nil {
		defer func() { _ = file.Close() }()
		proof = file
	}
	err := drat.Elaborate(ctx, clauses, proof, func(drat.Step) error { return nil })
	if bad, ok := errors.AsType[*drat.ProofError](err); ok {
		return c.faultf("answered unsatisfiable with a %v", bad)
	}
	return err
}
