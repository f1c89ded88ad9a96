package differential

import (
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/testkit"
)

// A race has both programs check the certificates that Strata writes.
type race struct {
	strata, verified        *program
	count                   int
	inGo, inCoq             time.Duration
	logRatios, highestRatio float64
}

func (r *race) run(name, task string, flags ...string) {
	file := filepath.Join(r.strata.dir, "certificate")
	_ = os.Remove(file) // there is none before the first search
	r.strata.run(nil, append([]string{"plan", task, "--certificate", file, "--time-limit", "10"}, flags...)...)
	if !fileExists(file) {
		r.strata.t.Logf("%s %v: no certificate", name, flags)
		return
	}
	want := r.strata.run(nil, "verify", task, "--certificate", file)
	r.verified.expect(name, r.verified.run(nil, "verify", task, "--certificate", file), answer{accepted, want.output}, nil)
	ratio := r.verified.time.Seconds() / r.strata.time.Seconds()
	r.count, r.inGo, r.inCoq = r.count+1, r.inGo+r.strata.time, r.inCoq+r.verified.time
	r.logRatios, r.highestRatio = r.logRatios+math.Log(ratio), max(r.highestRatio, ratio)
}

// BenchmarkVerify reports processor times, and those of strata-verified as multiples of Strata's.
func BenchmarkVerify(b *testing.B) {
	for _, table := range []string{"small", "unsolvable"} {
		b.Run(table, func(b *testing.B) {
			r := race{strata: built(b, "strata"), verified: verified(b)}
			for _, row := range testkit.Table(b, table+".tsv") {
				if row["solvable"] == "no" {
					task := must(must(strata.Load(b.Context(), row["domain"], row["problem"])).Canonical(b.Context()))
					r.run(row.Name(), r.strata.writeTask(task))
				} else if table == "small" {
					for _, measure := range []string{"steps", "actions", "cost"} {
						r.run(row.Name(), row["sas"], "--optimal", measure)
					}
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(r.count), "certificates")
			b.ReportMetric(r.inGo.Seconds(), "s-strata")
			b.ReportMetric(r.inCoq.Seconds(), "s-verified")
			b.ReportMetric(math.Exp(r.logRatios/float64(r.count)), "mean-ratio")
			b.ReportMetric(r.highestRatio, "highest-ratio")
		})
	}
}
