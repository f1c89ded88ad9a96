// Package certtest makes true facts and certificates, for tests of what checks them.
package certtest

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/certify"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/portfolio"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/sas"
)

// Facts returns those that a search would use.
func Facts(t testing.TB, task *sas.Task) (facts cert.Facts) {
	t.Helper()
	invariants, err := analysis.Analyze(t.Context(), task)
	if err == nil {
		facts, err = certify.FindFacts(t.Context(), task, invariants)
	}
	if err != nil {
		t.Fatal(err)
	}
	return facts
}

// Bound returns the certificate of the best bound up to a horizon, or nil if there is
// none. It writes a file in the folder.
func Bound(t testing.TB, dir string, task *sas.Task, semantics cert.Semantics, maxHorizon int) []byte {
	t.Helper()
	options := portfolio.Defaults()
	options.Certificate, options.MaxHorizon = filepath.Join(dir, "certificate"), maxHorizon
	if semantics == cert.Sequential {
		options.Encoding = encode.Sequential
	}
	result, err := portfolio.Run(t.Context(), task, options)
	var file []byte
	if err == nil && result.Claim != nil {
		file, err = os.ReadFile(options.Certificate)
	}
	if err != nil {
		t.Fatal(err)
	}
	return file
}
