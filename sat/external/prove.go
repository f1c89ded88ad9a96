package external

import (
	"context"
	"errors"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"

	"github.com/strata-planner/strata/internal/drat"
	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/internal/adapt"
)

// Prove decides one formula, ranging over its clauses several times. A model is
// checked. If the formula is said to be unsatisfiable, the file at proofPath
// holds what the program offers as its refutation, which is not checked.
func (c *Command) Prove(ctx context.Context, clauses iter.Seq[[]sat.Lit], proofPath string) (sat.Answer, error) {
	if !c.WritesProof() {
		return sat.Answer{}, c.faultf("writes no proof: its command lacks %s", proofPlaceholder)
	}
	f, err := newFiles()
	if err != nil {
		return sat.Answer{}, err
	}
	defer f.remove()
	if f.proof, err = filepath.Abs(proofPath); err != nil {
		return sat.Answer{}, err
	}
	// A solver need not write a proof that unit propagation makes empty.
	if err := os.WriteFile(f.proof, nil, 0o666); err != nil {
		return sat.Answer{}, err
	}
	if err := f.writeFormula(ctx, clauses); err != nil {
		return sat.Answer{}, err
	}
	answer, err := c.run(ctx, f)
	if err == nil && answer.Status == sat.Satisfiable {
		answer.Model, err = c.completeModel(clauses, answer.Model)
	}
	if err != nil {
		return sat.Answer{}, err
	}
	return answer, nil
}

// files are the paths of one call.
type files struct{ directory, formula, proof, model string }

func newFiles() (files, error) {
	directory, err := os.MkdirTemp("", "strata-solver-")
	in := func(name string) string { return filepath.Join(directory, name) }
	return files{directory, in("formula.cnf"), in("proof.drat"), in("model.txt")}, err
}

func (f files) remove() { _ = os.RemoveAll(f.directory) }

func (f files) writeFormula(ctx context.Context, clauses iter.Seq[[]sat.Lit]) error {
	file, err := os.Create(f.formula)
	if err != nil {
		return err
	}
	err = sat.WriteDimacs(file, 0, func(yield func([]sat.Lit) bool) {
		count := 0
		for clause := range clauses {
			if count++; count%4096 == 0 && ctx.Err() != nil || !yield(clause) {
				return
			}
		}
	})
	if err = errors.Join(err, file.Close()); ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

// completeModel checks the program's model, and returns one literal for each
// variable up to the last in the clauses. Variables that the program left out
// or the clauses never mention are false.
func (c *Command) completeModel(clauses iter.Seq[[]sat.Lit], printed []sat.Lit) ([]sat.Lit, error) {
	slices.Sort(printed)
	var values []bool
	for i, lit := range printed {
		if i > 0 && lit == printed[i-1].Not() {
			return nil, c.faultf("gave a model that holds both %v and %v", lit.Not(), lit)
		}
		if !lit.Negative() {
			values = append(values, make([]bool, int(lit.Var())+1-len(values))...)
			values[lit.Var()] = true
		}
	}
	var model []sat.Lit
	position := 0
	for clause := range clauses {
		position++
		satisfied := false
		for _, lit := range clause {
			v := lit.Var()
			for int(v) >= len(model) {
				model = append(model, sat.Var(len(model)).Neg())
			}
			if adapt.Value(values, v.Pos()) {
				model[v] = v.Pos()
			}
			satisfied = satisfied || model[v] == lit
		}
		if !satisfied {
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
