//go:build ipasir && cgo && unix

package ipasir_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/internal/testkit/sattest"
	"github.com/strata-planner/strata/sat/internal/leaktest"
	"github.com/strata-planner/strata/sat/ipasir"
)

// needLibrary moves the test to a folder that holds libsolver.so.
func needLibrary(t *testing.T) { t.Chdir(filepath.Dir(sattest.IpasirLibrary(t))) }

// TestExample runs the example, which cannot skip by itself without a library.
func TestExample(t *testing.T) {
	needLibrary(t)
	output, err := os.Create("output")
	if err != nil {
		t.Fatal(err)
	}
	defer output.Close()
	stdout := os.Stdout
	os.Stdout = output
	Example()
	os.Stdout = stdout
	if got, err := os.ReadFile("output"); string(got) != "satisfiable <nil> true\n" {
		t.Errorf("it prints %q, %v", got, err)
	}
}

func TestConformance(t *testing.T) {
	needLibrary(t)
	library, err := ipasir.Open("libsolver.so")
	if err != nil {
		t.Fatal(err)
	}
	if name := library.Signature(); !strings.HasPrefix(name, "cadical") {
		t.Errorf("the signature is %q", name)
	}
	sattest.Run(t, library.New, sattest.Options{Sequences: 1000})
	t.Run("leaks", func(t *testing.T) { leaktest.Solver(t, library.New) })
}

func TestOpenNamesTheFault(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("half.c", []byte("void *ipasir_init(void) { return 0; }\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	compile := exec.CommandContext(t.Context(), testkit.Peer(t, "cc"), "-shared", "-fPIC", "-o", "half.so", "half.c")
	if output, err := compile.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for path, want := range map[string]string{
		"./absent.so": "absent.so",
		"half.c":      "half.c",
		"half.so":     "half.so has no function ipasir_signature",
	} {
		if _, err := ipasir.Open(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
}
