//go:build unix

package backend_test

// These benchmarks report processor time, which a busy machine disturbs less
// than the clock: the sum over the tasks, and the geometric mean.

import (
	"math"
	"syscall"
	"testing"

	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/incremental"
	"github.com/strata-planner/strata/internal/backend"
	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/cdcl"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func processorSeconds() float64 {
	var usage syscall.Rusage
	must(0, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}

// measure times, for each task, the function that prepare returns.
func measure(b *testing.B, prepare func(knownTask) func()) {
	var runs []func()
	for _, known := range knownTasks(b, true) {
		runs = append(runs, prepare(known))
	}
	var sum, logs float64
	for b.Loop() {
		for _, run := range runs {
			start := processorSeconds()
			run()
			seconds := processorSeconds() - start
			sum, logs = sum+seconds, logs+math.Log(max(seconds, 1e-6))
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(sum/float64(b.N), "cpu-s")
	b.ReportMetric(1000*math.Exp(logs/float64(b.N*len(runs))), "geomean-ms")
}

func expect(b *testing.B, known knownTask, horizon int, status sat.Status) {
	if status == sat.Unknown || (status == sat.Satisfiable) != (horizon >= known.steps) {
		b.Fatalf("%s is %v at horizon %d", known.name, status, horizon)
	}
}

// BenchmarkOneFormula gives each solver the same clauses, at the fewest steps
// and at one fewer. The built-in one has neither shared layers nor steering.
func BenchmarkOneFormula(b *testing.B) {
	for _, encoding := range []encoder.Encoding{encoder.Plain, encoder.Forall} {
		for _, name := range []string{"builtin", "cadical"} {
			b.Run(encoding.String()+"/"+name, func(b *testing.B) {
				factory := available(b, name)
				if factory == nil {
					factory = func() (sat.Solver, error) { return cdcl.New(), nil }
				}
				measure(b, func(known knownTask) func() {
					short := must(encoder.NewFormula(b.Context(), known.task, encoding, known.steps-1))
					long := must(encoder.NewFormula(b.Context(), known.task, encoding, known.steps))
					return func() {
						expect(b, known, known.steps-1, solveOnce(b, factory, short))
						expect(b, known, known.steps, solveOnce(b, factory, long))
					}
				})
			})
		}
	}
}

func solveOnce(b *testing.B, factory backend.Factory, formula *encoder.Formula) sat.Status {
	solver := must(factory())
	defer func() { must(0, solver.Close()) }()
	for clause := range formula.Clauses() {
		solver.Add(clause...)
	}
	return must(solver.Solve(b.Context(), nil, sat.Unlimited))
}

// BenchmarkAllHorizons solves the forall encoding at 0, 1, 2, … steps up to the
// first plan, on one live solver or on a fresh one for each horizon. Both use a
// template that was compiled beforehand.
func BenchmarkAllHorizons(b *testing.B) {
	for _, name := range []string{"builtin", "cadical"} {
		for _, mode := range []string{"live", "fresh"} {
			b.Run(name+"/"+mode, func(b *testing.B) {
				factory := available(b, name)
				measure(b, func(known knownTask) func() {
					template := must(encoder.Compile(b.Context(), known.task, encoder.Forall))
					template.Stencil()
					return func() {
						if mode == "live" {
							climb(b, known, template, factory, 0, known.steps)
							return
						}
						for horizon := range known.steps + 1 {
							climb(b, known, template, factory, horizon, horizon)
						}
					}
				})
			})
		}
	}
}

// climb asks one solver about each horizon from first to last.
func climb(b *testing.B, known knownTask, template *encoder.Template, factory backend.Factory, first, last int) {
	var options incremental.Options
	if factory != nil {
		options.Backend = must(factory())
	}
	solver := incremental.New(template, options)
	defer func() { must(0, solver.Close()) }()
	for horizon := first; horizon <= last; horizon++ {
		expect(b, known, horizon, must(solver.Solve(b.Context(), horizon, sat.Unlimited)))
	}
}
