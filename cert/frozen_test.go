package cert_test

// Users keep certificates. If a test here fails, the format has changed: undo
// that, or add a version. Never replace these files or hashes.

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

// fromPDDL holds certificates whose tasks, in the canonical grounding, are in testdata.
const fromPDDL = "../testdata/certificates/"

type frozenFile struct {
	path  string
	claim cert.Claim
	// formula is the start of the SHA-256 of the exported formula, if there is one.
	formula string
}

var frozen = []frozenFile{
	{"testdata/ferry-forall.v1.cert", within(cert.Forall, 4), "e6479ddfbe89a3a8"},
	{"testdata/ferry-sequential.v1.cert", within(cert.Sequential, 5), "97bee7b549e48c0f"},
	{"testdata/ferry-steps.v1.cert", measured(cert.Optimal, cert.Steps, 5), "e6479ddfbe89a3a8"},
	{"testdata/ferry-actions.v1.cert", measured(cert.Optimal, cert.Actions, 6), ""},
	{fromPDDL + "across-within.v1.cert", within(cert.Forall, 2), "bf38cfea2335e2c2"},
	{fromPDDL + "across-steps.v1.cert", measured(cert.Optimal, cert.Steps, 4), "1b4a537e9beaed87"},
	{fromPDDL + "across-actions.v1.cert", measured(cert.Optimal, cert.Actions, 4), ""},
	{fromPDDL + "across-cost.v1.cert", measured(cert.Optimal, cert.Cost, 6), ""},
	{fromPDDL + "across-below.v1.cert", measured(cert.NoPlanBelow, cert.Cost, 6), ""},
	{fromPDDL + "across-below-actions.v1.cert", measured(cert.NoPlanBelow, cert.Actions, 4), ""},
	{fromPDDL + "both.v1.cert", cert.Claim{Kind: cert.GoalExcluded}, ""},
	{fromPDDL + "three-states.v1.cert", cert.Claim{Kind: cert.GoalUnreachable}, ""},
	{fromPDDL + "three-weights.v1.cert", cert.Claim{Kind: cert.GoalUnreachable}, ""},
	{"testdata/axioms.v2.cert", measured(cert.NoPlanBelow, cert.Cost, 2), ""},
	{"testdata/deadends.v2.cert", cert.Claim{Kind: cert.GoalUnreachable}, ""},
	{"testdata/fuel.v2.cert", cert.Claim{Kind: cert.GoalUnreachable}, ""},
	{"testdata/lights.v2.cert", cert.Claim{Kind: cert.GoalUnreachable}, ""},
	{"testdata/tables.v2.cert", measured(cert.NoPlanBelow, cert.Cost, 7), ""},
}

func within(semantics cert.Semantics, horizon int) cert.Claim {
	return cert.Claim{Kind: cert.NoPlanWithin, Semantics: semantics, Horizon: horizon}
}

func measured(kind cert.Kind, measure cert.Measure, bound int64) cert.Claim {
	return cert.Claim{Kind: kind, Measure: measure, Bound: bound}
}

// task reads the task that the first word of the file's name stands for.
func (f frozenFile) task(t testing.TB) *sas.Task {
	name := filepath.Base(f.path)
	return testkit.ReadSAS(t, "testdata/"+name[:strings.IndexAny(name, "-.")]+".sas")
}

func TestEachVersionIsFrozen(t *testing.T) {
	for _, f := range frozen {
		task, file := f.task(t), must(os.ReadFile(f.path))
		if claim, err := verify(task, file); err != nil || claim != f.claim || !isTrue(task, claim) {
			t.Errorf("%s: got %q, %v; want %q", f.path, claim, err, f.claim)
		}
		hash := sha256.New()
		_, err := cert.Export(task, bytes.NewReader(file), hash, io.Discard)
		if got := fmt.Sprintf("%.8x", hash.Sum(nil)); f.formula != "" && (err != nil || got != f.formula) {
			t.Errorf("%s: exported the formula %s with error %v, want %s", f.path, got, err, f.formula)
		} else if f.formula == "" && !errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("%s has no formula, but exporting gives %v", f.path, err)
		}
	}
}

// constants returns "" and the values that the package declares of a type.
func constants[T ~string](typeName string) []T {
	values := []T{""}
	declaration := regexp.MustCompile(`\w+ +` + typeName + ` = "(.*)"`)
	for _, match := range declaration.FindAllSubmatch(must(os.ReadFile("claim.go")), -1) {
		values = append(values, T(match[1]))
	}
	return values
}

func TestEveryFormOfClaimIsFrozen(t *testing.T) {
	task, forms := ferry(t), 0
	for _, kind := range constants[cert.Kind]("Kind") {
		for _, semantics := range constants[cert.Semantics]("Semantics") {
			for _, measure := range constants[cert.Measure]("Measure") {
				form := cert.Claim{Kind: kind, Semantics: semantics, Measure: measure}
				err := checkBody(t, task, cert.Header{Claim: form}, nil)
				if err != nil && (strings.HasPrefix(err.Error(), "malformed header") || strings.HasPrefix(err.Error(), "unknown")) {
					continue
				}
				forms++
				if !slices.ContainsFunc(frozen, func(f frozenFile) bool {
					f.claim.Horizon, f.claim.Bound = 0, 0
					return f.claim == form
				}) {
					t.Errorf("no certificate is stored for %#v", form)
				}
			}
		}
	}
	if forms != 9 {
		t.Errorf("the checker takes %d forms of claim, and version 1 has 9", forms)
	}
}

func TestEveryStoredFileIsListed(t *testing.T) {
	for _, path := range append(must(filepath.Glob("testdata/*.cert")), must(filepath.Glob(fromPDDL+"*.cert"))...) {
		if !slices.ContainsFunc(frozen, func(f frozenFile) bool { return f.path == filepath.ToSlash(path) }) {
			t.Errorf("no test reads %s", path)
		}
	}
}
