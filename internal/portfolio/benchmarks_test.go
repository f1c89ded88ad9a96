package portfolio_test

import (
	"path/filepath"
	"strconv"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/portfolio"
	"github.com/strata-planner/strata/internal/testkit"
)

func TestOptimaOfCompetitionTasks(t *testing.T) {
	for _, row := range testkit.Table(t, "small.tsv") {
		// The easy rows keep the test quick.
		if seconds, err := strconv.ParseFloat(row["astar_seconds"], 64); err != nil || seconds > 0.03 {
			continue
		}
		task := testkit.ReadSAS(t, row["sas"])
		for _, measure := range []cert.Measure{cert.Steps, cert.Actions, cert.Cost} {
			want, known := row.Int(string(measure))
			if !known {
				continue
			}
			options := optimally(measure, filepath.Join(t.TempDir(), "certificate"))
			result, err := portfolio.Run(t.Context(), task, options)
			if err != nil || !result.Optimal() || result.Value != int64(want) {
				t.Errorf("%s: %s from %d to %d, %v; want %d", row.Name(), measure, result.Lower, result.Value, err, want)
			} else if verify(t, task, options.Certificate) != (cert.Claim{Kind: cert.Optimal, Measure: measure, Bound: result.Value}) {
				t.Errorf("%s: the certificate for %s proves something else", row.Name(), measure)
			}
		}
	}
}
