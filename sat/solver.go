// Package sat defines literals and the incremental solver interface that
// every back end implements.
package sat

import (
	"context"
	"errors"
)

// ErrFull means that a solver has reached the most clauses that it can hold.
var ErrFull = errors.New("the solver cannot hold more clauses")

// Status is a solver's answer.
type Status int8

// The answers of [Solver.Solve].
const (
	// Unknown means that the budget ran out or the context ended.
	Unknown Status = iota
	Satisfiable
	Unsatisfiable
)

// String returns the status in lower case.
func (s Status) String() string {
	switch s {
	case Satisfiable:
		return "satisfiable"
	case Unsatisfiable:
		return "unsatisfiable"
	default:
		return "unknown"
	}
}

// A Budget is the number of conflicts that one call may spend. A back end that
// cannot count conflicts spends a comparable time.
type Budget int64

// Unlimited lets a call run until it has an answer or its context ends.
const Unlimited Budget = -1

// A Solver keeps its clauses, and what it learned from them, between calls.
// Variables exist as soon as they are mentioned. A Solver is not safe for
// concurrent use.
type Solver interface {
	// Add adds a clause. It may be empty, repeat a literal or be a tautology.
	// The solver does not keep the slice.
	Add(clause ...Lit)
	// Solve decides the clauses under assumptions, which hold for this call
	// only. If the context ends first, it returns Unknown and the context's
	// error, and the solver stays usable.
	Solve(ctx context.Context, assumptions []Lit, budget Budget) (Status, error)
	// Value reads the model, after Satisfiable and before the next Add or
	// Solve. A variable that was never mentioned is false.
	Value(lit Lit) bool
	// Failed returns assumptions that suffice for the refutation, after
	// Unsatisfiable and before the next Add or Solve.
	Failed() []Lit
	// Conflicts returns the effort spent so far, in the unit of Budget.
	Conflicts() int64
	// Close releases what the solver holds outside the Go heap.
	Close() error
}
