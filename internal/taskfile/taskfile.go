// Package taskfile tells what kind of planning file a file is, and finds the
// domain that belongs to a problem.
package taskfile

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/source"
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

// Classify tells a file's kind from the start of its decoded text.
func Classify(text []byte) Kind {
	const enough = 64 // words; leaves room for a Lisp preamble such as (in-package ...)
	previous := ""
	for i := range enough {
		var word string
		word, text = nextWord(text)
		switch {
		case i == 0 && strings.HasPrefix(word, "begin_"):
			return SAS
		case previous == "define" && word == "domain":
			return Domain
		case previous == "define" && word == "problem":
			return Problem
		}
		previous = word
	}
	return Unknown
}

// HoldsDomain reports whether a text defines a domain anywhere, as a problem
// may that has its domain in the same file.
func HoldsDomain(text []byte) bool {
	// Spare a large problem the slow walk through its words.
	if lower := bytes.ToLower(text); bytes.Count(lower, []byte("define")) < 2 && Classify(text) == Problem {
		return false
	}
	var word string
	for previous := ""; len(text) > 0; previous = word {
		if word, text = nextWord(text); previous == "define" && word == "domain" {
			return true
		}
	}
	return false
}

// nextWord skips brackets, space and comments.
func nextWord(text []byte) (word string, rest []byte) {
	const separators = " \t\n\v\f()"
	for text = bytes.TrimLeft(text, separators); bytes.HasPrefix(text, []byte(";")); text = bytes.TrimLeft(text, separators) {
		_, text, _ = bytes.Cut(text, []byte("\n"))
	}
	text, rest = text[:min(len(text), 64)], text
	if end := bytes.IndexAny(text, separators+";"); end >= 0 {
		text = text[:end]
	}
	return strings.ToLower(string(text)), rest[len(text):]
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

// FindDomain returns the path of the domain that lies beside a problem. It
// knows how the competitions name their files. For p01-big.pddl it tries
// p01-big-domain, domain_p01-big, domain-p01-big, then the same for p01, then
// domain; for prob01.pddl also dom01. Last it tries domain in the folder above.
func FindDomain(problem string) (string, error) {
	dir, name := filepath.Split(problem)
	name = strings.TrimSuffix(name, ".gz")
	extensions := slices.Compact([]string{filepath.Ext(name), ".pddl"})
	for _, stem := range domainStems(strings.TrimSuffix(name, filepath.Ext(name))) {
		for _, extension := range extensions {
			for _, packing := range []string{"", ".gz"} {
				path := filepath.Join(dir, stem+extension+packing)
				if path != filepath.Clean(problem) && isRegular(path) {
					return path, nil
				}
			}
		}
	}
	return "", &source.Error{File: problem, Err: fmt.Errorf("found no domain beside this problem, such as %s; name the domain file too", filepath.Join(dir, "domain.pddl"))}
}

// domainStems lists the most specific name first, so that a problem's own
// domain wins over a shared one.
func domainStems(problem string) (stems []string) {
	for prefix := problem; prefix != ""; prefix = prefix[:max(0, strings.LastIndexAny(prefix, "-_"))] {
		stems = append(stems, prefix+"-domain", "domain_"+prefix, "domain-"+prefix, prefix+"_domain")
	}
	for _, rename := range [][2]string{{"problem", "domain"}, {"instance", "domain"}, {"satprob", "satdom"}, {"satprob", "dom"}, {"prob", "dom"}} {
		if strings.Contains(problem, rename[0]) {
			stems = append(stems, strings.Replace(problem, rename[0], rename[1], 1))
		}
	}
	return append(stems, "domain", "DOMAIN", filepath.Join("..", "domain"))
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
