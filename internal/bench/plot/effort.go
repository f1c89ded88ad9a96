package plot

import (
	"math"
	"strconv"

	"github.com/go-analyze/charts/chartdraw"
	"github.com/go-analyze/charts/chartdraw/drawing"
)

// An Outcome is what became of a horizon.
type Outcome int

// The outcomes, each drawn over the one before.
const (
	Undecided Outcome = iota
	Refuted
	PlanFound
)

func (o Outcome) String() string { return [...]string{"undecided", "refuted", "plan found"}[o] }

func (o Outcome) colour() drawing.Color { return [...]drawing.Color{grey, vermilion, blue}[o] }

// A Bar is the effort that went into one horizon.
type Bar struct {
	Horizon int
	Seconds float64
	Outcome Outcome
}

// A Row is the effort of one run.
type Row struct {
	Name string
	Bars []Bar
}

// Effort plots the time for each horizon, one run above the other on a common
// scale. It also returns the time that the tallest bar stands for.
func Effort(rows []Row) (svg []byte, tallest float64, err error) {
	const rowPixels, longestLinear = 38, 150
	longest := 1
	for _, row := range rows {
		for _, bar := range row.Bars {
			longest, tallest = max(longest, bar.Horizon), max(tallest, bar.Seconds)
		}
	}
	f := figure{width: 620, height: rowPixels * len(rows), x: linearAxis("Horizon", float64(longest+1))}
	series := bars{rows: rows, tallest: tallest, position: func(horizon float64) float64 { return horizon }}
	if longest > longestLinear {
		series.position = func(horizon float64) float64 { return math.Log10(horizon + 1) }
		f.x.ticks = nil
		f.x.tick(0, "0")
		for horizon := 1; f.x.end() <= series.position(float64(longest)); horizon *= 10 {
			f.x.tick(series.position(float64(horizon)), strconv.Itoa(horizon))
		}
	}
	const margin = 0.025 // keeps the bars of horizon 0 off the axis
	f.x.ticks = append([]chartdraw.Tick{{Value: -margin * f.x.end()}}, f.x.ticks...)
	for i := range rows {
		f.y.tick(float64(i), shorten(rows[len(rows)-1-i].Name))
	}
	f.y.tick(float64(len(rows)), "")
	f.series = []chartdraw.Series{series}
	for _, outcome := range []Outcome{PlanFound, Refuted, Undecided} {
		f.legend = append(f.legend, entry{outcome.String(), chartdraw.Style{StrokeColor: outcome.colour(), StrokeWidth: 9}})
	}
	svg, err = f.svg()
	return svg, tallest, err
}

// bars is a series of bars that stand on the lines of their rows.
type bars struct {
	chartdraw.ContinuousSeries
	rows     []Row
	tallest  float64
	position func(horizon float64) float64
}

func (b bars) Render(r chartdraw.Renderer, area chartdraw.Box, xs, ys chartdraw.Range, _ chartdraw.Style) {
	const leastPixels, widestPixels, fullHeight = 2, 14, 0.88
	for outcome := Undecided; outcome <= PlanFound; outcome++ {
		chartdraw.Style{FillColor: outcome.colour()}.WriteDrawingOptionsToRenderer(r)
		for i, row := range b.rows {
			base := area.Bottom - ys.Translate(float64(len(b.rows)-1-i))
			for _, bar := range row.Bars {
				if bar.Outcome != outcome {
					continue
				}
				centre := xs.Translate(b.position(float64(bar.Horizon)))
				width := min(max(xs.Translate(b.position(float64(bar.Horizon)+0.75))-centre, leastPixels), widestPixels)
				height := max(ys.Translate(fullHeight*bar.Seconds/max(b.tallest, 1e-9)), leastPixels)
				left := area.Left + centre - width/2
				r.MoveTo(left, base)
				r.LineTo(left, base-height)
				r.LineTo(left+width, base-height)
				r.LineTo(left+width, base)
				r.Close()
			}
		}
		r.Fill()
	}
}
