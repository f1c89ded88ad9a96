package drat

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/strata-planner/strata/sat"
)

// A reader parses DRAT. In text a clause is DIMACS numbers and a 0, after a d
// if it is deleted. In binary it is a or d, then each literal as twice its
// variable plus its sign in base 128, then a zero byte.
type reader struct {
	in      *bufio.Reader
	started bool
	binary  bool
	// Where the reader is, for errors.
	newlines, offset int64
	clause           []sat.Lit
}

const readerBuffer = 64 << 10

func newReader(r io.Reader) *reader { return &reader{in: bufio.NewReaderSize(r, readerBuffer)} }

// next returns the next line of the proof, or io.EOF. The clause is valid until
// the next call.
func (r *reader) next() (clause []sat.Lit, deletion bool, err error) {
	if !r.started {
		if err := r.detectFormat(); err != nil {
			return nil, false, err
		}
	}
	r.clause = r.clause[:0]
	if r.binary {
		deletion, err = r.nextBinary()
	} else {
		deletion, err = r.nextText()
	}
	return r.clause, deletion, err
}

// detectFormat looks past the first byte, since both formats may start with
// "d ". Text has no zero byte, and only its comments leave ASCII.
func (r *reader) detectFormat() error {
	r.started = true
	head, err := r.in.Peek(readerBuffer)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	if len(head) > 0 && (head[0] == 'a' || head[0] == 'd') {
		firstLine, _, _ := bytes.Cut(head, []byte("\n"))
		r.binary = bytes.IndexByte(head, 0) >= 0 || bytes.ContainsFunc(firstLine, func(c rune) bool { return c > '~' })
	}
	return nil
}

func (r *reader) errorf(format string, args ...any) error {
	if r.binary {
		return proofErrorf("byte %d: %s", r.offset, fmt.Sprintf(format, args...))
	}
	return proofErrorf("line %d: %s", r.newlines+1, fmt.Sprintf(format, args...))
}

// insideClause turns the end of the input into an error.
func (r *reader) insideClause(err error) error {
	if errors.Is(err, io.EOF) {
		return r.errorf("it ends inside a clause")
	}
	return err
}

func (r *reader) nextBinary() (deletion bool, err error) {
	kind, err := r.in.ReadByte()
	if err != nil {
		return false, err
	}
	r.offset++
	if kind != 'a' && kind != 'd' {
		return false, r.errorf("expected a or d, found %q", []byte{kind})
	}
	for number, shift := uint64(0), 0; ; {
		b, err := r.in.ReadByte()
		if err != nil {
			return false, r.insideClause(err)
		}
		r.offset++
		number |= uint64(b&0x7f) << shift
		switch {
		case shift > 28 || number/2 > sat.MaxVars || b < 0x80 && number == 1:
			return false, r.errorf("a literal is out of range")
		case b >= 0x80:
			shift += 7
		case number == 0:
			return kind == 'd', nil
		default:
			r.clause = append(r.clause, sat.Lit(number-2))
			number, shift = 0, 0
		}
	}
}

func (r *reader) nextText() (deletion bool, err error) {
	for {
		first, err := r.skipBlanks()
		switch {
		case err != nil && !deletion && len(r.clause) == 0:
			return false, err
		case err != nil:
			return false, r.insideClause(err)
		case first == 'd' && !deletion && len(r.clause) == 0:
			deletion = true
			continue
		}
		number, err := r.number(first)
		if err != nil || number == 0 {
			return deletion, err
		}
		r.clause = append(r.clause, sat.FromDimacs(number))
	}
}

func isBlank(b byte) bool { return b == ' ' || b == '\n' || b == '\r' || b == '\t' }

// skipBlanks returns the next byte that is neither blank nor in a comment.
func (r *reader) skipBlanks() (byte, error) {
	for comment := false; ; {
		b, err := r.in.ReadByte()
		switch {
		case err != nil:
			return 0, err
		case b == '\n':
			r.newlines++
			comment = false
		case b == 'c':
			comment = true
		case !comment && !isBlank(b):
			return b, nil
		}
	}
}

// number reads a DIMACS number, given its first byte.
func (r *reader) number(b byte) (int, error) {
	var err error
	sign := 1
	if b == '-' {
		sign = -1
		if b, err = r.in.ReadByte(); err != nil {
			return 0, r.insideClause(err)
		}
	}
	for value := int64(0); ; {
		if b < '0' || b > '9' {
			return 0, r.errorf("expected a literal, found %q", []byte{b})
		}
		if value = 10*value + int64(b-'0'); value > sat.MaxVars {
			return 0, r.errorf("a literal is out of range")
		}
		switch b, err = r.in.ReadByte(); {
		case errors.Is(err, io.EOF):
			return sign * int(value), nil
		case err != nil:
			return 0, err
		case isBlank(b):
			return sign * int(value), r.in.UnreadByte()
		}
	}
}
