//go:build cadical && cgo

package cadical

import (
	"cmp"
	"context"
	"iter"

	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/internal/adapt"
)

// New returns a solver without clauses. Close frees its memory.
func New() (sat.Solver, error) { return newSolver("") }

// Prove decides one formula. If it is unsatisfiable, the file at proofPath
// holds its refutation in binary DRAT. Failing to write it is an [*io/fs.PathError].
func Prove(ctx context.Context, clauses iter.Seq[[]sat.Lit], proofPath string) (answer sat.Answer, err error) {
	solver, err := newSolver(proofPath)
	if err != nil {
		return sat.Answer{}, err
	}
	defer func() { err = cmp.Or(err, solver.Close()) }()
	var variables sat.Var
	for clause := range adapt.Until(ctx, clauses) {
		solver.Add(clause...)
		for _, lit := range clause {
			variables = max(variables, lit.Var()+1)
		}
	}
	answer.Status, err = solver.Solve(ctx, nil, sat.Unlimited)
	if answer.Status == sat.Satisfiable {
		answer.Model = adapt.TrueLiterals(variables, solver.Value)
	}
	return answer, err
}
