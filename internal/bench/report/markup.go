package report

import (
	"fmt"
	"html"
	"strings"
)

// A document collects HTML. It stands in for html/template, which keeps the
// linker from dropping unused methods anywhere in the program: that alone would
// add 1.3 MB to the memory of every run of the planner.
type document struct{ strings.Builder }

// markup is HTML. Constants convert to it silently and strings do not, so
// users' text cannot become markup by mistake.
type markup string

// addf adds a line, with each argument escaped unless it is markup.
func (d *document) addf(format markup, arguments ...any) {
	escaped := make([]any, len(arguments))
	for i, argument := range arguments {
		if escaped[i] = argument; !isMarkup(argument) {
			escaped[i] = html.EscapeString(fmt.Sprint(argument))
		}
	}
	fmt.Fprintf(d, string(format)+"\n", escaped...)
}

func isMarkup(value any) bool {
	_, ok := value.(markup)
	return ok
}

func (d *document) paragraphs(texts []string) {
	for _, text := range texts {
		d.addf(`<p>%s</p>`, text)
	}
}

func (d *document) note(text string) { d.addf(`<p class="note">%s</p>`, text) }

func (d *document) table(t *table) {
	d.addf(`<div class="scroll"><table class="%s"><thead><tr>`, only(t.Totals, "totals"))
	for i, title := range t.Header {
		d.addf(`<th class="%s">%s</th>`, only(t.isNumeric(i), "number"), title)
	}
	d.addf(`</tr></thead><tbody>`)
	for _, row := range t.Rows {
		d.addf(`<tr>`)
		for _, c := range row {
			d.addf(`<td class="%s">%s</td>`, only(c.Number, "number")+only(c.Best, " best")+only(c.Quiet && !c.Best, " quiet"), c.Text)
		}
		d.addf(`</tr>`)
	}
	d.addf(`</tbody></table></div>`)
}

// figure adds nothing for nil.
func (d *document) figure(f *figure) {
	if f != nil {
		d.addf(`<figure><div role="img" aria-label="%s">%s</div>`, f.caption, f.svg)
		d.addf(`<figcaption>%s <a href="%s">SVG</a></figcaption></figure>`, f.caption, f.file)
	}
}
