package backend_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/solver/backend"
)

func TestBuiltinIsNil(t *testing.T) {
	for _, spec := range []string{"", "builtin", " Builtin "} {
		factory, err := backend.Parse(spec)
		prover, proverErr := backend.ParseProver(spec)
		if factory != nil || prover != nil || err != nil || proverErr != nil {
			t.Errorf("%q: got a back end, or %v, or %v", spec, err, proverErr)
		}
	}
}

func TestWrongUsage(t *testing.T) {
	for spec, want := range map[string]string{
		"minisat":                   `unknown solver "minisat"; choose from builtin, cadical,`,
		"cadical:fast":              "unknown solver",
		"ipasir":                    "name the solver's library",
		"exec:":                     "name a program",
		"exec:kissat":               "put {cnf} where",
		"exec:no-such-solver {cnf}": "executable file not found",
	} {
		_, err := backend.Parse(spec)
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("%q: got %v, want %q", spec, err, want)
		}
	}
}

func TestCommandsAndTheirProofs(t *testing.T) {
	program := `"` + os.Args[0] + `"`
	for spec, proves := range map[string]bool{
		"exec:" + program + " {cnf}":               false,
		"exec:" + program + " {cnf} {proof}":       true,
		"exec:'" + program + " {cnf} {proof}'":     true,
		"exec:" + program + ` --a={cnf} "{proof}"`: true,
	} {
		if factory, err := backend.Parse(spec); factory == nil {
			t.Errorf("%q: %v", spec, err)
		}
		if prover, err := backend.ParseProver(spec); (prover != nil) != proves || (err == nil) != proves {
			t.Errorf("%q: as a prover it gives %v", spec, err)
		}
	}
}

func TestBackEndIsLinkedOrSaysHow(t *testing.T) {
	factory, err := backend.Parse("cadical")
	if factory == nil && (!errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), "-tags cadical")) {
		t.Errorf("cadical: got %v", err)
	}
	want := "absent.so"
	if _, err = backend.Parse("ipasir:./absent.so"); errors.Is(err, errors.ErrUnsupported) {
		want = "-tags ipasir"
	}
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("ipasir: got %v, want %q", err, want)
	}
}
