// Package timeline draws a plan and the dependencies among its actions as SVG.
//
// Time runs down the page, and each action stands in the first step after all that it
// depends on. So the picture of a long plan scrolls like a text and stays legible.
package timeline

import (
	"bytes"
	"fmt"
	"html"
	"strings"
	"unicode"
)

// Lengths are in pixels.
const (
	margin     = 16
	top        = 48 // below the title
	axis       = 68 // right of the numbers of the steps
	firstLeft  = axis + 18
	wrapAt     = 960
	boxHeight  = 22
	padding    = 6
	gap        = 10 // above and below a step, for the lines
	fontSize   = 12
	titleSize  = 15
	charAspect = 0.6 // of a monospace font
)

// A box is an action at its place.
type box struct {
	position         int
	action           string
	left, top, width int
}

// A band is a step at its place.
type band struct {
	top, height int
	boxes       []box
}

// SVG draws actions such as "(move a b)", and a line for each pair of positions, which come
// in the order of their second. Actions of one name share a colour.
func SVG(title string, plan []string, before [][2]int) []byte {
	bands, right, bottom := layOut(plan, before)
	width, height := max(right, margin+textWidth(title, titleSize))+margin, bottom+margin
	var out bytes.Buffer
	line := func(format string, args ...any) { fmt.Fprintf(&out, format+"\n", args...) }
	line(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="monospace" font-size="%d" fill="#1f2328">`,
		width, height, fontSize)
	line(`<title>%s</title>`, escape(title))
	line(`<rect width="100%%" height="100%%" fill="#fff"/>`)
	line(`<text x="%d" y="%d" font-size="%d" font-weight="bold">%s</text>`, margin, margin+titleSize, titleSize, escape(title))
	boxes := make([]box, len(plan))
	for i, band := range bands {
		if i%2 == 0 {
			line(`<rect y="%d" width="100%%" height="%d" fill="#f3f5f7"/>`, band.top, band.height)
		}
		for _, b := range band.boxes {
			boxes[b.position] = b
		}
	}
	for _, pair := range before {
		from, to := boxes[pair[0]], boxes[pair[1]]
		x, y := from.left+from.width/2, from.top+boxHeight
		line(`<path class="before" d="M%d %dC%[1]d %[3]d %[4]d %[5]d %[4]d %[6]d" fill="none" stroke="#57606a"/>`, x, y, y+gap, to.left+to.width/2, to.top-gap, to.top)
	}
	colours := palette{}
	for i, band := range bands {
		middle := band.top + gap + boxHeight/2
		line(`<g id="step-%d">`, i+1)
		line(`<path d="M%d %dv%d" stroke="#8c959f" stroke-width="2"/>`, axis, band.top, band.height)
		line(`<circle cx="%d" cy="%d" r="4"/>`, axis, middle)
		line(`<text x="%d" y="%d" text-anchor="end">%d</text>`, axis-2*padding, middle+fontSize/3, i+1)
		for _, b := range band.boxes {
			line(`<rect x="%d" y="%d" width="%d" height="%d" rx="4" fill="%s"/>`, b.left, b.top, b.width, boxHeight, colours.of(b.action))
			// textLength keeps the text in its box whatever font the viewer has.
			line(`<text x="%d" y="%d" textLength="%d" lengthAdjust="spacingAndGlyphs">%s</text>`,
				b.left+padding, b.top+boxHeight/2+fontSize/3, b.width-2*padding, escape(b.action))
		}
		line(`</g>`)
	}
	line(`</svg>`)
	return out.Bytes()
}

func layOut(plan []string, before [][2]int) (bands []band, right, bottom int) {
	ranks := make([]int, len(plan))
	for _, pair := range before {
		ranks[pair[1]] = max(ranks[pair[1]], ranks[pair[0]]+1)
	}
	var steps [][]int
	for position, rank := range ranks {
		if rank == len(steps) {
			steps = append(steps, nil)
		}
		steps[rank] = append(steps[rank], position)
	}
	bottom = top
	for _, step := range steps {
		b := band{top: bottom}
		x, y := firstLeft, bottom+gap
		for _, position := range step {
			action := plan[position]
			width := textWidth(action, fontSize) + 2*padding
			if x > firstLeft && x+width > wrapAt {
				x, y = firstLeft, y+boxHeight+padding
			}
			b.boxes = append(b.boxes, box{position, action, x, y, width})
			right = max(right, x+width)
			x += width + padding
		}
		bottom = y + boxHeight + gap
		b.height = bottom - b.top
		bands = append(bands, b)
	}
	return bands, right, bottom
}

func textWidth(text string, size int) int {
	const firstWide = '\u2e80' // East Asian characters take two columns
	columns := 0
	for _, r := range text {
		if columns++; r >= firstWide {
			columns++
		}
	}
	return int(float64(columns*size) * charAspect)
}

// escape also replaces the characters that XML cannot hold in any form.
func escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if r < ' ' || r == 0xfffe || r == 0xffff {
			return unicode.ReplacementChar
		}
		return r
	}, text))
}

// A palette gives out colours in the order in which names first appear.
type palette map[string]string

var fills = [...]string{"#b9d9f5", "#fcd7a1", "#b7e4c7", "#f5c2d9", "#d6c9f2", "#f3eda0", "#aee5e6", "#f7bfb0", "#d5dfaa", "#d4d8dd"}

func (p palette) of(action string) string {
	name, _, _ := strings.Cut(strings.Trim(action, "()"), " ")
	if p[name] == "" {
		p[name] = fills[len(p)%len(fills)]
	}
	return p[name]
}
