// Package timeline draws the parallel steps of a plan as SVG.
//
// Time runs down the page and the actions of a step stand side by side, so the
// picture of a long plan scrolls like a text and stays legible.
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
	fontSize   = 12
	titleSize  = 15
	charAspect = 0.6 // of a monospace font
)

// A box is an action at its place.
type box struct {
	action           string
	left, top, width int
}

// A band is a step at its place.
type band struct {
	top, height int
	boxes       []box
}

// SVG draws steps of actions such as "(move a b)". Actions of one name share a colour.
func SVG(title string, steps [][]string) []byte {
	bands, right, bottom := layOut(steps)
	width, height := max(right, margin+textWidth(title, titleSize))+margin, bottom+margin
	var out bytes.Buffer
	line := func(format string, args ...any) { fmt.Fprintf(&out, format+"\n", args...) }
	line(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="monospace" font-size="%d" fill="#1f2328">`,
		width, height, fontSize)
	line(`<title>%s</title>`, escape(title))
	line(`<rect width="100%%" height="100%%" fill="#fff"/>`)
	line(`<text x="%d" y="%d" font-size="%d" font-weight="bold">%s</text>`, margin, margin+titleSize, titleSize, escape(title))
	colours := palette{}
	for i, band := range bands {
		middle := band.top + padding + boxHeight/2
		line(`<g id="step-%d">`, i+1)
		if i%2 == 0 {
			line(`<rect y="%d" width="100%%" height="%d" fill="#f3f5f7"/>`, band.top, band.height)
		}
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

func layOut(steps [][]string) (bands []band, right, bottom int) {
	bottom = top
	for _, step := range steps {
		b := band{top: bottom}
		x, y := firstLeft, bottom+padding
		for _, action := range step {
			width := textWidth(action, fontSize) + 2*padding
			if x > firstLeft && x+width > wrapAt {
				x, y = firstLeft, y+boxHeight+padding
			}
			b.boxes = append(b.boxes, box{action, x, y, width})
			right = max(right, x+width)
			x += width + padding
		}
		bottom = y + boxHeight + padding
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
