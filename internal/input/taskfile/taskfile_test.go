package taskfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/testkit"
)

func TestClassify(t *testing.T) {
	for text, want := range map[string]Kind{
		"":                      Unknown,
		"(move a b)":            Unknown,
		"; (define (domain d)":  Unknown,
		"(begin_work a)":        Unknown,
		"(begin_version)":       Unknown,
		"begin_work a (1)":      Unknown,
		"(define problem)":      Unknown,
		"(ask define) (domain)": Unknown,
		"\n begin_version\n3":   SAS,
		"(DEFINE(Domain d))":    Domain,
		"; (define (domain d)\n(define ;x\n (problem p) (:domain d))": Problem,
		`(in-package "PDDL") (define (domain problem))`:               Domain,
	} {
		if got := Classify([]byte(text)); got != want {
			t.Errorf("%q is of kind %d, want %d", text, got, want)
		}
	}
}

func TestHoldsDomain(t *testing.T) {
	for text, want := range map[string]bool{
		"(define (problem p) (:domain d))":                     false,
		"(define (problem p) (:objects define domain))":        false,
		"(define (problem p)) ; (define (domain d))":           false,
		"(define (problem p) (:domain d)) (DEFINE (domain d))": true,
	} {
		if got := HoldsDomain([]byte(text)); got != want {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

func TestFindDomain(t *testing.T) {
	// The problem, the domain to find, and other files.
	for _, files := range []string{
		"p01.pddl domain.pddl p02-domain.pddl",
		"p01.pddl p01-domain.pddl domain.pddl",
		"p01-a-b.pddl p01-domain.pddl p010-domain.pddl",
		"p01.pddl.gz domain_p01.pddl.gz",
		"pfile1 domain.pddl",
		"prob07.pddl dom07.pddl dom01.pddl",
		"lift-problem.txt lift-domain.txt",
		"instances/instance-1.pddl domain.pddl",
	} {
		dir, names := t.TempDir(), strings.Fields(files)
		for _, name := range names {
			path := filepath.Join(dir, name)
			if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
				t.Fatal(err)
			}
			if err := os.WriteFile(path, nil, 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if got, err := FindDomain(filepath.Join(dir, names[0])); got != filepath.Join(dir, names[1]) {
			t.Errorf("among %s: found %q, %v", files, got, err)
		}
	}
	if got, err := FindDomain(filepath.Join(t.TempDir(), "p.pddl")); err == nil {
		t.Errorf("found %s in an empty folder", got)
	}
}

func TestCompetitionTasks(t *testing.T) {
	for _, table := range []string{"suite.tsv", "small.tsv", "unsolvable.tsv"} {
		for _, row := range testkit.Table(t, table) {
			if got, err := FindDomain(row["problem"]); got != row["domain"] {
				t.Errorf("%s: found %q, %v; want %s", row.Name(), got, err, row["domain"])
			}
			if KindOf(row["problem"]) != Problem || KindOf(row["domain"]) != Domain {
				t.Errorf("%s or its domain is misclassified", row.Name())
			}
		}
	}
}
