package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/strata-planner/strata/internal/input/source"
)

// A table can be shown in a terminal and in HTML.
type table struct {
	Header []string
	Rows   [][]cell
	// Totals says that the last row sums up the others.
	Totals bool
}

type cell struct {
	Text string
	// Number aligns the cell to the right; Best marks it; Quiet plays it down.
	Number, Best, Quiet bool
	// value ranks the cell within its row or column.
	value float64
}

func text(s string) cell { return cell{Text: s} }

func number(value float64, formatted string) cell {
	return cell{Text: formatted, Number: true, Quiet: value == 0, value: value}
}

// count shows a number of tasks, which is fractional as a mean over seeds.
func count(value float64) cell {
	value = math.Round(value*100) / 100
	return number(value, strconv.FormatFloat(value, 'f', -1, 64))
}

func missing() cell { return cell{Text: "–", Number: true, Quiet: true, value: math.Inf(-1)} }

// significant writes three significant digits, and never an exponent.
func significant(value float64) string {
	if value <= 0 {
		return "0"
	}
	return strconv.FormatFloat(value, 'f', max(0, 2-int(math.Floor(math.Log10(value*1.0005)))), 64)
}

func (t *table) add(cells ...cell) { t.Rows = append(t.Rows, cells) }

// isNumeric reports whether a column holds numbers.
func (t *table) isNumeric(column int) bool { return len(t.Rows) > 0 && t.Rows[0][column].Number }

// markBest marks the cells of highest value, unless all are equal.
func markBest(cells []cell) []cell {
	if best := slices.MaxFunc(cells, compareValues); compareValues(best, slices.MinFunc(cells, compareValues)) != 0 {
		for i := range cells {
			cells[i].Best = cells[i].value == best.value
		}
	}
	return cells
}

func compareValues(a, b cell) int { return cmp.Compare(a.value, b.value) }

func (t *table) markBestInColumn(column int) {
	var cells []cell
	for _, row := range t.Rows {
		cells = append(cells, row[column])
	}
	for i, marked := range markBest(cells) {
		t.Rows[i][column] = marked
	}
}

func (t *table) print(w io.Writer) {
	lines := [][]string{slices.Clone(t.Header)}
	for _, row := range t.Rows {
		var line []string
		for _, cell := range row {
			line = append(line, cell.Text)
		}
		lines = append(lines, line)
	}
	for column := range t.Header {
		width := 0
		for _, line := range lines {
			width = max(width, utf8.RuneCountInString(line[column]))
		}
		if !t.isNumeric(column) {
			width = -width
		}
		for _, line := range lines {
			line[column] = fmt.Sprintf("%*s", width, source.Printable(line[column]))
		}
	}
	for _, line := range lines {
		_, _ = fmt.Fprintln(w, strings.TrimRight(strings.Join(line, "  "), " "))
	}
	_, _ = fmt.Fprintln(w)
}
