package plot

import (
	"cmp"
	"math"
	"slices"

	"github.com/go-analyze/charts/chartdraw"
	"github.com/go-analyze/charts/chartdraw/drawing"
)

// A Curve is the tasks that a configuration solved.
type Curve struct {
	Name  string
	Steps []Step
}

// A Step is a solved run. Tasks is its weight: one over the number of seeds.
type Step struct{ Seconds, Tasks float64 }

// Cactus plots how many tasks each configuration solves within each time.
func Cactus(curves []Curve, limit float64) ([]byte, error) {
	return cumulative("Tasks solved", curves, limit)
}

// Quality is [Cactus] for steps that each add to the quality score.
func Quality(curves []Curve, limit float64) ([]byte, error) {
	return cumulative("Quality", curves, limit)
}

// instant is the shortest time that a plot shows.
const instant = 1e-4

// lineStyle gives a configuration the same look in every plot.
func lineStyle(index int) chartdraw.Style {
	colours := []drawing.Color{blue, vermilion, green, purple, orange, sky, ink}
	dashes := [][]float64{nil, {7, 3}, {2, 3}}
	return chartdraw.Style{StrokeWidth: 2, StrokeColor: colours[index%len(colours)], StrokeDashArray: dashes[index/len(colours)%len(dashes)]}
}

func cumulative(quantity string, curves []Curve, limit float64) ([]byte, error) {
	fastest, slowest, most := limit, instant, 0.0
	totals := make([]float64, len(curves))
	for i, curve := range curves {
		for _, step := range curve.Steps {
			fastest, slowest = min(fastest, max(step.Seconds, instant)), max(slowest, step.Seconds)
			totals[i] += step.Tasks
		}
		most = max(most, totals[i])
	}
	f := figure{
		width: 620, height: 360,
		x: logAxis("Wall-clock time (s)", fastest, min(limit, math.Pow(10, math.Ceil(math.Log10(slowest*2))))),
		y: linearAxis(quantity, math.Round(most*1000)/1000),
	}
	if most == 0 {
		f.x = logAxis(f.x.name, limit, limit)
	}
	order := make([]int, len(curves))
	var entries []entry
	for i, curve := range curves {
		xs, ys, solved := []float64{f.x.start()}, []float64{0}, 0.0
		for _, step := range slices.SortedFunc(slices.Values(curve.Steps), func(a, b Step) int { return cmp.Compare(a.Seconds, b.Seconds) }) {
			x := math.Log10(max(step.Seconds, instant))
			xs, ys = append(xs, x, x), append(ys, solved, solved+step.Tasks)
			solved += step.Tasks
		}
		style := lineStyle(i)
		f.add(style, append(xs, f.x.end()), append(ys, solved))
		order[i], entries = i, append(entries, entry{shorten(curve.Name), style})
	}
	// The legend is in the order in which the curves end.
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(totals[b], totals[a]) })
	for _, i := range order {
		f.legend = append(f.legend, entries[i])
	}
	return f.svg()
}

// A Point holds two configurations' values on one task. Infinity means unsolved.
type Point struct{ X, Y float64 }

// Scatter plots two configurations' positive values against each other.
// Unsolved tasks lie in a margin past the largest value.
func Scatter(xName, yName, quantity string, points []Point) ([]byte, error) {
	least, most := math.Inf(1), 0.0
	for _, point := range points {
		for _, value := range []float64{point.X, point.Y} {
			if !math.IsInf(value, 1) {
				least, most = min(least, value), max(most, value)
			}
		}
	}
	if most == 0 {
		least, most = 1, 1
	}
	scale := logAxis("", least, math.Pow(10, math.Ceil(math.Log10(most))))
	edge := scale.end()
	if slices.ContainsFunc(points, func(p Point) bool { return math.IsInf(p.X+p.Y, 1) }) {
		scale.tick(edge+0.2*(edge-scale.start()), "unsolved")
	}
	f := figure{width: 330, x: scale, y: scale}
	f.x.name, f.y.name = shorten(xName)+": "+quantity, shorten(yName)+": "+quantity
	for _, name := range []string{f.x.name, f.y.name} {
		// A name is centred by its measured width, so a wider font overshoots at one end.
		f.width = max(f.width, 2*textRoom(name)-textWidth(name))
	}
	f.height = f.width
	diagonal := []float64{scale.start(), scale.end()}
	f.add(chartdraw.Style{StrokeColor: grey, StrokeWidth: 1, StrokeDashArray: []float64{4, 3}}, diagonal, diagonal)
	for unsolved, colour := range []drawing.Color{blue, vermilion} {
		var xs, ys []float64
		for _, point := range points {
			if math.IsInf(point.X+point.Y, 1) == (unsolved == 1) {
				xs, ys = append(xs, min(math.Log10(point.X), scale.end())), append(ys, min(math.Log10(point.Y), scale.end()))
			}
		}
		f.add(chartdraw.Style{StrokeWidth: chartdraw.Disabled, DotWidth: 3, DotColor: colour.WithAlpha(140)}, xs, ys)
	}
	return f.svg()
}
