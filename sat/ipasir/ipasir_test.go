//go:build ipasir && cgo && unix

package ipasir_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/sattest"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/ipasir"
)

func Example() {
	library, err := ipasir.Open("./libsolver.so")
	if err != nil {
		log.Fatal(err)
	}
	solver, err := library.New()
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = solver.Close() }()
	solver.Add(sat.Var(0).Pos())
	fmt.Println(solver.Solve(context.Background(), nil, sat.Unlimited))
}

func TestConformance(t *testing.T) {
	path := sattest.IpasirLibrary(t)
	t.Chdir(filepath.Dir(path))
	library, err := ipasir.Open(filepath.Base(path))
	if err != nil {
		t.Fatal(err)
	}
	if name := library.Signature(); !strings.HasPrefix(name, "cadical") {
		t.Errorf("the signature is %q", name)
	}
	sattest.Run(t, library.New, sattest.Options{Sequences: 1000})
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
