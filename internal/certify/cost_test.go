//go:build unix

package certify

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

func check(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

// cpuTime counts the whole process, so the garbage collector too.
func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	check(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func timed(b *testing.B, work func()) time.Duration {
	runtime.GC()
	start := cpuTime(b)
	work()
	return cpuTime(b) - start
}

// refuteHorizon does not slice the work, so that logging cannot change the search.
func refuteHorizon(ctx context.Context, l *liveSolver, formula *cert.Formula, horizon int) bool {
	if l.extend(ctx, formula, horizon) != nil {
		return false
	}
	status, _ := l.solver.Solve(ctx, appendSolverLits(nil, formula.Goal(horizon)), sat.Unlimited)
	return status == sat.Unsatisfiable
}

// firstSlowHorizon refutes one horizon after another, without logging, until
// that has taken over a second. It gives up at a plan, or after three seconds.
func firstSlowHorizon(b *testing.B, formula *cert.Formula) (horizon int, took time.Duration, found bool) {
	ctx, cancel := context.WithCancel(b.Context())
	defer cancel()
	runtime.GC()
	plain, start, reports := &liveSolver{solver: cdcl.New()}, cpuTime(b), 0
	plain.solver.OnWork(func(int64) {
		if reports++; reports%256 == 0 && cpuTime(b)-start > 3*time.Second {
			cancel()
		}
	})
	for ; refuteHorizon(ctx, plain, formula, horizon); horizon++ {
		if took = cpuTime(b) - start; took > time.Second {
			return horizon, took, true
		}
	}
	return 0, 0, false
}

// proofCosts returns the times to solve with logging, to trim and write, and to verify.
func proofCosts(b *testing.B, task *sas.Task, facts cert.Facts, formula *cert.Formula, horizon int) []time.Duration {
	l := newLive(defaultChunkBytes)
	defer l.Close()
	file, err := os.Create(filepath.Join(b.TempDir(), "certificate"))
	check(b, err)
	defer os.Remove(file.Name())
	defer file.Close()
	digest, err := cert.Digest(task)
	check(b, err)
	header := cert.Header{Task: digest, Claim: cert.Claim{Kind: cert.NoPlanWithin, Semantics: cert.Forall, Horizon: horizon}, Layers: horizon, Facts: facts}
	return []time.Duration{
		timed(b, func() {
			for h := range horizon + 1 {
				refuteHorizon(b.Context(), l, formula, h)
			}
		}),
		timed(b, func() {
			refuted := refutation{l.log, refOf(l.solver.Refutation()), l.inputs, int64(len(task.Goal))}
			check(b, Write(b.Context(), file, engine.Evidence{Header: header, Body: proof(refuted.emit).write}))
		}),
		timed(b, func() {
			_, err := cert.Verify(task, bufio.NewReader(io.NewSectionReader(file, 0, math.MaxInt64)))
			check(b, err)
		}),
	}
}

// BenchmarkProofCosts reports CPU times as multiples of solving without a log,
// in the geometric mean. Run it with -benchtime 1x.
func BenchmarkProofCosts(b *testing.B) {
	var logSums [3]float64
	eligible, runs := 0, 0
	for _, row := range testkit.Table(b, "suite.tsv") {
		if operators, _ := row.Int("operators"); row["features"] != "strips" || operators < 150 || operators > 5000 {
			continue
		}
		if eligible++; eligible%3 != 0 {
			continue
		}
		task := testkit.ReadSAS(b, row["sas"])
		facts := factsOf(b, task)
		formula, err := cert.NewFormula(task, cert.Forall, facts)
		check(b, err)
		horizon, solving, found := firstSlowHorizon(b, formula)
		if !found {
			continue
		}
		runs++
		costs := proofCosts(b, task, facts, formula, horizon)
		for i, cost := range costs {
			logSums[i] += math.Log(float64(cost) / float64(solving))
		}
		fmt.Println(row.Name(), "horizon", horizon, solving, costs)
	}
	for i, unit := range []string{"logged/solve", "write/solve", "verify/solve"} {
		b.ReportMetric(math.Exp(logSums[i]/float64(runs)), unit)
	}
	b.ReportMetric(float64(runs), "tasks")
}
