package strata_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/cert"
)

// Users keep certificates beside their PDDL, so reading, the canonical grounding
// and the checker must go on agreeing with these files. Never replace them.
func TestStoredCertificatesOfEachKindVerify(t *testing.T) {
	const dir = "testdata/certificates"
	for _, test := range []struct {
		problem, file string
		want          cert.Claim
	}{
		{"across", "across-within", cert.Claim{Kind: cert.NoPlanWithin, Semantics: cert.Forall, Horizon: 2}},
		{"across", "across-below", cert.Claim{Kind: cert.NoPlanBelow, Measure: cert.Cost, Bound: 6}},
		{"across", "across-below-actions", cert.Claim{Kind: cert.NoPlanBelow, Measure: cert.Actions, Bound: 4}},
		{"across", "across-cost", cert.Claim{Kind: cert.Optimal, Measure: cert.Cost, Bound: 6}},
		{"across", "across-actions", cert.Claim{Kind: cert.Optimal, Measure: cert.Actions, Bound: 4}},
		{"across", "across-steps", cert.Claim{Kind: cert.Optimal, Measure: cert.Steps, Bound: 4}},
		{"both", "both", cert.Claim{Kind: cert.GoalExcluded}},
		{"three", "three-states", cert.Claim{Kind: cert.GoalUnreachable}},
		{"three", "three-weights", cert.Claim{Kind: cert.GoalUnreachable}},
	} {
		task, err := strata.Load(t.Context(), filepath.Join(dir, test.problem+".pddl"))
		if err != nil {
			t.Fatal(err)
		}
		canonical, err := task.Canonical(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		stored, err := os.ReadFile(filepath.Join(dir, test.file+".v1.cert"))
		if err != nil {
			t.Fatal(err)
		}
		if claim, err := cert.Verify(canonical, bytes.NewReader(stored)); err != nil || claim != test.want {
			t.Errorf("%s: got %q, %v; want %q", test.file, claim, err, test.want)
		}
	}
}

func TestStoredCertificateWithAxiomsVerifies(t *testing.T) {
	task, err := strata.Load(t.Context(), "testdata/certificates/derived/problem.pddl")
	if err != nil {
		t.Fatal(err)
	}
	canonical, err := task.Canonical(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	stored, err := os.ReadFile("testdata/certificates/derived/actions.v2.cert")
	if err != nil {
		t.Fatal(err)
	}
	want := cert.Claim{Kind: cert.Optimal, Measure: cert.Actions, Bound: 3}
	if claim, err := cert.Verify(canonical, bytes.NewReader(stored)); err != nil || claim != want {
		t.Errorf("got %q, %v; want %q", claim, err, want)
	}
}
