package source

import (
	"bytes"
	"fmt"
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// A Diagnostic is an error or a warning about a place in a file. It prints as
//
//	problem.pddl:14:9: unknown predicate "stokced"
//	   14 |        (stokced shelf-a)
//	      |         ^^^^^^^ did you mean "stocked"?
type Diagnostic struct {
	File string
	// Line and Column count from 1, the column in characters. Zero means unknown.
	Line, Column int
	// Width is the number of characters to underline.
	Width int
	// Text is the source line; [At] cuts a long one. Without it only the first line prints.
	Text    string
	Message string
	// Hint follows the underline; see [DidYouMean].
	Hint    string
	Warning bool

	skipped int // the characters of the line that stand before Text
}

const (
	// reach is the number of characters that an excerpt shows on each side.
	reach = 70
	// maxMessage keeps a huge name, which a message may quote, off the terminal.
	maxMessage = 2000
)

// At returns a diagnostic about the bytes from start to end of a decoded text.
func At(file string, text []byte, start, end int, message string) *Diagnostic {
	start = min(start, len(text))
	lineStart := bytes.LastIndexByte(text[:start], '\n') + 1
	// A generated file may be one huge line, so keep only what an excerpt needs.
	const window = utf8.UTFMax * (reach + 2)
	head := text[max(lineStart, start-window):start]
	tail, _, _ := bytes.Cut(text[start:min(start+window, len(text))], []byte("\n"))
	column := utf8.RuneCount(text[lineStart:start]) + 1
	return &Diagnostic{
		File:    file,
		Line:    bytes.Count(text[:lineStart], []byte("\n")) + 1,
		Column:  column,
		Width:   utf8.RuneCount(tail[:max(0, min(end-start, len(tail)))]),
		Text:    string(head) + string(tail),
		Message: message,
		skipped: column - 1 - utf8.RuneCount(head),
	}
}

func (d *Diagnostic) Error() string {
	var out strings.Builder
	out.WriteString(d.File)
	if d.Line > 0 {
		fmt.Fprintf(&out, ":%d", d.Line)
		if d.Column > 0 {
			fmt.Fprintf(&out, ":%d", d.Column)
		}
	}
	out.WriteString(": ")
	if d.Warning {
		out.WriteString("warning: ")
	}
	out.WriteString(Printable(abridge(d.Message)))
	if strings.TrimSpace(d.Text) == "" || d.Column < 1 {
		if d.Hint != "" {
			out.WriteString("; " + Printable(d.Hint))
		}
		return out.String()
	}
	excerpt, underline := d.excerpt()
	gutter := fmt.Sprintf("%5d", d.Line)
	fmt.Fprintf(&out, "\n%s | %s\n%*s | %s", gutter, excerpt, len(gutter), "", underline)
	if d.Hint != "" {
		out.WriteString(" " + Printable(d.Hint))
	}
	return out.String()
}

func abridge(message string) string {
	if len(message) <= maxMessage {
		return message
	}
	return strings.ToValidUTF8(message[:maxMessage/2]+" ... "+message[len(message)-maxMessage/2:], "")
}

// excerpt cuts a long line down to the part around the column.
func (d *Diagnostic) excerpt() (text, underline string) {
	line := []rune(d.Text)
	at := min(d.Column-1-d.skipped, len(line))
	from, to := max(0, at-reach), min(len(line), at+reach)
	head, tail := Printable(string(line[from:at])), Printable(string(line[at:to]))
	if from > 0 {
		head = "..." + head
	}
	if to < len(line) {
		tail += "..."
	}
	return head + tail, strings.Repeat(" ", utf8.RuneCountInString(head)) + strings.Repeat("^", max(1, min(d.Width, to-at)))
}

// Printable replaces control characters one for one, so that a file's text
// cannot steer the terminal.
func Printable(text string) string {
	return strings.Map(func(char rune) rune {
		switch {
		case char == '\t':
			return ' '
		case unicode.IsControl(char):
			return utf8.RuneError
		}
		return char
	}, text)
}

// DidYouMean returns a hint that names the candidate nearest to word, or "" if
// none is near. The order of the candidates does not matter.
func DidYouMean(word string, candidates iter.Seq[string]) string {
	const longestWord = 200 // the distance takes quadratic time
	if len(word) > longestWord {
		return ""
	}
	best, least := "", min(3, (len(word)+2)/3)
	for candidate := range candidates {
		if candidate == word || max(len(candidate)-len(word), len(word)-len(candidate)) > least {
			continue
		}
		distance := levenshtein.ComputeDistance(word, candidate)
		if distance < least || distance == least && (best == "" || candidate < best) {
			best, least = candidate, distance
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("did you mean %q?", best)
}
