// Package cert checks certificates: proofs of claims about a planning task.
//
// This is the code that a certified answer trusts, together with package sas
// and the standard library. It takes nothing from the search on trust. A
// certificate lists facts about the task, which are proved here (facts.go).
// From the task and those facts follows a formula that every plan within the
// horizon satisfies (formula.go, step.go). The rest of the certificate is an
// LRAT proof that nothing satisfies it (lrat.go).
//
// The formula belongs to the file format, and never changes within a [Version].
// Both are specified in docs/certificates.md.
package cert

import (
	"fmt"
	"io"

	"github.com/strata-planner/strata/sas"
)

// A Kind is a sort of claim.
type Kind string

// NoPlanWithin claims that no plan has at most [Claim.Horizon] steps.
const NoPlanWithin Kind = "no-plan-within"

// Semantics says which operators may share a step.
type Semantics string

const (
	// Forall lets operators share a step if they do not interfere. Without
	// conditional effects, these are the steps of the reference encoding.
	Forall Semantics = "forall"
	// Sequential allows at most one operator in a step.
	Sequential Semantics = "sequential"
)

// A Claim is what a certificate says about its task.
type Claim struct {
	Kind      Kind      `json:"kind"`
	Semantics Semantics `json:"semantics"`
	Horizon   int       `json:"horizon"`
}

// String states the claim in words.
func (c Claim) String() string {
	if c.Semantics == Sequential {
		return fmt.Sprintf("no plan of %d or fewer actions", c.Horizon)
	}
	return fmt.Sprintf("no plan of %d forall-steps, hence none of %[1]d or fewer actions", c.Horizon)
}

// Verify reads a certificate to its end and returns the claim that it proves
// of the task. It needs memory for one step of the formula and for the lemmas
// that the proof has not deleted.
//
// An error matches [errors.ErrUnsupported] if the task has derived variables or
// the certificate is of a later version. Any other error, unless it comes from
// the reader, is the reason why the certificate is rejected.
func Verify(task *sas.Task, certificate io.Reader) (Claim, error) {
	return verify(task, certificate, nil)
}

func verify(task *sas.Task, certificate io.Reader, out *exporter) (Claim, error) {
	t, err := compile(task)
	if err != nil {
		return Claim{}, err
	}
	header, proof, err := open(certificate)
	if err != nil {
		return Claim{}, err
	}
	if digest := t.digest(); header.Task != digest {
		return Claim{}, fmt.Errorf("the certificate is for another task: its digest is %.12q, and this task's is %.12q", header.Task, digest)
	}
	if header.Claim.Kind != NoPlanWithin {
		return Claim{}, fmt.Errorf("unknown kind of claim %.40q", header.Claim.Kind)
	}
	formula, err := newFormula(t, header.Claim.Semantics, header.Facts)
	if err != nil {
		return Claim{}, err
	}
	clauses, err := formula.unroll(header.Layers, header.Claim.Horizon)
	if err != nil {
		return Claim{}, err
	}
	if err := refute(clauses, proof, out); err != nil {
		return Claim{}, err
	}
	if err := proof.end(); err != nil {
		return Claim{}, err
	}
	if out != nil {
		out.formula(clauses)
	}
	return header.Claim, nil
}
