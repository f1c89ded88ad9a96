// Package cert checks certificates: proofs of claims about a planning task.
//
// This is the code that a certified answer trusts, together with package sas
// and the standard library. It takes nothing from the search on trust. A
// certificate lists facts about the task, which are proved here (facts.go).
// From the task and those facts follows a formula that every plan within the
// horizon satisfies (formula.go, step.go, chain.go). The rest of the
// certificate is an LRAT proof that nothing satisfies it (lrat.go).
//
// Claims about plans of any length (optimal.go) rest instead on a set of states
// that no plan leaves cheaply (closed.go, space.go), or on counting (weights.go).
//
// The formula belongs to the file format, and never changes within a [Version].
// Both are specified in docs/certificates.md.
package cert

import (
	"errors"
	"fmt"
	"io"

	"github.com/strata-planner/strata/sas"
)

// A Kind is a sort of claim.
type Kind string

const (
	// NoPlanWithin claims that no plan has at most [Claim.Horizon] steps.
	NoPlanWithin Kind = "no-plan-within"
	// GoalExcluded claims that there is no plan at all, because the listed
	// invariants contradict the goal. It has no semantics, horizon or proof.
	GoalExcluded Kind = "goal-excluded"
	// GoalUnreachable claims that there is no plan at all, by a closed set of
	// states or by [Header.Weights].
	GoalUnreachable Kind = "goal-unreachable"
	// NoPlanBelow claims that every plan has at least [Claim.Bound] actions, or
	// costs at least that.
	NoPlanBelow Kind = "no-plan-below"
	// Optimal claims that [Header.Plan] is a plan that measures [Claim.Bound], and
	// that no plan measures less.
	Optimal Kind = "optimal"
)

// Semantics says which operators may share a step.
type Semantics string

const (
	// Forall lets operators share a step if they agree on what they set, and none
	// changes a variable that another reads. Without conditional effects, these
	// are the steps of the reference encoding.
	Forall Semantics = "forall"
	// Sequential allows at most one operator in a step.
	Sequential Semantics = "sequential"
)

// A Claim is what a certificate says about its task.
type Claim struct {
	Kind      Kind      `json:"kind"`
	Semantics Semantics `json:"semantics,omitempty"`
	Horizon   int       `json:"horizon"`
	Measure   Measure   `json:"measure,omitempty"`
	Bound     int64     `json:"bound,omitempty"`
}

// String states the claim in words.
func (c Claim) String() string {
	switch {
	case c.Kind == GoalExcluded || c.Kind == GoalUnreachable:
		return "no plan of any length"
	case c.Kind == Optimal && c.Measure == Cost:
		return fmt.Sprintf("a plan of cost %d is optimal: none costs less", c.Bound)
	case c.Kind == Optimal:
		return fmt.Sprintf("a plan of %d %s is optimal: none has fewer", c.Bound, c.Measure)
	case c.Kind == NoPlanBelow && c.Measure == Cost:
		return fmt.Sprintf("no plan costs less than %d", c.Bound)
	case c.Kind == NoPlanBelow:
		return fmt.Sprintf("no plan of %d or fewer actions", c.Bound-1)
	case c.Semantics == Sequential:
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

// Digest returns what [Header.Task] must hold for the task. The error matches
// [errors.ErrUnsupported] if the task has derived variables.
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
	header, proof, err := open(certificate)
	if err != nil {
		return Claim{}, err
	}
	if digest := t.digest(); header.Task != digest {
		return Claim{}, fmt.Errorf("the certificate is for another task: its digest is %.12q, and this task's is %.12q", header.Task, digest)
	}
	measured := header.Claim.Kind == Optimal || header.Claim.Kind == NoPlanBelow
	if header.Claim.Kind != Optimal && header.Plan != nil || header.Claim.Kind != GoalUnreachable && header.Weights != nil ||
		!measured && (header.Claim.Measure != "" || header.Claim.Bound != 0) {
		return Claim{}, errors.New("malformed header: it has keys that its kind of claim does not take")
	}
	switch header.Claim.Kind {
	case Optimal, NoPlanBelow:
		err = t.checkMeasured(header, proof, out)
	case GoalUnreachable:
		err = t.checkUnreachable(header, proof, out)
	case NoPlanWithin:
		err = t.checkBound(header, proof, out)
	case GoalExcluded:
		err = t.checkExcluded(header, out)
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

func (t *task) checkBound(header Header, proof *proofReader, out *exporter) error {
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

func (t *task) checkExcluded(header Header, out *exporter) error {
	if header.Claim != (Claim{Kind: GoalExcluded}) || header.Layers != 0 || len(header.Facts.Omitted) > 0 {
		return errors.New("malformed header: an excluded goal takes invariants and nothing else")
	}
	inv, err := t.prove(header.Facts)
	switch {
	case err != nil:
		return err
	case !inv.contradict(t.goal):
		return errors.New("the invariants do not exclude the goal")
	case out != nil:
		return fmt.Errorf("%w: the certificate rests on invariants alone, and has no formula to export", errors.ErrUnsupported)
	}
	return nil
}
