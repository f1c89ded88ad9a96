package cert_test

import (
	"testing"

	"github.com/strata-planner/strata/cert"
)

func TestClaimsInWords(t *testing.T) {
	for claim, want := range map[cert.Claim]string{
		{}:                           "no claim",
		{Kind: cert.GoalUnreachable}: "no plan of any length",
		within(cert.Forall, 4):       "no plan of 4 forall-steps, hence none of 4 or fewer actions",
		within(cert.Sequential, 5):   "no plan of 5 or fewer actions",

		measured(cert.NoPlanBelow, cert.Actions, 0): "no claim",
		measured(cert.NoPlanBelow, cert.Actions, 4): "no plan of 3 or fewer actions",
		measured(cert.NoPlanBelow, cert.Cost, 6):    "no plan costs less than 6",
		measured(cert.Optimal, cert.Steps, 5):       "a plan of 5 steps is optimal: none has fewer",
		measured(cert.Optimal, cert.Cost, 6):        "a plan of cost 6 is optimal: none costs less",
	} {
		if got := claim.String(); got != want {
			t.Errorf("%#v: got %q, want %q", claim, got, want)
		}
	}
}
