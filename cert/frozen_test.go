package cert_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"go/build"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/strata-planner/strata/cert"
)

// Users keep certificates. If this test fails, the format has changed: undo
// that, or add a version. Never replace these files or hashes.
func TestVersion1IsFrozen(t *testing.T) {
	for _, test := range []struct{ file, claim, formulaHash string }{
		{"ferry-forall.v1.cert", "no plan of 4 forall-steps, hence none of 4 or fewer actions", "e6479ddfbe89a3a8"},
		{"ferry-sequential.v1.cert", "no plan of 5 or fewer actions", "97bee7b549e48c0f"},
	} {
		var formula bytes.Buffer
		claim, err := cert.Export(ferry(t), bytes.NewReader(must(os.ReadFile("testdata/"+test.file))), &formula, io.Discard)
		hash := fmt.Sprintf("%.8x", sha256.Sum256(formula.Bytes()))
		if err != nil || claim.String() != test.claim || hash != test.formulaHash {
			t.Errorf("%s: got %q, formula %s and error %v", test.file, claim, hash, err)
		}
	}
}

func TestTrustedCodeIsSmallAndSeparate(t *testing.T) {
	const sasPath = "github.com/strata-planner/strata/sas"
	checker := must(build.ImportDir(".", 0))
	for _, path := range append(checker.Imports, must(build.ImportDir("../sas", 0)).Imports...) {
		if path != sasPath && strings.Contains(path, ".") || path == "unsafe" || path == "C" {
			t.Errorf("the trusted code imports %s", path)
		}
	}
	lines := 0
	for _, file := range checker.GoFiles {
		lines += bytes.Count(must(os.ReadFile(file)), []byte("\n"))
	}
	if lines >= 2000 {
		t.Errorf("the checker has %d lines", lines)
	}
}
