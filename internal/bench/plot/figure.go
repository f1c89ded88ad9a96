// Package plot draws a benchmark's figures as SVG.
//
// It builds on chartdraw, which does next to nothing at start-up. That matters,
// since the planner is in the same binary.
package plot

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"unicode/utf8"

	"github.com/go-analyze/charts/chartdraw"
	"github.com/go-analyze/charts/chartdraw/drawing"
)

var (
	ink   = drawing.Color{R: 0x22, G: 0x26, B: 0x2b, A: 0xff}
	grey  = drawing.Color{R: 0x8a, G: 0x91, B: 0x99, A: 0xff}
	faint = drawing.Color{R: 0xe4, G: 0xe7, B: 0xeb, A: 0xff}

	// Okabe and Ito's colours, which colour-blind readers can tell apart.
	blue      = drawing.Color{R: 0x00, G: 0x72, B: 0xb2, A: 0xff}
	vermilion = drawing.Color{R: 0xd5, G: 0x5e, B: 0x00, A: 0xff}
	green     = drawing.Color{R: 0x00, G: 0x9e, B: 0x73, A: 0xff}
	purple    = drawing.Color{R: 0xcc, G: 0x79, B: 0xa7, A: 0xff}
	orange    = drawing.Color{R: 0xe6, G: 0x9f, B: 0x00, A: 0xff}
	sky       = drawing.Color{R: 0x56, G: 0xb4, B: 0xe9, A: 0xff}
)

const (
	fontPixels = 13
	lineHeight = 20
)

// An axis spans its ticks. On a logarithmic one, positions are exponents.
type axis struct {
	name  string
	ticks []chartdraw.Tick
}

// linearAxis covers the whole numbers from 0 to most.
func linearAxis(name string, most float64) axis {
	const mostIntervals = 8
	step := 1.0
	for i := 0; most/step > mostIntervals; i++ {
		step *= []float64{2, 2.5, 2}[i%3]
	}
	a := axis{name: name}
	for i := range max(1, int(math.Ceil(most/step))) + 1 {
		a.tick(float64(i)*step, strconv.FormatFloat(float64(i)*step, 'f', -1, 64))
	}
	return a
}

// logAxis starts at the power of ten below least, and ends at most.
func logAxis(name string, least, most float64) axis {
	const crowded = 0.08 // of the axis's length
	a, end := axis{name: name}, math.Log10(most)
	start := min(math.Floor(math.Log10(least)), math.Ceil(end)-1)
	for exponent := start; exponent == start || end-exponent > crowded*(end-start); exponent++ {
		a.tick(exponent, strconv.FormatFloat(math.Pow(10, exponent), 'f', max(0, -int(exponent)), 64))
	}
	a.tick(end, strconv.FormatFloat(most, 'f', -1, 64))
	return a
}

func (a *axis) tick(position float64, label string) {
	a.ticks = append(a.ticks, chartdraw.Tick{Value: position, Label: label})
}

func (a *axis) start() float64 { return a.ticks[0].Value }

func (a *axis) end() float64 { return a.ticks[len(a.ticks)-1].Value }

// A figure is a pair of axes with series on them, and a legend to their right.
type figure struct {
	// width and height are those of the area between the axes, give or take.
	width, height int
	x, y          axis
	series        []chartdraw.Series
	legend        []entry
}

type entry struct {
	label string
	style chartdraw.Style
}

func (f *figure) add(style chartdraw.Style, xs, ys []float64) {
	f.series = append(f.series, chartdraw.ContinuousSeries{Style: style, XValues: xs, YValues: ys})
}

func textStyle() chartdraw.Style {
	return chartdraw.Style{FontStyle: chartdraw.FontStyle{Font: chartdraw.GetDefaultFont(), FontSize: fontPixels, FontColor: ink}}
}

// pointsPerInch as the resolution makes a point a pixel.
const pointsPerInch = 72

func textWidth(text string) int {
	renderer := chartdraw.SVG(1, 1)
	renderer.SetDPI(pointsPerInch)
	return chartdraw.Draw.MeasureText(renderer, text, textStyle()).Width()
}

// textRoom is the width to keep free for a text. The reader's browser picks the
// font, which may be wider than the one that the library measures with, or monospaced.
func textRoom(text string) int {
	const (
		widestFont     = 1.25 // times the measured width
		monospacedRune = 0.62 * fontPixels
	)
	return int(math.Ceil(max(widestFont*float64(textWidth(text)), monospacedRune*float64(utf8.RuneCountInString(text)))))
}

// shorten keeps both ends of a long name, since names tend to differ there.
func shorten(name string) string {
	const half = 17
	if runes := []rune(name); len(runes) > 2*half+1 {
		return string(runes[:half]) + "…" + string(runes[len(runes)-half:])
	}
	return name
}

func (f *figure) svg() ([]byte, error) {
	padding := chartdraw.Box{Top: 12, Left: 12, Right: 12, Bottom: 12, IsSet: true}
	if f.y.name != "" {
		padding.Left += lineHeight
	}
	for _, entry := range f.legend {
		padding.Right = max(padding.Right, 64+textRoom(entry.label))
	}
	labels := 0
	for _, tick := range f.y.ticks {
		labels = max(labels, textWidth(tick.Label))
	}
	line, grid := textStyle(), chartdraw.Style{StrokeColor: faint, StrokeWidth: 1}
	line.StrokeColor, line.StrokeWidth = grey, 1
	chart := chartdraw.Chart{
		Width:      f.width + labels + padding.Left + padding.Right + lineHeight,
		Height:     max(f.height, lineHeight*len(f.legend)) + padding.Top + padding.Bottom + 5*lineHeight/2,
		DPI:        pointsPerInch,
		Background: chartdraw.Style{Padding: padding},
		XAxis: chartdraw.XAxis{
			Name: f.x.name, NameStyle: textStyle(), Ticks: f.x.ticks, Style: line, GridMajorStyle: grid, GridMinorStyle: grid,
		},
		YAxis: chartdraw.YAxis{
			AxisType: chartdraw.YAxisSecondary, // on the left
			Ticks:    f.y.ticks, Style: line, GridMajorStyle: grid, GridMinorStyle: grid, Zero: chartdraw.GridLine{Style: chartdraw.Hidden()},
		},
		YAxisSecondary: chartdraw.HideYAxis(),
		Series:         f.series,
		Elements:       []chartdraw.Renderable{f.drawLegend, f.drawYName},
	}
	var out bytes.Buffer
	if err := chart.Render(chartdraw.SVG, &out); err != nil {
		return nil, fmt.Errorf("drawing a plot: %w", err)
	}
	// Few readers have the font that the library measures with. These are as wide.
	svg := bytes.ReplaceAll(out.Bytes(), []byte(`;font-family:'Roboto Medium',sans-serif"`), []byte(`"`))
	root := fmt.Sprintf(`<svg width="%d" height="%d" font-family="Helvetica, Arial, sans-serif" `, chart.Width, chart.Height)
	return bytes.Replace(svg, []byte("<svg "), []byte(root), 1), nil
}

func (f *figure) drawLegend(r chartdraw.Renderer, area chartdraw.Box, _ chartdraw.Style) {
	for i, entry := range f.legend {
		x, y := area.Right+20, area.Top+lineHeight*i+fontPixels/2
		entry.style.WriteDrawingOptionsToRenderer(r)
		r.MoveTo(x, y)
		r.LineTo(x+24, y)
		r.Stroke()
		chartdraw.Draw.Text(r, entry.label, x+31, y+fontPixels/3, textStyle())
	}
}

// drawYName stands in for the library's, which reads downwards and leaves no room on the left.
func (f *figure) drawYName(r chartdraw.Renderer, area chartdraw.Box, _ chartdraw.Style) {
	style := textStyle()
	style.TextRotationDegrees = 270
	chartdraw.Draw.Text(r, f.y.name, lineHeight, area.Top+(area.Height()+textWidth(f.y.name))/2, style)
}
