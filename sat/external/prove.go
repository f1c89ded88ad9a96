package external

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"

	"github.com/strata-planner/strata/internal/atomicfile"
	"github.com/strata-planner/strata/internal/drat"
	"github.com/strata-planner/strata/sat"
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
		return sat.Answer{}, noRoom(err)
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
	directory, err := atomicfile.NewScratch("strata-solver-")
	if err != nil {
		return files{}, noRoom(err)
	}
	in := func(name string) string { return filepath.Join(directory, name) }
	return files{directory, in("formula.cnf"), in("proof.drat"), in("model.txt")}, nil
}

func (f files) remove() { atomicfile.Discard(f.directory) }

func noRoom(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write the solver's files (TMPDIR chooses the place): %w", err)
}

func (f files) writeFormula(ctx context.Context, clauses iter.Seq[[]sat.Lit]) error {
	file, err := os.Create(f.formula)
	if err != nil {
		return noRoom(err)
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
	return noRoom(err)
}

// completeModel checks the program's model, and returns one literal for each
// variable up to the last in the clauses. Variables that the program left out
// or the clauses never mention are false.
func (c *Command) completeModel(clauses iter.Seq[[]sat.Lit], printed []sat.Lit) ([]sat.Lit, error) {
	slices.Sort(printed)
	for i, lit := range printed {
		if i > 0 && lit == printed[i-1].Not() {
			return nil, c.faultf("gave a model that holds both %v and %v", lit.Not(), lit)
		}
	}
	var model []sat.Lit
	var isTrue []bool
	position := 0
	for clause := range clauses {
		position++
		satisfied := false
		for _, lit := range clause {
			v := lit.Var()
			for int(v) >= len(model) {
				model = append(model, sat.Var(len(model)).Neg())
				isTrue = append(isTrue, false)
				// The formula sets the size, however large a printed literal is.
				for ; len(printed) > 0 && int(printed[0].Var()) < len(model); printed = printed[1:] {
					isTrue[printed[0].Var()] = !printed[0].Negative()
				}
			}
			if isTrue[v] {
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
