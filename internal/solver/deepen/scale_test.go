package deepen_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/solver/deepen"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// deliveries has vans that carry parcels between any two places.
func deliveries(vans, places, parcels int) *sas.Task {
	random, task := rand.New(rand.NewPCG(1, 1)), &sas.Task{}
	add := func(prevail []sas.Fact, v sas.Var, from, to int) {
		effects := []sas.Effect{{Var: v, Old: sas.Value(from), New: sas.Value(to)}}
		task.Operators = append(task.Operators, sas.Operator{Name: "move", Prevail: prevail, Effects: effects})
	}
	for v := range sas.Var(vans + parcels) {
		values := places
		if int(v) >= vans {
			values += vans
			task.Goal = append(task.Goal, sas.Fact{Var: v, Value: sas.Value(random.IntN(places))})
		}
		task.Variables = append(task.Variables, sas.Variable{AxiomLayer: sas.NotDerived, Values: make([]string, values)})
		task.Init = append(task.Init, sas.Value(random.IntN(places)))
	}
	for van := range vans {
		for place := range places {
			for to := range places {
				add(nil, sas.Var(van), place, to)
			}
			there := []sas.Fact{{Var: sas.Var(van), Value: sas.Value(place)}}
			for parcel := range parcels {
				add(there, sas.Var(vans+parcel), place, places+van)
				add(there, sas.Var(vans+parcel), places+van, place)
			}
		}
	}
	return task
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// BenchmarkLayers builds a live solver and finds a plan, at a usual and at ten
// times the usual horizon and task size.
func BenchmarkLayers(b *testing.B) {
	for _, task := range []*sas.Task{deliveries(5, 15, 25), deliveries(12, 30, 55)} {
		template, err := encode.Compile(b.Context(), task, encode.Exists)
		if err != nil {
			b.Fatal(err)
		}
		stencil, err := cdcl.NewStencil(b.Context(), template.Layer())
		if err != nil {
			b.Fatal(err)
		}
		for _, horizon := range []int{50, 500} {
			b.Run(fmt.Sprintf("operators=%d/horizon=%d", len(task.Operators), horizon), func(b *testing.B) {
				before := liveHeap()
				var solver *deepen.Solver
				for b.Loop() {
					// Every size pays for fresh pages, as it would in a process of its own.
					b.StopTimer()
					debug.FreeOSMemory()
					b.StartTimer()
					solver = deepen.New(template, deepen.Options{Stencil: stencil})
					if status, err := solver.Solve(b.Context(), horizon, sat.Unlimited); status != sat.Satisfiable {
						b.Fatal(status, err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*horizon), "µs/layer")
				b.ReportMetric((liveHeap()-before)/1000/float64(horizon), "kB/layer")
				runtime.KeepAlive(solver)
			})
		}
	}
}
