package report

import (
	"io/fs"
	"math"
	"os"
	"path"
	"regexp"
	"slices"

	"github.com/strata-planner/strata/internal/bench/plot"
	"github.com/strata-planner/strata/internal/bench/score"
	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/bench/suite"
)

// A figure is a plot on the page, which is also saved as a file.
type figure struct {
	svg           markup
	caption, file string
}

// A gallery draws figures and saves them in a folder. After its first error
// it returns no more figures.
type gallery struct {
	grid   *score.Grid
	folder store.Folder
	saved  []string
	err    error
}

func (g *gallery) hang(name, caption string, svg []byte, err error) *figure {
	file := path.Join("plots", name+".svg")
	if g.err == nil {
		g.err = err
	}
	if g.err == nil {
		g.err = g.folder.Write(file, svg)
	}
	if g.err != nil {
		return nil
	}
	g.saved = append(g.saved, file)
	return &figure{markup(svg), caption, file} // the plots escape their text
}

// removeStale removes the plots that only an earlier report had. It goes by the
// names that plots get here, since the folder may hold the user's files too.
func (g *gallery) removeStale() error {
	ours := regexp.MustCompile(`^plots/(cactus|quality|(time-|cost-|cost/|effort/)[A-Za-z0-9-]*[0-9a-f]{8})\.svg$`)
	for _, pattern := range []string{"plots/*.svg", "plots/*/*.svg"} {
		files, _ := fs.Glob(os.DirFS(string(g.folder)), pattern) // the patterns are well formed
		for _, file := range files {
			if !ours.MatchString(file) || slices.Contains(g.saved, file) {
				continue
			}
			if err := os.Remove(g.folder.Path(file)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (g *gallery) cactus() *figure {
	var curves []plot.Curve
	for _, config := range g.grid.Configs {
		curve := plot.Curve{Name: config}
		for _, task := range g.grid.Tasks {
			runs := g.grid.Runs(config, task)
			for _, run := range runs {
				if score.Solved(run) {
					curve.Steps = append(curve.Steps, plot.Step{Seconds: run.Seconds(), Tasks: 1 / float64(len(runs))})
				}
			}
		}
		curves = append(curves, curve)
	}
	svg, err := plot.Cactus(curves, g.grid.Limits.Seconds)
	return g.hang("cactus", "How many tasks each configuration solves with a given time limit. Higher and further left is better.", svg, err)
}

// scatters plots a pair's times and, where both found a plan, their costs.
func (g *gallery) scatters(pair [2]string) (figures []*figure) {
	var times, costs []plot.Point
	seconds := func(run *store.Run) float64 {
		if score.Solved(run) {
			return max(run.Seconds(), 1e-4)
		}
		return math.Inf(1)
	}
	for _, task := range g.grid.Tasks {
		first, second := g.grid.Typical(pair[0], task), g.grid.Typical(pair[1], task)
		if first == nil || second == nil || !score.Solved(first) && !score.Solved(second) {
			continue
		}
		times = append(times, plot.Point{X: seconds(second), Y: seconds(first)})
		firstPlan, _ := first.Best()
		if secondPlan, _ := second.Best(); firstPlan.Cost > 0 && secondPlan.Cost > 0 {
			costs = append(costs, plot.Point{X: secondPlan.Cost, Y: firstPlan.Cost})
		}
	}
	add := func(kind, quantity, better string, points []plot.Point) {
		if len(points) > 0 {
			svg, err := plot.Scatter(pair[1], pair[0], quantity, points)
			name := kind + "-" + store.FileName(pair[0]+"\n"+pair[1])
			figures = append(figures, g.hang(name, "Below the diagonal, "+pair[0]+" is "+better+".", svg, err))
		}
	}
	add("time", "time (s)", "faster", times)
	add("cost", "plan cost", "cheaper", costs)
	return figures
}

// effort returns nil if no run on the task reports horizons.
func (g *gallery) effort(task suite.Task) *figure {
	var rows []plot.Row
	for _, config := range g.grid.Configs {
		run := g.grid.Typical(config, task)
		if run == nil || len(run.Horizons) == 0 {
			continue
		}
		row := plot.Row{Name: config}
		for _, effort := range run.Horizons {
			row.Bars = append(row.Bars, plot.Bar{Horizon: effort.Horizon, Seconds: effort.Seconds, Outcome: outcome(effort.Outcome)})
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		return nil
	}
	svg, tallest, err := plot.Effort(rows)
	return g.hang("effort/"+store.FileName(task.Name()), "Time spent on each horizon. The tallest bar is "+significant(tallest)+" s.", svg, err)
}

func outcome(word string) plot.Outcome {
	switch word {
	case "satisfiable":
		return plot.PlanFound
	case "unsatisfiable":
		return plot.Refuted
	}
	return plot.Undecided
}
