package certify

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/solver/backend"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

func externalSolver(t testing.TB, program, arguments string) func() Solver {
	t.Helper()
	testkit.Peer(t, program)
	prover, err := backend.ParseProver("exec:" + program + " " + arguments)
	if err != nil {
		t.Fatal(err)
	}
	return func() Solver { return NewOneShot(prover) }
}

// certifyTable certifies one step fewer than the table's, which come from an
// independent encoder of the reference formula, and finds a plan of that many.
func certifyTable(t *testing.T, newSolver func() Solver, check func(*testing.T, *sas.Task, string)) {
	for _, row := range testkit.Table(t, "small.tsv") {
		steps, known := row.Int("steps")
		if !known {
			continue
		}
		t.Run(row.Name(), func(t *testing.T) {
			task := testkit.ReadSAS(t, row["sas"])
			o := options(t, task, cert.Forall, newSolver())
			o.Schedule = horizon.List{steps - 1, steps}
			result, err := Search(t.Context(), task, o)
			if err != nil || len(result.Steps) != steps || stored(t, task, o.Path) != steps-1 {
				t.Fatalf("got %+v, %v, want %d steps", result, err, steps)
			}
			check(t, task, o.Path)
		})
	}
}

func TestKnownHorizonsWithTheBuiltInSolver(t *testing.T) { certifyTable(t, NewLive, checkExport) }

func TestKnownHorizonsWithCadical(t *testing.T) {
	certifyTable(t, externalSolver(t, "cadical", "{cnf} {proof}"), checkExport)
}

func TestExternalSolversOnACountingArgument(t *testing.T) {
	for _, line := range []string{"cadical {cnf} {proof}", "cadical --no-binary {cnf} {proof}", "kissat {cnf} {proof}"} {
		t.Run(line, func(t *testing.T) {
			program, arguments, _ := strings.Cut(line, " ")
			task := testkit.Seating(8, 7)
			o := options(t, task, cert.Forall, externalSolver(t, program, arguments)())
			o.MaxHorizon = 1
			if _, err := Search(t.Context(), task, o); err != nil || stored(t, task, o.Path) != 1 {
				t.Fatal(err)
			}
			checkExport(t, task, o.Path)
		})
	}
}

// checkExport has the formally verified checker judge the export.
func checkExport(t *testing.T, task *sas.Task, path string) {
	t.Run("cake_lpr", func(t *testing.T) {
		checker := testkit.Peer(t, "cake_lpr")
		certificate, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		var formula, proof bytes.Buffer
		if _, err := cert.Export(task, bytes.NewReader(certificate), &formula, &proof); err != nil {
			t.Fatal(err)
		}
		command := exec.CommandContext(t.Context(), checker, "formula.cnf", "proof.lrat")
		command.Dir = t.TempDir()
		for i, content := range [][]byte{formula.Bytes(), proof.Bytes()} {
			if err := os.WriteFile(filepath.Join(command.Dir, command.Args[1+i]), content, 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if output, err := command.CombinedOutput(); !bytes.Contains(output, []byte("s VERIFIED UNSAT")) {
			t.Errorf("%v: %s", err, output)
		}
	})
}
