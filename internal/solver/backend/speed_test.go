//go:build unix

package backend_test

// These benchmarks go by processor time, which a busy machine disturbs less
// than the clock.

import (
	"context"
	"math"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/solver/backend"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/solver/deepen"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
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

// measure times, for each task, the function that prepare returns. It reports
// the sum and the geometric mean.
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

// contender also knows "plain": the built-in solver as any other back end is
// used, with neither shared layers nor goal-directed decisions.
func contender(b *testing.B, name string) backend.Factory {
	if name == "plain" {
		return func() (sat.Solver, error) { return cdcl.New(), nil }
	}
	return available(b, name)
}

// BenchmarkOneFormula gives each solver the same clauses, at the fewest steps
// and at one fewer.
func BenchmarkOneFormula(b *testing.B) {
	for _, encoding := range []encoder.Encoding{encoder.Reference, encoder.Forall} {
		for _, name := range []string{"plain", "cadical"} {
			b.Run(encoding.String()+"/"+name, func(b *testing.B) {
				factory := contender(b, name)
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

// A climber solves the forall encoding at 0, 1, 2, … steps, on one live solver
// or on a fresh one for each horizon.
type climber struct {
	factory backend.Factory
	live    bool
}

func forEachClimber(b *testing.B, run func(*testing.B, climber)) {
	for _, name := range []string{"builtin", "plain", "cadical"} {
		for _, mode := range []string{"live", "fresh"} {
			b.Run(name+"/"+mode, func(b *testing.B) { run(b, climber{contender(b, name), mode == "live"}) })
		}
	}
}

// compile does what all climbers would do alike, so that it is not timed.
func compile(b *testing.B, task *sas.Task) *engine.Layout {
	template := &engine.Layout{Template: must(encode.Compile(b.Context(), task, encode.Forall))}
	must(template.Stencil(b.Context()))
	return template
}

func (c climber) open(template *engine.Layout) *deepen.Solver {
	if c.factory == nil {
		return deepen.New(template.Template, deepen.Options{Stencil: must(template.Stencil(context.Background()))})
	}
	return deepen.New(template.Template, deepen.Options{Backend: must(c.factory())})
}

// climb returns the first horizon that is not refuted, or else the end, with its status and the
// processor time for those before it.
func (c climber) climb(ctx context.Context, template *engine.Layout, end int) (horizon int, status sat.Status, seconds float64) {
	solver, start := c.open(template), processorSeconds()
	defer func() { must(0, solver.Close()) }()
	for ; horizon < end; horizon++ {
		var err error
		if status, err = solver.Solve(ctx, horizon, sat.Unlimited); ctx.Err() == nil {
			must(0, err)
		}
		if status != sat.Unsatisfiable {
			break
		}
		if seconds = processorSeconds() - start; !c.live {
			must(0, solver.Close())
			solver = c.open(template)
		}
	}
	return horizon, status, seconds
}

// BenchmarkClimbSmall climbs to the first plan of each small task.
func BenchmarkClimbSmall(b *testing.B) {
	forEachClimber(b, func(b *testing.B, c climber) {
		measure(b, func(known knownTask) func() {
			template := compile(b, known.task)
			return func() {
				if horizon, status, _ := c.climb(b.Context(), template, math.MaxInt); horizon != known.steps {
					b.Fatalf("%s is %v at horizon %d", known.name, status, horizon)
				}
			}
		})
	})
}

// BenchmarkClimbSuite climbs live for a while on the first tasks of each domain of the suite.
// Where that is not over at once, it times fresh solvers on the same horizons.
func BenchmarkClimbSuite(b *testing.B) {
	const perDomain, liveSeconds, leastSeconds, freshSeconds = 2, 1.5, 0.5, 10
	var tasks, logs float64
	seen := map[string]int{}
	for _, row := range testkit.Table(b, "suite.tsv") {
		domain := filepath.Dir(row["problem"])
		if seen[domain]++; seen[domain] > perDomain || row["sas"] == "" {
			continue
		}
		template := compile(b, testkit.ReadSAS(b, row["sas"]))
		ctx, cancel := withProcessorLimit(b.Context(), liveSeconds)
		end, _, live := climber{live: true}.climb(ctx, template, math.MaxInt)
		if cancel(); live < leastSeconds {
			continue
		}
		ctx, cancel = withProcessorLimit(b.Context(), freshSeconds)
		reached, _, fresh := climber{}.climb(ctx, template, end)
		if cancel(); reached < end {
			fresh = freshSeconds
		}
		tasks, logs = tasks+1, logs+math.Log(fresh/live)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(tasks, "tasks")
	b.ReportMetric(math.Exp(logs/tasks), "fresh/live")
}

func withProcessorLimit(parent context.Context, seconds float64) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	deadline := processorSeconds() + seconds
	go func() {
		for ctx.Err() == nil && processorSeconds() < deadline {
			time.Sleep(10 * time.Millisecond)
		}
		cancel()
	}()
	return ctx, cancel
}
