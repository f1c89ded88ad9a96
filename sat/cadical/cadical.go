//go:build cadical && cgo

package cadical

import (
	"context"
	"errors"
	"iter"

	"github.com/strata-planner/strata/sat"
)

// New returns a solver without clauses. Close frees its memory.
func New() (sat.Solver, error) { return newSolver("", false) }

// NewWithProof returns a solver that writes binary DRAT to a file. After each
// Unsatisfiable the file refutes the clauses added so far, together with that
// call's assumptions as units; it need not hold the empty clause.
//
// Every variable is frozen, since any may be mentioned again and DRAT cannot
// follow the return of an eliminated one. For a single question, [Prove] does
// not pay that price.
func NewWithProof(proofPath string) (sat.Solver, error) { return newSolver(proofPath, true) }

// Prove decides one formula. If it is unsatisfiable, the file at proofPath
// holds its refutation in binary DRAT.
func Prove(ctx context.Context, clauses iter.Seq[[]sat.Lit], proofPath string) (answer sat.Answer, err error) {
	solver, err := newSolver(proofPath, false)
	if err != nil {
		return sat.Answer{}, err
	}
	defer func() { err = errors.Join(err, solver.Close()) }()
	var variables sat.Var
	count := 0
	for clause := range clauses {
		if count++; count%4096 == 0 && ctx.Err() != nil {
			return sat.Answer{}, ctx.Err()
		}
		solver.Add(clause...)
		for _, lit := range clause {
			variables = max(variables, lit.Var()+1)
		}
	}
	answer.Status, err = solver.Solve(ctx, nil, sat.Unlimited)
	if answer.Status == sat.Satisfiable {
		for v := range variables {
			lit := v.Pos()
			if !solver.Value(lit) {
				lit = lit.Not()
			}
			answer.Model = append(answer.Model, lit)
		}
	}
	return answer, err
}
