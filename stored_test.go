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
		{"across", "across-within.v1", cert.Claim{Kind: cert.NoPlanWithin, Semantics: cert.Forall, Horizon: 2}},
		{"across", "across-below.v1", cert.Claim{Kind: cert.NoPlanBelow, Measure: cert.Cost, Bound: 6}},
		{"across", "across-below-actions.v1", cert.Claim{Kind: cert.NoPlanBelow, Measure: cert.Actions, Bound: 4}},
		{"across", "across-cost.v1", cert.Claim{Kind: cert.Optimal, Measure: cert.Cost, Bound: 6}},
		{"across", "across-actions.v1", cert.Claim{Kind: cert.Optimal, Measure: cert.Actions, Bound: 4}},
		{"across", "across-steps.v1", cert.Claim{Kind: cert.Optimal, Measure: cert.Steps, Bound: 4}},
		{"both", "both.v1", cert.Claim{Kind: cert.GoalExcluded}},
		{"three", "three-states.v1", cert.Claim{Kind: cert.GoalUnreachable}},
		{"three", "three-weights.v1", cert.Claim{Kind: cert.GoalUnreachable}},
		{"derived/problem", "derived/actions.v2", cert.Claim{Kind: cert.Optimal, Measure: cert.Actions, Bound: 3}},
		{"numbers/problem", "numbers/within.v1", cert.Claim{Kind: cert.NoPlanWithin, Semantics: cert.Forall, Horizon: 4}},
		{"numbers/problem", "numbers/cost.v1", cert.Claim{Kind: cert.Optimal, Measure: cert.Cost, Bound: 37}}, // twelfths
	} {
		task, err := strata.Load(t.Context(), filepath.Join(dir, test.problem+".pddl"))
		if err != nil {
			t.Fatal(err)
		}
		canonical, err := task.Canonical(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		stored, err := os.ReadFile(filepath.Join(dir, test.file+".cert"))
		if err != nil {
			t.Fatal(err)
		}
		if claim, err := cert.Verify(canonical, bytes.NewReader(stored)); err != nil || claim != test.want {
			t.Errorf("%s: got %q, %v; want %q", test.file, claim, err, test.want)
		}
	}
}
