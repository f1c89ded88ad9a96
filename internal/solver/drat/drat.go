// Package drat turns a DRAT refutation, in text or binary, into a trimmed LRAT
// refutation. Nothing here is trusted: the result goes to a checker.
//
// The method is that of Heule, Hunt and Wetzler, "Trimming while Checking
// Clausal Proofs" (FMCAD 2013). A forward pass adds lemmas unchecked until
// unit propagation finds a conflict. A backward pass takes them out again, and
// finds hints only for those that the conflict rests on, the core. A last pass
// numbers the core and hands it out.
package drat

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/strata-planner/strata/sat"
)

// A Step is a line of an LRAT proof. It adds a clause or, if ID is 0, deletes
// some. Its slices are valid until the next step.
type Step struct {
	// ID numbers the added clauses without gaps, after the inputs.
	ID int64
	// Clause repeats no literal. In a RAT step its first literal is the pivot.
	// A variable above those of the inputs is renumbered, so that each new one
	// is one above the highest so far.
	Clause []sat.Lit
	// Hints lists clauses that become unit in turn once Clause is false, and
	// then one that becomes false. A RAT step instead has such a list for each
	// live clause that holds the negated pivot, after that clause's negated id,
	// in the order of the ids. The list is empty if the resolvent is a tautology.
	Hints []int64
	// Deleted lists clauses that no later step uses.
	Deleted []int64
}

// A ProofError says that a proof is malformed or does not refute the formula.
type ProofError struct{ Cause string }

func (e *ProofError) Error() string { return "bad DRAT proof: " + e.Cause }

func proofErrorf(format string, args ...any) error {
	return &ProofError{fmt.Sprintf(format, args...)}
}

var errTooLarge = errors.New("the DRAT proof is too large to elaborate")

// Elaborate reads a DRAT refutation of the clauses, whose ids are 1, 2, … in
// the order given, and passes an LRAT refutation to emit. Its last step adds
// the empty clause. The proof itself need not: it is enough that unit
// propagation ends in a conflict, so a refutation under assumptions works if
// they are among the clauses as units.
//
// Every clause is deleted right after its last use, and unused inputs first of
// all. RAT steps rely on that, so a consumer must keep the deletions.
//
// A faulty proof gives a [*ProofError], before anything is emitted. Errors of
// the context, the reader and emit are returned as they are.
func Elaborate(ctx context.Context, clauses iter.Seq[[]sat.Lit], proof io.Reader, emit func(Step) error) error {
	e := newElaborator(ctx)
	if err := e.addInputs(clauses); err != nil {
		return err
	}
	if err := e.addLemmas(newReader(proof)); err != nil {
		return err
	}
	if err := e.justify(); err != nil {
		return err
	}
	return e.emit(emit)
}

// An elaborator carries one proof through the three passes.
type elaborator struct {
	ctx   context.Context
	ticks int
	propagator

	// variables keeps a stray large number in the proof from costing memory.
	variables renaming
	index     clauseIndex
	// The inputs lie in the arena before firstLemma.
	firstLemma ref
	history    []event
	conflict   ref

	// unitOf holds, by variable, the unit clause that hints cite for a literal
	// that is true without assumptions.
	unitOf []ref
	// marked is scratch space by literal, all false between uses.
	marked []bool
	// coreWith lists the core clauses by literal, once a RAT step needs that.
	coreWith [][]ref
	// derivations and their hints, last step first.
	derivations []derivation
	hints       []ref
	// Scratch space.
	lits, touched []sat.Lit
	chain         []ref
}

func newElaborator(ctx context.Context) *elaborator {
	e := &elaborator{ctx: ctx}
	e.arena = make(arena, firstRef)
	return e
}

// poll returns the context's error, looking only now and then.
func (e *elaborator) poll() error {
	e.ticks++
	if e.ticks%256 != 1 {
		return nil
	}
	return e.ctx.Err()
}

func (e *elaborator) ensureVariable(v sat.Var) {
	for int(v) >= len(e.unitOf) {
		e.addVariable()
		e.unitOf = append(e.unitOf, none)
		e.marked = append(e.marked, false, false)
	}
}

// A renaming numbers the variables that only the proof mentions without gaps,
// behind those of the inputs and in the order in which it meets them.
type renaming struct {
	inputs  sat.Var
	renamed map[sat.Var]sat.Var
}

func newRenaming(inputs sat.Var) renaming { return renaming{inputs, map[sat.Var]sat.Var{}} }

func (r renaming) apply(lit sat.Lit) sat.Lit {
	if lit.Var() < r.inputs {
		return lit
	}
	v, known := r.renamed[lit.Var()]
	if !known {
		v = r.inputs + sat.Var(len(r.renamed))
		r.renamed[lit.Var()] = v
	}
	return v.Pos() | lit&1
}
