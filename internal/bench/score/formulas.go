package score

import (
	"github.com/strata-planner/strata/internal/bench/store"
)

// Formulas counts fixed-horizon runs. Each formula adds its mean over the seeds.
type Formulas struct{ Tried, Satisfiable, Unsatisfiable float64 }

// CountFormulas counts the runs with a fixed horizon, by configuration and by
// the group into which a run falls. An answer that another run disproves decides nothing.
func CountFormulas(results *store.Results, group func(*store.Run) string) map[string]map[string]Formulas {
	runs, disproofs := results.Runs, disproofs(results)
	seeds := map[store.Key]float64{}
	formula := func(run *store.Run) store.Key {
		return store.Key{Config: run.Config, Task: run.Task, Horizon: run.Horizon}
	}
	for i := range runs {
		seeds[formula(&runs[i])]++
	}
	counts := map[string]map[string]Formulas{}
	for i := range runs {
		run := &runs[i]
		if run.Horizon == store.AnyHorizon {
			continue
		}
		if counts[run.Config] == nil {
			counts[run.Config] = map[string]Formulas{}
		}
		count, share := counts[run.Config][group(run)], 1/seeds[formula(run)]
		count.Tried += share
		switch run.Status {
		case store.Solved:
			count.Satisfiable += share
		case store.Refuted, store.Unsolvable:
			if disproofs[run] == "" {
				count.Unsatisfiable += share
			}
		}
		counts[run.Config][group(run)] = count
	}
	return counts
}
