package cert_test

import (
	"bytes"
	"go/build"
	"os"
	"strings"
	"testing"
)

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
	if lines >= 2600 {
		t.Errorf("the checker has %d lines", lines)
	}
}
