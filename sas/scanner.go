package sas

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
)

// maxLineBytes is the length of the longest line that [Read] accepts.
const maxLineBytes = 1 << 20

// A SyntaxError is a fault in a SAS file.
type SyntaxError struct {
	File string
	// Line and Column count from 1. Column counts bytes.
	Line, Column int
	// Text is the line, or empty where the file ends too early.
	Text  string
	Cause string
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Cause)
}

// A scanner splits a file into words and names. Numbers may be spread over
// lines in any way, as the translator and the old preprocessor differ in that.
// It keeps the first error, and from then on returns only zero values.
type scanner struct {
	file       string
	lines      *bufio.Scanner
	text       []byte // the current line
	line       int
	start, end int // the last word in text
	err        error
	names      strings.Builder // many names share one allocation
}

func newScanner(file string, r io.Reader) scanner {
	lines := bufio.NewScanner(r)
	lines.Buffer(make([]byte, 32<<10), maxLineBytes+len("\n"))
	return scanner{file: file, lines: lines}
}

// fail reports a fault at the last word.
func (s *scanner) fail(format string, args ...any) {
	if s.err != nil {
		return
	}
	// A read error cuts the last line short; it is the cause, not that line.
	if err := s.lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		s.err = &SyntaxError{s.file, s.line + 1, 1, "", fmt.Sprintf("the line is longer than the limit of %d bytes", maxLineBytes)}
	} else if err != nil {
		s.err = fmt.Errorf("%s:%d: %w", s.file, max(s.line, 1), err)
	} else {
		s.err = &SyntaxError{s.file, max(s.line, 1), s.start + 1, string(s.text), fmt.Sprintf(format, args...)}
	}
}

func (s *scanner) unexpected(what string, word []byte) {
	if len(word) == 0 {
		s.fail("the file ends where %s should be", what)
	} else {
		s.fail("expected %s, found %.40q", what, word)
	}
}

// word returns the next word, or nothing at the end of the file.
func (s *scanner) word() []byte {
	for s.err == nil {
		text, start := s.text, s.end
		for start < len(text) && text[start] <= ' ' {
			start++
		}
		end := start
		for end < len(text) && text[end] > ' ' {
			end++
		}
		if start < end {
			s.start, s.end = start, end
			return text[start:end]
		}
		s.text, s.start, s.end = nil, 0, 0
		if !s.lines.Scan() {
			break
		}
		s.text = s.lines.Bytes()
		if s.line++; s.line == 1 {
			s.text = bytes.TrimPrefix(s.text, []byte("\ufeff"))
		}
	}
	return nil
}

func (s *scanner) keyword(keyword string) {
	if word := s.word(); string(word) != keyword {
		s.unexpected(keyword, word)
	}
}

// number reads a whole number from least to most.
func (s *scanner) number(what string, least, most int64) int64 {
	word := s.word()
	digits, sign := word, int64(1)
	if len(word) > 0 && word[0] == '-' {
		digits, sign = word[1:], -1
	}
	var value int64
	for _, digit := range digits {
		if digit < '0' || digit > '9' {
			s.unexpected(what, word)
			return 0
		}
		value = min(value*10+int64(digit-'0'), 1<<56) // saturates above every limit
	}
	if len(digits) == 0 {
		s.unexpected(what, word)
		return 0
	}
	if value *= sign; value < least || value > most {
		s.fail("%s must be from %d to %d, not %.40s", what, least, most, word)
		return 0
	}
	return value
}

// name reads the next line that is not blank.
func (s *scanner) name(what string) string {
	line := s.line
	word := s.word()
	if len(word) == 0 || s.line == line {
		s.unexpected("a line with "+what, word)
		return ""
	}
	for s.end = len(s.text); s.text[s.end-1] <= ' '; {
		s.end--
	}
	name := s.text[s.start:s.end]
	if bytes.Contains(name, []byte("\ufffd")) { // what a decoder leaves where it failed
		s.fail("%s is in an unknown encoding; save the file as UTF-8", what)
		return ""
	}
	if s.names.Cap()-s.names.Len() < len(name) {
		s.names.Reset()
		s.names.Grow(max(len(name), 16<<10))
	}
	s.names.Write(name)
	return s.names.String()[s.names.Len()-len(name):]
}
