package plot

import (
	"math"
	"strconv"

	"github.com/go-analyze/charts/chartdraw"
)

// A History is the plans of one run, each later and cheaper than the one before.
type History struct {
	Name  string
	Plans []Plan
}

// A Plan is when a plan was found, and what it costs.
type Plan struct{ Seconds, Cost float64 }

// Costs plots the cost of each run's best plan against time. A history without
// plans is left out, and still takes its colour; at least one must have a plan.
func Costs(histories []History, limit float64) ([]byte, error) {
	earliest, least, most := limit, math.Inf(1), 0.0
	for _, history := range histories {
		for _, plan := range history.Plans {
			earliest, least, most = min(earliest, max(plan.Seconds, instant)), min(least, plan.Cost), max(most, plan.Cost)
		}
	}
	f := figure{width: 520, height: 240, x: logAxis("Wall-clock time (s)", earliest, limit), y: rangeAxis("Plan cost", least, most)}
	for i, history := range histories {
		if len(history.Plans) == 0 {
			continue
		}
		var xs, ys []float64
		for _, plan := range history.Plans {
			x := min(math.Log10(max(plan.Seconds, instant)), f.x.end())
			if len(ys) > 0 {
				xs, ys = append(xs, x), append(ys, ys[len(ys)-1])
			}
			xs, ys = append(xs, x), append(ys, plan.Cost)
		}
		style := lineStyle(i)
		f.add(style, append(xs, f.x.end()), append(ys, ys[len(ys)-1]))
		f.add(chartdraw.Style{StrokeWidth: chartdraw.Disabled, DotWidth: 3, DotColor: style.StrokeColor}, xs[:1], ys[:1])
		f.legend = append(f.legend, entry{shorten(history.Name), style})
	}
	return f.svg()
}

// rangeAxis covers the whole numbers from least to most, and need not start at 0.
func rangeAxis(name string, least, most float64) axis {
	step := linearAxis("", most-least).ticks[1].Value
	a := axis{name: name}
	start := max(math.Ceil(least/step)-1, 0) * step // below least, so that no line hides in the axis
	for i := range max(1, int(math.Ceil((most-start)/step))) + 1 {
		a.tick(start+float64(i)*step, strconv.FormatFloat(start+float64(i)*step, 'f', -1, 64))
	}
	return a
}
