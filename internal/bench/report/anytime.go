package report

import (
	"github.com/strata-planner/strata/internal/bench/plot"
	"github.com/strata-planner/strata/internal/bench/score"
	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/bench/suite"
)

func improved(run *store.Run) bool { return run != nil && len(run.Plans) > 1 }

// costs returns nil if no typical run on the task has a second plan.
func (g *gallery) costs(task suite.Task) *figure {
	var histories []plot.History
	anytime := false
	for _, config := range g.grid.Configs {
		history := plot.History{Name: config}
		if run := g.grid.Typical(config, task); run != nil {
			anytime = anytime || improved(run)
			for _, plan := range run.Plans {
				history.Plans = append(history.Plans, plot.Plan{Seconds: plan.Seconds, Cost: plan.Cost})
			}
		}
		histories = append(histories, history)
	}
	if !anytime {
		return nil
	}
	svg, err := plot.Costs(histories, g.grid.Limits.Seconds)
	return g.hang("cost/"+store.FileName(task.Name()), "The cost of the best plan so far. Lower and further left is better.", svg, err)
}

// quality returns nil if no run has a second plan.
func (g *gallery) quality() *figure {
	curves, anytime := make([]plot.Curve, len(g.grid.Configs)), false
	for _, task := range g.grid.Tasks {
		for i, config := range g.grid.Configs {
			curves[i].Name = config
			runs := g.grid.Runs(config, task)
			for _, run := range runs {
				anytime = anytime || improved(run)
				curves[i].Steps = append(curves[i].Steps, qualityGains(run.Plans, g.grid.LeastCost(task), 1/float64(len(runs)))...)
			}
		}
	}
	if !anytime {
		return nil
	}
	svg, err := plot.Quality(curves, g.grid.Limits.Seconds)
	return g.hang("quality", "The quality score of the plans found by a given time. Higher and further left is better.", svg, err)
}

// qualityGains returns what each plan of a run adds to the quality score.
func qualityGains(plans []store.Plan, least float64, weight float64) (steps []plot.Step) {
	before := 0.0
	for _, plan := range plans {
		quality := score.Quality(plan.Cost, least)
		steps, before = append(steps, plot.Step{Seconds: plan.Seconds, Tasks: weight * (quality - before)}), quality
	}
	return steps
}
