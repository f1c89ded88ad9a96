package drat_test

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/solver/drat"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/internal/testkit/sattest"
	"github.com/strata-planner/strata/sat"
)

func writeFile(t testing.TB, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func writeFormula(t testing.TB, clauses [][]sat.Lit) string {
	t.Helper()
	var text bytes.Buffer
	if err := sat.WriteDimacs(&text, 0, slices.Values(clauses)); err != nil {
		t.Fatal(err)
	}
	return writeFile(t, "formula.cnf", text.Bytes())
}

// expectLine runs a peer. Their verdicts are lines, whatever the exit code.
func expectLine(t testing.TB, line, peer string, arguments ...string) {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), testkit.Peer(t, peer), arguments...).CombinedOutput()
	if !bytes.Contains(output, []byte(line)) {
		t.Fatalf("%s did not print %q: %v\n%s", peer, line, err, output)
	}
}

func refute(t testing.TB, command, formula string) []byte {
	t.Helper()
	words, path := strings.Fields(command), filepath.Join(t.TempDir(), "proof")
	expectLine(t, "s UNSATISFIABLE", words[0], append(words[1:], formula, path)...)
	proof, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return proof
}

func randomThreeSat(variables int) (clauses [][]sat.Lit) {
	random := rand.New(rand.NewPCG(1, 0))
	for len(clauses) < variables*9/2 {
		clause := sattest.RandomLits(random, variables, 3)
		if clause[0].Var() < clause[1].Var() && clause[1].Var() < clause[2].Var() {
			clauses = append(clauses, clause)
		}
	}
	return clauses
}

func TestProofsOfPeers(t *testing.T) {
	for _, command := range []string{"cadical", "cadical --no-binary", "kissat"} {
		for name, clauses := range map[string][][]sat.Lit{"pigeons": sattest.Pigeonhole(7), "random": randomThreeSat(170)} {
			t.Run(command+" on "+name, func(t *testing.T) {
				formula := writeFormula(t, clauses)
				result, err := elaborate(t, clauses, refute(t, command, formula))
				if err != nil {
					t.Fatal(err)
				}
				t.Logf("%d lemmas, %d by RAT", result.lastID-int64(len(clauses)), result.ratSteps)
				expectLine(t, "s VERIFIED UNSAT", "cake_lpr", formula, writeFile(t, "proof.lrat", result.text.Bytes()))
			})
		}
	}
}

func TestPeersAcceptRatSteps(t *testing.T) {
	for seed, checked := uint64(0), 0; checked < 3; seed++ {
		clauses, lines, ok := randomRefutation(t, rand.New(rand.NewPCG(seed, 0)))
		if !ok {
			continue
		}
		proof := encode(lines, false)
		result, err := elaborate(t, clauses, proof)
		if err != nil {
			t.Fatal(err)
		}
		if result.ratSteps > 0 {
			checked++
			formula := writeFormula(t, clauses)
			expectLine(t, "s VERIFIED", "drat-trim", formula, writeFile(t, "proof.drat", proof))
			expectLine(t, "s VERIFIED UNSAT", "cake_lpr", formula, writeFile(t, "proof.lrat", result.text.Bytes()))
		}
	}
}

func BenchmarkElaborate(b *testing.B) {
	clauses := randomThreeSat(250)
	proof := refute(b, "cadical", writeFormula(b, clauses))
	b.SetBytes(int64(len(proof)))
	for b.Loop() {
		err := drat.Elaborate(b.Context(), slices.Values(clauses), bytes.NewReader(proof), func(drat.Step) error { return nil })
		if err != nil {
			b.Fatal(err)
		}
	}
}
