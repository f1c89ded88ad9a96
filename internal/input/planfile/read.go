// Package planfile reads plans as planners and people write them, and writes
// them as the competitions do.
package planfile

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/strata-planner/strata/internal/input/source"
)

// A Plan is the content of a plan file.
type Plan struct {
	// Actions are in the order of execution, in lower case and in brackets.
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

// Read parses a decoded plan file. It accepts these lines, in any letter case:
//
//	(move a b) (move c d)           ; a comment
//	0.5: (move a b) [1.0]           a time stamp and a duration
//	STEP 0: move(a,b) move(c,d)     Madagascar
//	step 0: MOVE A B                FF
//	move a b (1)                    Fast Downward's log
//
// The whole plan may stand in one more pair of brackets, as a Lisp list, or
// amid the rest of FF's output.
// Actions run in the order of their time stamps, and otherwise of the file.
// A fault is a [*source.Diagnostic].
func Read(file string, text []byte) (*Plan, error) {
	from, to, err := planRange(file, text)
	if err != nil {
		return nil, err
	}
	r := reader{Plan: Plan{file: file, text: text[:to]}, at: from}
	for r.at < to {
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

const maxDurationBytes = 100

// duration matches "[1.0]", and LPG's "[D:1.0; C:0.1]". Anything else in square
// brackets might be an action, and must not be passed over.
var duration = regexp.MustCompile(`^\[(?i:[ \t]*([dc][ \t]*:[ \t]*)?[0-9.][-+0-9.e]*[ \t]*;?)+\]`)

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
			length := len(duration.Find(r.text[r.at:min(r.at+maxDurationBytes, len(r.text))]))
			if length == 0 {
				return r.fault(start, `expected a duration such as "[1]", or an action such as "(move a b)"`)
			}
			r.at += length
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
// "((a))" is one, as an operator's name may be "(a)".
func (r *reader) opensList() bool {
	if r.inList || len(r.places) > 0 || !bytes.HasPrefix(bytes.TrimSpace(r.text[r.at+1:]), []byte("(")) {
		return false
	}
	rest := r.text[r.at:]
	size := groupSize(rest)
	return size == 0 || rest[1] != '(' || groupSize(rest[1:]) != size-2
}

// groupSize returns the length of the text up to where its first bracket
// closes, or 0 if that is not on its first line.
func groupSize(text []byte) int {
	depth := 0
	for i, c := range text {
		switch c {
		case '\n':
			return 0
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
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
	if Normalize(name) == "" {
		return r.fault(start, "the action has no name")
	}
	r.places = append(r.places, place{spelling(name), start, r.at, r.time})
	return nil
}

// brackets reads up to the bracket that closes the next one, and returns the
// text from start. If that is on the same line, all between them is the name.
// Otherwise ";" starts a comment, and only a name such as "move(a,b)" nests.
func (r *reader) brackets(start int) (string, error) {
	if size := groupSize(r.text[r.at:]); size > 0 {
		r.at += size
		return string(r.text[start:r.at]), nil
	}
	name := slices.Clone(r.text[start:r.at])
	open := r.at
	for depth := 0; r.at < len(r.text); {
		c := r.peek()
		if c == ';' {
			r.skip(isAny)
			continue
		}
		if c == '(' && depth > 0 && !isWord(r.text[r.at-1]) {
			break // the next action starts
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
