// Package taskfile tells what kind of planning file a file is, and finds the
// domain that belongs to a problem.
package taskfile

import (
	"bytes"
	"context"
	"io"
	"os"
	"strings"

	"github.com/strata-planner/strata/internal/input/source"
)

// A Kind is what a file holds.
type Kind int

// The kinds of file.
const (
	Unknown Kind = iota
	SAS
	Domain
	Problem
)

// Classify tells a file's kind from the start of its decoded text. A plan is
// [Unknown], whatever its actions are called.
func Classify(text []byte) Kind {
	const enough = 128 // tokens; leaves room for a Lisp preamble such as (in-package ...)
	if first, _ := nextToken(text); first == "begin_version" || first == "begin_metric" || first == "begin_variables" {
		return SAS // the last two open older formats, which the reader then names
	}
	for range enough {
		var token string
		if token, text = nextToken(text); token == "define" {
			if kind := defined(text); kind != Unknown {
				return kind
			}
		}
	}
	return Unknown
}

// HoldsDomain reports whether a text defines a domain anywhere, as a problem
// may that has its domain in the same file.
func HoldsDomain(text []byte) bool {
	// Spare a large problem the slow walk through its tokens.
	if bytes.Count(bytes.ToLower(text), []byte("define")) < 2 && Classify(text) == Problem {
		return false
	}
	for len(text) > 0 {
		var token string
		if token, text = nextToken(text); token == "define" && defined(text) == Domain {
			return true
		}
	}
	return false
}

// defined reads the "(domain" or "(problem" that follows a "define".
func defined(text []byte) Kind {
	bracket, text := nextToken(text)
	switch word, _ := nextToken(text); bracket + word {
	case "(domain":
		return Domain
	case "(problem":
		return Problem
	}
	return Unknown
}

// nextToken returns a bracket or a lower-case word, after space and comments.
// It cuts a long word into pieces.
func nextToken(text []byte) (token string, rest []byte) {
	const space, longest = " \t\n\v\f", 64
	for text = bytes.TrimLeft(text, space); bytes.HasPrefix(text, []byte(";")); text = bytes.TrimLeft(text, space) {
		_, text, _ = bytes.Cut(text, []byte("\n"))
	}
	size := min(len(text), longest)
	if end := bytes.IndexAny(text[:size], space+"();"); end >= 0 {
		size = max(end, 1)
	}
	return strings.ToLower(string(text[:size])), text[size:]
}

// KindOf classifies the regular file at path. Any other path is [Unknown].
func KindOf(path string) Kind {
	if !isRegular(path) {
		return Unknown
	}
	file, err := source.Open(context.Background(), path)
	if err != nil {
		return Unknown
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, 256<<10)) // whoever reads the file reports its faults
	return Classify(start)
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
