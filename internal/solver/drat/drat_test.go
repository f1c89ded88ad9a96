package drat_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/solver/drat"
	"github.com/strata-planner/strata/internal/testkit/sattest"
	"github.com/strata-planner/strata/sat"
)

var square = sattest.Clauses([]int{1, 2}, []int{1, -2}, []int{-1, 2}, []int{-1, -2})

func TestExactOutput(t *testing.T) {
	clauses := append(sattest.Clauses([]int{3, 4}), square...)
	const want = "0 d 1 0\n6 1 0 2 3 0\n0 d 2 3 0\n7 2 0 6 4 0\n0 d 4 0\n8 0 6 7 5 0\n"
	for _, proof := range []string{
		"3 1 0\n1 0\n0\n",
		"1 0",
		"c a comment, née\r\nd 4 3 0\r\n\r\n1\t1\r\n0\r\nd 1 0\r\n",
		"d 9 9 0\n1 -1 0\n1 0\nwhat follows the conflict is not read",
		"a\x02\x00a\x00",
		"d\x20\x0a\x00a\x02\x00", // binary that starts like text
	} {
		got, err := elaborate(t, clauses, []byte(proof))
		if err != nil || got.text.String() != want {
			t.Errorf("%q: got %v and\n%swant\n%s", proof, err, &got.text, want)
		}
	}
}

func TestRefutationsWithoutLemmas(t *testing.T) {
	for _, clauses := range [][][]int{
		{{}},
		{{1, 2}, {}, {3}},
		{{1}, {-1}},
		{{1, -1}, {-1, 2, 2}, {-2, -3}, {1}, {1, 4}, {3}},
	} {
		if _, err := elaborate(t, sattest.Clauses(clauses...), nil); err != nil {
			t.Errorf("%v: %v", clauses, err)
		}
	}
}

func TestFaultyProofs(t *testing.T) {
	for proof, want := range map[string]string{
		"":                          "it ends after 0 lemmas without refuting the formula",
		"3 1 0":                     "it ends after 1 lemmas without refuting the formula",
		"0":                         "lemma 1 does not follow from the clauses before it",
		"d 2 1 0\n1 0":              "lemma 1 does not follow from the clauses before it",
		"3 0\n-3 0":                 "lemma 2 does not follow from the clauses before it",
		"3 1 0\n1":                  "line 2: it ends inside a clause",
		"d":                         "line 1: it ends inside a clause",
		"\n\n1 x 0":                 `line 3: expected a literal, found "x"`,
		"1-2 0":                     `line 1: expected a literal, found "-"`,
		"1 d 0":                     `line 1: expected a literal, found "d"`,
		"99999999999999999999 0":    "line 1: a literal is out of range",
		"a\x06\x00a\x02":            "byte 5: it ends inside a clause",
		"a\x06\x00x":                `byte 4: expected a or d, found "x"`,
		"a\x01\x00":                 "byte 2: a literal is out of range",
		"a\xff\xff\xff\xff\x7f\x00": "byte 6: a literal is out of range",
	} {
		_, err := elaborate(t, square, []byte(proof))
		if bad, ok := errors.AsType[*drat.ProofError](err); !ok || bad.Cause != want {
			t.Errorf("%q: got %v, want %s", proof, err, want)
		}
	}
}

func TestOtherErrorsPassThrough(t *testing.T) {
	broken := errors.New("broken")
	accept, refuse := func(drat.Step) error { return nil }, func(drat.Step) error { return broken }
	cancelled, cancel := context.WithCancelCause(t.Context())
	cancel(nil)
	run := func(ctx context.Context, proof io.Reader, emit func(drat.Step) error) error {
		return drat.Elaborate(ctx, slices.Values(square), proof, emit)
	}
	if err := run(t.Context(), iotest.ErrReader(broken), accept); !errors.Is(err, broken) {
		t.Errorf("a failing reader gives %v", err)
	}
	if err := run(t.Context(), strings.NewReader("1 0"), refuse); !errors.Is(err, broken) {
		t.Errorf("a failing consumer gives %v", err)
	}
	if err := run(cancelled, strings.NewReader("1 0"), accept); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gives %v", err)
	}
}

// A proofLine is an addition or a deletion.
type proofLine struct {
	deletion bool
	clause   []sat.Lit
}

func encode(lines []proofLine, asBinary bool) []byte {
	var proof bytes.Buffer
	for _, line := range lines {
		if asBinary {
			proof.WriteByte(map[bool]byte{false: 'a', true: 'd'}[line.deletion])
			for _, lit := range line.clause {
				proof.Write(binary.AppendUvarint(nil, uint64(lit)+2))
			}
			proof.WriteByte(0)
			continue
		}
		if line.deletion {
			proof.WriteString("d ")
		}
		fmt.Fprintln(&proof, strings.Trim(fmt.Sprint(line.clause), "[]"), 0)
	}
	return proof.Bytes()
}

// A recorder turns what the built-in solver learns into DRAT.
type recorder struct {
	lines  []proofLine
	lemmas map[cdcl.ID][]sat.Lit
}

func (r *recorder) Lemma(id cdcl.ID, clause []sat.Lit, _ []cdcl.ID) {
	r.lemmas[id] = slices.Clone(clause)
	r.lines = append(r.lines, proofLine{clause: r.lemmas[id]})
}

func (r *recorder) Delete(id cdcl.ID) { r.lines = append(r.lines, proofLine{true, r.lemmas[id]}) }

// randomRefutation returns a formula and a proof that first replaces some of its
// variables by new ones, which takes RAT steps, and then refutes the result.
func randomRefutation(t *testing.T, random *rand.Rand) (clauses [][]sat.Lit, lines []proofLine, ok bool) {
	variables := 4 + random.IntN(60)
	for range 5 * variables {
		clause := sattest.RandomLits(random, variables, 3-random.IntN(12)/11)
		slices.Sort(clause)
		clauses = append(clauses, slices.Compact(clause))
	}
	current := slices.Clone(clauses)
	for k := range random.IntN(5) {
		old, fresh := sat.Var(random.IntN(variables)), sat.Var(variables+k)
		definition := [][]sat.Lit{{fresh.Pos(), old.Neg()}, {fresh.Neg(), old.Pos()}}
		lines = append(lines, proofLine{clause: definition[0]}, proofLine{clause: definition[1]})
		for i, clause := range current {
			renamed := slices.Clone(clause)
			for j, lit := range renamed {
				if lit.Var() == old {
					renamed[j] = fresh.Pos() | lit&1
				}
			}
			if !slices.Equal(renamed, clause) {
				lines = append(lines, proofLine{clause: renamed}, proofLine{true, clause})
				current[i] = renamed
			}
		}
		lines = append(lines, proofLine{true, definition[0]}, proofLine{true, definition[1]})
	}
	solver, log := cdcl.New(), &recorder{lines, map[cdcl.ID][]sat.Lit{}}
	solver.Trace(log)
	for _, clause := range current {
		solver.Add(clause...)
	}
	status, err := solver.Solve(t.Context(), nil, sat.Unlimited)
	if err != nil {
		t.Fatal(err)
	}
	return clauses, log.lines, status == sat.Unsatisfiable
}

func TestRandomProofs(t *testing.T) {
	var ratSteps, rejected int
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 0))
		clauses, lines, ok := randomRefutation(t, random)
		if !ok || len(lines) == 0 {
			continue
		}
		result, err := elaborate(t, clauses, encode(lines, seed%2 == 0))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		ratSteps += result.ratSteps

		// A damaged proof may still hold, but must never give wrong LRAT.
		for range 3 {
			line := &lines[random.IntN(len(lines))]
			line.deletion, line.clause = random.IntN(4) == 0, line.clause[random.IntN(len(line.clause)+1):]
			_, err := elaborate(t, clauses, encode(lines, seed%2 == 0))
			if _, bad := errors.AsType[*drat.ProofError](err); bad {
				rejected++
			} else if err != nil {
				t.Fatalf("seed %d, damaged: %v", seed, err)
			}
		}
	}
	if ratSteps < 100 || rejected < 100 {
		t.Errorf("only %d RAT steps and %d rejections", ratSteps, rejected)
	}
}

func TestNewVariablesAreNumberedWithoutGaps(t *testing.T) {
	// The first lemma is trimmed, and its variable with it.
	const proof = "77 1 2 0\n536870912 -1 0\n-536870912 1 0\n536870912 0"
	result, err := elaborate(t, square, []byte(proof))
	if err != nil || !strings.Contains(result.text.String(), " -3 1 0 ") {
		t.Errorf("got %v and\n%s", err, &result.text)
	}
}
