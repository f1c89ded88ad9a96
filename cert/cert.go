// Package cert checks certificates: proofs of claims about a planning task.
//
// Most programs need only [Verify], which returns the [Claim] that a
// certificate proves. [Export] serves other proof checkers. [Header], [Digest],
// [NewFormula] and [CheckSteps] serve programs that write certificates. They
// describe the format, whose versions docs/certificate-format.md specifies and
// every later release reads.
//
// This is the code that a certified answer trusts, together with package sas
// and the standard library. A certificate lists facts about the task, which are
// proved here (facts.go). From the task and those facts follows a formula that
// every plan within the horizon satisfies (formula.go, step.go, chain.go). The
// rest of the certificate is an LRAT proof that nothing satisfies it (lrat.go).
//
// Claims about plans of any length (anylength.go) rest instead on a set of states
// that no plan leaves cheaply (closed.go, space.go) with pattern tables around it
// (tables.go, partition.go), on counting (weights.go), or on parity (parity.go).
package cert

import (
	"fmt"
	"io"

	"github.com/strata-planner/strata/sas"
)

// Verify reads a certificate to its end and returns the claim that it proves
// of the task. To cancel it, make the reader fail.
//
// An error matches [errors.ErrUnsupported] if the certificate is of a later version,
// or cannot speak of a task with derived variables. Any other error, unless it comes from
// the reader, is the reason why the certificate is rejected.
func Verify(task *sas.Task, certificate io.Reader) (Claim, error) {
	return verify(task, certificate, nil)
}

// Digest returns what [Header.Task] must hold for the task.
func Digest(task *sas.Task) (string, error) {
	t, err := compile(task)
	if err != nil {
		return "", err
	}
	return t.digest(), nil
}

func verify(task *sas.Task, certificate io.Reader, out *exporter) (Claim, error) {
	t, err := compile(task)
	if err != nil {
		return Claim{}, err
	}
	header, proof, err := t.open(certificate)
	if err != nil {
		return Claim{}, err
	}
	if t.version = proof.version; t.version == 1 && t.refuseAxioms() != nil {
		return Claim{}, t.refuseAxioms()
	}
	if digest := t.digest(); header.Task != digest {
		return Claim{}, fmt.Errorf("the certificate is for another task: its digest is %.12q, and this task's is %.12q", header.Task, digest)
	}
	if err := header.checkShape(); err != nil {
		return Claim{}, err
	}
	switch header.Claim.Kind {
	case Optimal, NoPlanBelow:
		err = t.checkMeasured(header, proof, out)
	case GoalUnreachable:
		err = t.checkUnreachable(header, proof)
	case NoPlanWithin:
		err = t.checkBound(header, proof, out)
	case GoalExcluded:
		err = t.checkExcluded(header.Facts)
	default:
		err = fmt.Errorf("unknown kind of claim %.40q", header.Claim.Kind)
	}
	if err == nil {
		err = proof.end()
	}
	if err != nil {
		return Claim{}, err
	}
	return header.Claim, nil
}

// checkShape refuses whatever the claim's check would not read.
func (h *Header) checkShape() error {
	claim := h.Claim
	allowed, layered := Claim{Kind: claim.Kind}, claim.Kind == NoPlanWithin || claim.Measure == Steps
	switch claim.Kind {
	case NoPlanWithin:
		allowed.Semantics, allowed.Horizon = claim.Semantics, claim.Horizon
	case NoPlanBelow, Optimal:
		allowed.Measure, allowed.Bound = claim.Measure, claim.Bound
		known := claim.Measure == Actions || claim.Measure == Cost || claim.Measure == Steps && claim.Kind == Optimal
		if !known || claim.Bound < 0 {
			return fmt.Errorf("malformed header: %s does not take the measure %.40q with the bound %d", claim.Kind, claim.Measure, claim.Bound)
		}
	case GoalExcluded, GoalUnreachable:
	default:
		return nil // verify names it
	}
	if claim != allowed || h.Layers != 0 && !layered || h.Plan != nil && claim.Kind != Optimal ||
		h.Weights != nil && claim.Kind != GoalUnreachable || len(h.Facts.Omitted) > 0 && claim.Kind == GoalExcluded {
		return fmt.Errorf("malformed header: it has keys that %s does not take", claim.Kind)
	}
	return nil
}

func (t *task) checkBound(header Header, proof *body, out *exporter) error {
	formula, err := newFormula(t, header.Claim.Semantics, header.Facts)
	if err != nil {
		return err
	}
	clauses, err := formula.unroll(header.Layers, header.Claim.Horizon)
	if err != nil {
		return err
	}
	if err = refute(clauses, proof, out); err == nil && out != nil {
		out.formula(clauses)
	}
	return err
}
