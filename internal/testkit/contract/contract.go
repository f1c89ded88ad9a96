// Package contract lets tests hold Strata to what its releases have promised.
//
// A record is a file in the folder api, with one promise a line. With
// STRATA_RECORD=1, tests add new promises to their records. Nothing here ever
// removes one.
package contract

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/testkit"
)

// Check fails unless the record of that name lists exactly what is offered today.
func Check(t *testing.T, name string, offered []string) {
	t.Helper()
	path := filepath.Join(testkit.Root(t), "api", name)
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	promised := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range without(promised, offered) {
		t.Errorf("a promise in api/%s is broken: %s", name, line)
	}
	added := without(offered, promised)
	if len(added) == 0 {
		return
	}
	if os.Getenv("STRATA_RECORD") != "1" {
		t.Fatalf("api/%s lacks these; if they are meant to last, run api/record:\n%s", name, strings.Join(added, "\n"))
	}
	lines := slices.Compact(slices.Sorted(slices.Values(append(promised, added...))))
	if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
}

func without(lines, others []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
}
