package syntax

// The scanner turns text into nested lists of interned, lower-case words.

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/strata-planner/strata/internal/input/source"
)

// A node is a word or a bracketed list.
type node struct {
	start, end  int32 // offsets in the file; a list's cover its opening bracket
	word        int32 // index into parser.words, or noWord for a list
	first, size int32 // a list's items in file.nodes
}

const noWord = 0

func (n node) isList() bool { return n.word == noWord }

// A word records what a name means in each name space: an index plus one, or 0.
type word struct {
	text                                   string
	object, typ, predicate, function, slot int32
	namesAction, testsType                 bool
	used                                   bool // as an object or a type, outside its declaration
}

type file struct {
	*File // apart from the nodes, as a [Place] outlives them
	nodes []node
	top   []node
}

func (p *parser) items(n node) []node { return p.file.nodes[n.first : n.first+n.size] }

// text returns the word, or "" for a list.
func (p *parser) text(n node) string { return p.words[n.word].text }

// head returns the word that opens a list, or "".
func (p *parser) head(n node) string {
	if n.size == 0 {
		return ""
	}
	return p.text(p.file.nodes[n.first])
}

func (p *parser) intern(text []byte) int32 {
	if index, ok := p.wordIndex[string(text)]; ok {
		return index
	}
	spelling := string(text)
	lower := strings.ToLower(spelling)
	index, ok := p.wordIndex[lower]
	if !ok {
		index = int32(len(p.words))
		p.words = append(p.words, word{text: lower})
		p.wordIndex[lower] = index
	}
	p.wordIndex[spelling] = index
	return index
}

func endsWord(b byte) bool {
	return b <= '?' && (b <= ' ' || b == '(' || b == ')' || b == ';' || b == '?' || b == ',')
}

// wordEnd returns where the word that has got to an offset ends. A comma separates words, but
// in a number it stays, so that "1,5" is never read as two.
func (s *scanner) wordEnd(at int32) int32 {
	text := s.file.Text
	for ; int(at) < len(text); at++ {
		if !endsWord(text[at]) {
			continue
		}
		if text[at] != ',' || int(at)+1 == len(text) || endsWord(text[at+1]) {
			break
		}
		if s.innerComma = true; !s.keepCommas && (!isDigit(text[at-1]) || !isDigit(text[at+1]) || !s.takesNumbers()) {
			break
		}
	}
	return at
}

// takesNumbers reports whether the innermost open list is arithmetic.
func (s *scanner) takesNumbers() bool {
	if len(s.open) == 0 || s.open[len(s.open)-1]+1 == len(s.stack) {
		return false
	}
	return strings.Contains(" = < > <= >= + - * / assign increase decrease scale-up scale-down ", " "+s.text(s.stack[s.open[len(s.open)-1]+1])+" ")
}

type scanner struct {
	*parser
	stack []node // the finished items of all open lists
	open  []int  // where in stack each open list stands
	// suspect is the bracket to blame if the brackets do not balance.
	suspect   node
	lastClose node
	// nested is the keyword of a section that opens inside the list enclosing.
	nested, enclosing node
}

// scan reads the current file, and reports whether its brackets balance.
func (p *parser) scan() bool {
	text := p.file.Text
	if len(text) > source.MaxTextBytes {
		p.fail(node{}, "the file is larger than the limit of %d MiB", source.MaxTextBytes>>20)
		return false
	}
	brackets, spaces := bytes.Count(text, []byte("(")), bytes.Count(text, []byte(" "))
	p.file.nodes = make([]node, 0, min(2*brackets+spaces, 8*brackets, len(text)/3))
	s := scanner{parser: p}
	for at := len(text) - len(bytes.TrimPrefix(text, []byte("\ufeff"))); at < len(text); {
		here := node{start: int32(at), end: int32(at + 1)}
		switch b := text[at]; {
		case b == ' ' || b == ',' || '\t' <= b && b <= '\r':
			at++
			continue
		case b == ';':
			for at < len(text) && text[at] != '\n' && text[at] != '\r' {
				at++
			}
			continue
		case b == '(':
			if len(s.open) == maxNesting {
				p.fail(here, "brackets nest deeper than the limit of %d", maxNesting)
				return false
			}
			s.open = append(s.open, len(s.stack))
			s.stack = append(s.stack, here)
		case b == ')':
			if !s.closeList(here) {
				return false
			}
		default:
			if here.end = s.wordEnd(here.end); !s.addWord(here) {
				return false
			}
		}
		at = int(here.end)
	}
	if len(s.open) > 0 {
		s.unclosed()
		return false
	}
	if s.nested.end != 0 {
		p.fail(s.enclosing, `misplaced bracket: this "(" is still open where (%s ...) starts, on line %d`, s.text(s.nested), s.diagnose(s.nested, "").Line)
		return false
	}
	p.file.top = s.stack
	return true
}

func (s *scanner) closeList(bracket node) bool {
	if len(s.open) == 0 {
		s.unbalanced(bracket)
		return false
	}
	s.poll()
	at := s.open[len(s.open)-1]
	s.stack[at].first, s.stack[at].size = int32(len(s.file.nodes)), int32(len(s.stack)-at-1)
	s.file.nodes = append(s.file.nodes, s.stack[at+1:]...)
	s.stack, s.open, s.lastClose = s.stack[:at+1], s.open[:len(s.open)-1], bracket
	return true
}

func (s *scanner) addWord(n node) bool {
	text := s.file.Text[n.start:n.end]
	if len(text) > maxNameBytes {
		s.fail(n, "a name is longer than the limit of %d bytes", maxNameBytes)
		return false
	}
	s.poll()
	known := len(s.words)
	n.word = s.intern(text)
	if len(s.words) > known {
		if at := bytes.IndexFunc(text, isStray); at >= 0 {
			char, size := utf8.DecodeRune(text[at:])
			s.fail(node{start: n.start + int32(at), end: n.start + int32(at+size)}, "unexpected character %U", char)
			if char == utf8.RuneError {
				s.hint("save the file as UTF-8")
			}
			return false
		}
	}
	if text[0] == ':' {
		if s.checkNesting(n); s.suspect.end == 0 {
			s.checkDepth(s.text(n))
		}
	}
	s.stack = append(s.stack, n)
	return true
}

func isStray(char rune) bool {
	return char <= ' ' || char > '~' && (char == utf8.RuneError || unicode.IsControl(char) || unicode.IsSpace(char))
}

// checkDepth finds the likely place of a missing or extra bracket: keywords
// belong two lists deep, so the fault is just before the first that is not.
func (s *scanner) checkDepth(keyword string) {
	depth := len(s.open)
	switch {
	case depth < 2:
		s.suspect = s.lastClose
	case depth == 2:
	case s.open[depth-1] == len(s.stack)-1: // the keyword opens a section
		s.suspect = s.stack[s.open[depth-2]]
	case keyword == ":precondition" || keyword == ":effect":
		s.suspect = s.stack[s.open[depth-1]]
	}
}

// unclosed reports the end of the file inside a list.
func (s *scanner) unclosed() {
	innermost, last := s.stack[s.open[len(s.open)-1]], s.stack[len(s.stack)-1]
	s.unbalanced(innermost)
	// No keyword follows the last section, so checkDepth cannot see a fault in it.
	if s.suspect.end == 0 && len(s.open) == 1 && strings.HasPrefix(s.head(last), ":") {
		s.hint(fmt.Sprintf(`a ")" is missing at the end, or in the section that starts on line %d`, s.diagnose(last, "").Line))
	}
}

func (s *scanner) unbalanced(bracket node) {
	kind := s.file.Text[bracket.start]
	if s.suspect.end != 0 && s.file.Text[s.suspect.start] == kind {
		bracket = s.suspect
	}
	if kind == '(' {
		s.fail(bracket, `unbalanced bracket: this "(" is never closed`)
	} else {
		s.fail(bracket, `unbalanced bracket: one ")" too many, here or shortly before`)
	}
}
