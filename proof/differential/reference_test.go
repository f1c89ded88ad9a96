package differential

// These tests tie encode and decode to packages encoder and decoder.

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/strata-planner/strata/decoder"
	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sat"
)

// summary returns a formula's first line and the digest that the benchmarks' tables define.
// It ignores the order of clauses and literals, and nothing else.
func summary(dimacs string) string {
	header, body, _ := strings.Cut(dimacs, "\n")
	var lines []string
	for line := range strings.Lines(body) {
		words := strings.Fields(strings.TrimSuffix(line, "0\n"))
		slices.SortFunc(words, func(a, b string) int { return must(strconv.Atoi(a)) - must(strconv.Atoi(b)) })
		lines = append(lines, strings.Join(words, " ")+"\n")
	}
	slices.Sort(lines)
	digest := sha256.Sum256([]byte(strings.Join(lines, "")))
	return fmt.Sprintf("%s %x", header, digest[:8])
}

func (p *program) encode(path string, horizon int) answer {
	got := p.run(nil, "encode", path, "--horizon", strconv.Itoa(horizon))
	if got.output != "" {
		got.output = summary(got.output)
	}
	return got
}

func TestEncode(t *testing.T) {
	p, seen := verified(t), tally{}
	for _, s := range slices.AppendSeq(storedSamples(t), randomSamples(500)) {
		horizon, want := s.IntN(4), answer{code: unsupported}
		f, err := encoder.NewFormula(t.Context(), s.task, encoder.Reference, horizon)
		if !errors.Is(err, errors.ErrUnsupported) {
			var text bytes.Buffer
			must(0, sat.WriteDimacs(&text, f.Variables(), f.Clauses()))
			want = answer{accepted, summary(text.String())}
		}
		p.expect(s.name, p.encode(p.writeTask(s.task), horizon), want, err)
		seen.add("formula", want.code)
	}
	seen.require(t, 150, []string{"formula"}, accepted, unsupported)
}

func TestDigestsOfAnIndependentEncoder(t *testing.T) {
	p, seen := verified(t), tally{}
	for _, row := range testkit.Table(t, "small.tsv") {
		if steps, known := row.Int("steps"); known {
			want := answer{accepted, strings.Join([]string{"p cnf", row["cnf_variables"], row["cnf_clauses"], row["cnf_digest"]}, " ")}
			p.expect(row.Name(), p.encode(row["sas"], steps), want, nil)
			seen.add("digest", accepted)
		}
	}
	seen.require(t, 52, []string{"digest"}, accepted)
}

// solve returns a literal for each variable, or nil if there is no model.
func solve(t *testing.T, f *encoder.Formula) (model []sat.Lit) {
	solver := cdcl.New()
	for clause := range f.Clauses() {
		solver.Add(clause...)
	}
	if must(solver.Solve(t.Context(), nil, sat.Unlimited)) != sat.Satisfiable {
		return nil
	}
	for v := range sat.Var(f.Variables()) {
		if model = append(model, v.Pos()); !solver.Value(v.Pos()) {
			model[v] = v.Neg()
		}
	}
	return model
}

func TestDecode(t *testing.T) {
	p, seen := verified(t), tally{}
	for s := range randomSamples(800) {
		horizon := 1 + s.IntN(4)
		f, err := encoder.NewFormula(t.Context(), s.task, encoder.Reference, horizon)
		if errors.Is(err, errors.ErrUnsupported) {
			continue
		}
		model := solve(t, must(f, err))
		if model == nil {
			continue
		}
		at := s.IntN(len(model))
		partial := slices.Concat(model[:at], model[at+1:])
		flipped := append(slices.Clone(partial), model[at].Not())
		contradictory := append(slices.Clone(model), model[at].Not())
		path := p.writeTask(s.task)
		for _, lits := range [][]sat.Lit{model, partial, flipped, contradictory} {
			want := answer{code: rejected}
			plan, err := decoder.Decode(s.task, f, lits)
			if err == nil {
				actions := planfile.Actions(s.task, plan)
				cost := must(s.task.Replay(must(planfile.Match(t.Context(), s.task, actions))))
				want = answer{accepted, string(planfile.Format(actions, big.NewRat(cost, 1), planfile.UnitCost(s.task)))}
			}
			text := []byte("s SATISFIABLE\nv " + strings.Trim(fmt.Sprint(lits), "[]") + " 0\n")
			p.expect(fmt.Sprint(s.name, lits), p.run(text, "decode", path, "--horizon", strconv.Itoa(horizon), "--model", "-"), want, err)
			seen.add("model", want.code)
		}
	}
	seen.require(t, 100, []string{"model"}, accepted, rejected)
}
