// Package score turns a benchmark's runs into the figures that papers report.
package score

import (
	"cmp"
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/bench/suite"
)

// A Grid holds the runs without a fixed horizon, by configuration and task.
type Grid struct {
	Limits store.Limits
	// Configs and Tasks are those with at least one such run.
	Configs []string
	Tasks   []suite.Task
	// cells holds the runs over all seeds, from the fastest to the slowest.
	cells    map[cell][]*store.Run
	bestCost map[string]float64
	peers    map[string]bool
}

type cell struct{ config, task string }

// NewGrid arranges results.
func NewGrid(results *store.Results) *Grid {
	g := &Grid{Limits: results.Limits, cells: map[cell][]*store.Run{}, bestCost: map[string]float64{}, peers: map[string]bool{}}
	configs, tasks, disproofs := map[string]bool{}, map[string]bool{}, disproofs(results)
	for i := range results.Runs {
		run := &results.Runs[i]
		if run.Horizon != store.AnyHorizon {
			continue
		}
		if run.Status == store.Unsolvable && disproofs[run] != "" {
			run = new(*run)
			run.Status = Disproved
		}
		configs[run.Config], tasks[run.Task] = true, true
		at := cell{run.Config, run.Task}
		g.cells[at] = append(g.cells[at], run)
		if plan, ok := run.Best(); ok {
			if best, known := g.bestCost[run.Task]; !known || plan.Cost < best {
				g.bestCost[run.Task] = plan.Cost
			}
		}
	}
	for _, runs := range g.cells {
		slices.SortFunc(runs, func(a, b *store.Run) int {
			return cmp.Or(cmp.Compare(g.penalised(a), g.penalised(b)), cmp.Compare(a.Seed, b.Seed))
		})
	}
	for _, config := range results.Configs {
		g.peers[config.Name] = config.Peer
		if configs[config.Name] {
			g.Configs = append(g.Configs, config.Name)
		}
	}
	for _, task := range results.Tasks {
		if tasks[task.Name()] {
			g.Tasks = append(g.Tasks, task)
		}
	}
	return g
}

// Disproved is the status that a grid gives to the answer "unsolvable" on a task
// for which another run found a plan. It is never stored.
const Disproved store.Status = "disproved"

// Solved reports whether a run found a plan or showed that there is none.
func Solved(run *store.Run) bool {
	return run != nil && (run.Status == store.Solved || run.Status == store.Unsolvable)
}

// penalised returns the run's PAR-2 time.
func (g *Grid) penalised(run *store.Run) float64 {
	if Solved(run) {
		return run.Seconds()
	}
	return 2 * g.Limits.Seconds
}

// Typical returns the run of median time over the seeds, the faster of two
// middle ones, or nil if there is no run.
func (g *Grid) Typical(config string, task suite.Task) *store.Run {
	runs := g.cells[cell{config, task.Name()}]
	if len(runs) == 0 {
		return nil
	}
	return runs[(len(runs)-1)/2]
}

// Runs returns a configuration's runs on a task, one for each seed.
func (g *Grid) Runs(config string, task suite.Task) []*store.Run {
	return g.cells[cell{config, task.Name()}]
}

// Totals sum up a configuration. Each task adds its mean over the seeds.
type Totals struct {
	// Tasks counts the tasks that were run.
	Tasks    int
	ByStatus map[store.Status]float64
	// PAR2 is the mean time, with twice the limit for a task that is not solved.
	PAR2 float64
	// Agile and Quality are the scores of the planning competition of 2018.
	Agile, Quality float64
}

// Solved returns the coverage.
func (t Totals) Solved() float64 { return t.ByStatus[store.Solved] + t.ByStatus[store.Unsolvable] }

// Totals sums up a configuration on some tasks.
func (g *Grid) Totals(config string, tasks []suite.Task) Totals {
	totals := Totals{ByStatus: map[store.Status]float64{}}
	for _, task := range tasks {
		runs := g.Runs(config, task)
		totals.Tasks += min(len(runs), 1)
		for _, run := range runs {
			share := 1 / float64(len(runs))
			totals.ByStatus[run.Status] += share
			totals.PAR2 += share * g.penalised(run)
			totals.Agile += share * g.agile(run)
			if plan, ok := run.Best(); ok {
				totals.Quality += share * Quality(plan.Cost, g.LeastCost(task))
			}
		}
	}
	totals.PAR2 /= float64(max(totals.Tasks, 1))
	return totals
}

func (g *Grid) agile(run *store.Run) float64 {
	switch {
	case !Solved(run):
		return 0
	case run.Seconds() <= 1:
		return 1
	}
	return 1 - math.Log(run.Seconds())/math.Log(g.Limits.Seconds)
}

// LeastCost returns the cost of the cheapest plan for a task that has one.
func (g *Grid) LeastCost(task suite.Task) float64 { return g.bestCost[task.Name()] }

// Quality scores the cost of a plan against the least that is known.
func Quality(cost, least float64) float64 {
	if cost == 0 {
		return 1
	}
	return least / cost
}

// A Domain is a group of tasks.
type Domain struct {
	Name  string
	Tasks []suite.Task
}

// Domains groups tasks, in the order of the domains' names.
func Domains(tasks []suite.Task) (domains []Domain) {
	index := map[string]int{}
	for _, task := range tasks {
		i, ok := index[task.Domain]
		if !ok {
			i, index[task.Domain] = len(domains), len(domains)
			domains = append(domains, Domain{Name: task.Domain})
		}
		domains[i].Tasks = append(domains[i].Tasks, task)
	}
	slices.SortStableFunc(domains, func(a, b Domain) int { return suite.CompareNames(a.Name, b.Name) })
	return domains
}
