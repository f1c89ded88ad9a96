// Package planfile reads plans as planners and people write them, and writes
// them as the competitions do.
package planfile

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/strata-planner/strata/internal/source"
)

// A Plan is the content of a plan file.
type Plan struct {
	// Actions are in the order of execution, each in the form of [Normalize].
	Actions []string
	file    string
	text    []byte
	places  []place
}

type place struct {
	action     string
	start, end int
	time       float64
}

// At returns a diagnostic that points at the action with the given index, or
// at the whole file if there is no such action.
func (p *Plan) At(step int, message string) *source.Diagnostic {
	if step < 0 || step >= len(p.places) {
		return &source.Diagnostic{File: p.file, Message: message}
	}
	return source.At(p.file, p.text, p.places[step].start, p.places[step].end, message)
}

// Normalize turns "(Move A  B)" or "move(a,b)" into "move a b". Outside the
// second form a comma is part of a name.
func Normalize(action string) string {
	isCall := strings.LastIndexByte(strings.TrimSpace(action), '(') > 0
	return strings.Join(strings.FieldsFunc(strings.ToLower(action), func(r rune) bool {
		return r <= ' ' || r == '(' || r == ')' || r == ',' && isCall
	}), " ")
}

// Read parses a decoded plan file. It accepts these lines, in any letter case:
//
//	(move a b) (move c d)           ; a comment
//	0.5: (move a b) [1.0]           a time stamp and a duration
//	STEP 0: move(a,b) move(c,d)     Madagascar
//	step 0: MOVE A B                FF
//	move a b (1)                    Fast Downward's log
//
// The whole plan may stand in one more pair of brackets, as a Lisp list.
// Actions run in the order of their time stamps, and otherwise of the file.
// A fault is a [*source.Diagnostic].
func Read(file string, text []byte) (*Plan, error) {
	r := reader{Plan: Plan{file: file, text: text}}
	for r.at < len(text) {
		if err := r.line(); err != nil {
			return nil, err
		}
	}
	if r.inList {
		return nil, source.At(file, text, r.listStart, r.listStart+1, "this bracket is not closed")
	}
	slices.SortStableFunc(r.places, func(a, b place) int { return cmp.Compare(a.time, b.time) })
	for _, place := range r.places {
		r.Actions = append(r.Actions, place.action)
	}
	return &r.Plan, nil
}

type reader struct {
	Plan
	at   int
	time float64 // the last time stamp
	// inList says that a bracket around the whole plan, at listStart, is open.
	inList    bool
	listStart int
}

// peek returns the next byte; the text ends as if with a line end.
func (r *reader) peek() byte {
	if r.at < len(r.text) {
		return r.text[r.at]
	}
	return '\n'
}

func (r *reader) skip(while func(byte) bool) {
	for r.peek() != '\n' && while(r.peek()) {
		r.at++
	}
}

func isSpace(c byte) bool  { return c == ' ' || c == '\t' || c == '\f' || c == '\v' }
func isNumber(c byte) bool { return '0' <= c && c <= '9' || c == '.' }
func isWord(c byte) bool   { return c > ' ' && strings.IndexByte("();[", c) < 0 }
func isAny(byte) bool      { return true }

func (r *reader) fault(start int, message string) error {
	return source.At(r.file, r.text, start, r.at, message)
}

func (r *reader) line() error {
	r.skip(isSpace)
	r.timeStamp()
	for {
		r.skip(func(c byte) bool { return isSpace(c) || c == ',' })
		start := r.at
		switch c := r.peek(); {
		case c == '\n':
			r.at++
			return nil
		case c == ';' || c == '#' || bytes.HasPrefix(r.text[r.at:], []byte("//")):
			r.skip(isAny)
		case c == '[':
			r.skip(func(c byte) bool { return c != ']' && c != '(' })
			if r.peek() != ']' {
				return r.fault(start, `expected a duration such as "[1]"`)
			}
			r.at++
		case c == '(' && r.opensList():
			r.inList, r.listStart = true, r.at
			r.at++
		case c == ')' && r.inList:
			r.inList = false
			r.at++
		case c == '(' || isWord(c):
			if err := r.action(); err != nil {
				return err
			}
		default:
			return r.fault(start, "expected an action, found "+strconv.Quote(string(rune(c))))
		}
	}
}

// opensList reports whether the next bracket holds actions, and is not one.
func (r *reader) opensList() bool {
	return !r.inList && len(r.places) == 0 && bytes.HasPrefix(bytes.TrimSpace(r.text[r.at+1:]), []byte("("))
}

// timeStamp reads "3:", "step 3.5 :", "3." or "3)" if the line starts so.
func (r *reader) timeStamp() {
	start := r.at
	if word := r.text[start:min(start+4, len(r.text))]; bytes.EqualFold(word, []byte("step")) {
		r.at += len(word)
		if !isSpace(r.peek()) {
			r.at = start
			return
		}
		r.skip(isSpace)
	}
	first := r.at
	r.skip(isNumber)
	number := string(r.text[first:r.at])
	time, err := strconv.ParseFloat(number, 64)
	r.skip(isSpace)
	switch c := r.peek(); {
	case err == nil && (c == ':' || c == ')'):
		r.at++
	case err == nil && (c == '(' || strings.HasSuffix(number, ".")):
	default:
		r.at = start
		return
	}
	if first != start {
		// Madagascar's "STEP 1.10" comes after its "STEP 1.9".
		whole, _, _ := strings.Cut(number, ".")
		time, _ = strconv.ParseFloat(whole, 64)
	}
	r.time = time
}

func (r *reader) action() error {
	start := r.at
	r.skip(isWord)
	var name string
	if r.peek() == '(' {
		var err error
		if name, err = r.brackets(start); err != nil {
			return err
		}
	} else {
		r.skip(func(c byte) bool { return isWord(c) || isSpace(c) })
		name = string(r.text[start:r.at])
		if err := r.cost(start); err != nil {
			return err
		}
	}
	if name = Normalize(name); name == "" {
		return r.fault(start, "the action has no name")
	}
	r.places = append(r.places, place{name, start, r.at, r.time})
	return nil
}

// brackets reads up to the bracket that closes the next one, across lines, and
// returns the text from start without comments.
func (r *reader) brackets(start int) (string, error) {
	name := slices.Clone(r.text[start:r.at])
	open := r.at
	for depth := 0; r.at < len(r.text); {
		c := r.peek()
		if c == ';' {
			r.skip(isAny)
			continue
		}
		// Only a name such as "move(a,b)" nests; any other bracket starts the next action.
		if c == '(' && depth > 0 && !isWord(r.text[r.at-1]) {
			break
		}
		name = append(name, c)
		r.at++
		switch c {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return string(name), nil
			}
		}
	}
	return "", source.At(r.file, r.text, open, open+1, "this bracket is not closed")
}

// cost skips the "(1)" that may follow an action without brackets.
func (r *reader) cost(action int) error {
	if r.peek() != '(' {
		return nil
	}
	r.at++
	r.skip(isNumber)
	if r.peek() != ')' {
		return r.fault(action, `expected an action such as "(move a b)"; comments start with ";"`)
	}
	r.at++
	return nil
}
