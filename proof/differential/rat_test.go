package differential

// The built-in solver writes no RAT steps, so this test puts random ones before its proofs.

import (
	"slices"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/portfolio"
)

// A preamble is some steps of a proof, and the clauses after them in the codes of binary LRAT.
type preamble struct {
	body      []uint64
	clauses   [][]uint64 // by id - 1; nil once deleted
	inputs    int
	variables int
}

func newPreamble(s sample, c certificate) (p preamble) {
	f := must(cert.NewFormula(s.task, c.Claim.Semantics, c.Facts))
	add := func(lits ...cert.Lit) {
		clause := make([]uint64, len(lits))
		for i, lit := range lits {
			clause[i] = uint64(lit)
		}
		p.clauses = append(p.clauses, clause)
	}
	for _, lit := range f.Initial() {
		add(lit)
	}
	for time := range c.Layers {
		for clause := range f.Step(time) {
			add(clause...)
		}
	}
	for _, lit := range f.Goal(c.Claim.Horizon) {
		add(lit)
	}
	p.inputs, p.variables = len(p.clauses), f.Variables(c.Layers)
	return p
}

// propagate returns at most so many hints, and the literals that are false after them.
func (p preamble) propagate(isFalse []uint64, most int) (hints, after []uint64) {
	for id := 0; id < len(p.clauses) && len(hints) < most; id++ {
		open := slices.DeleteFunc(slices.Clone(p.clauses[id]), func(lit uint64) bool { return slices.Contains(isFalse, lit) })
		if p.clauses[id] != nil && len(open) == 0 {
			return append(hints, 2*uint64(id+1)), isFalse
		} else if len(open) == 1 && !slices.Contains(isFalse, open[0]^1) {
			hints, isFalse = append(hints, 2*uint64(id+1)), append(slices.Clip(isFalse), open[0]^1)
		}
	}
	return hints, isFalse
}

// extended adds a deletion, or a random lemma with hints that may or may not be enough.
func (p preamble) extended(s sample) (string, preamble) {
	p.body, p.clauses = slices.Clone(p.body), slices.Clone(p.clauses)
	if s.IntN(6) == 0 {
		id := len(p.clauses) - s.IntN(min(len(p.clauses), 1<<s.IntN(9)))
		p.body, p.clauses[id-1] = append(p.body, 'd', 2*uint64(id), 0), nil
		return "deletion", p
	}
	var lemma []uint64
	for range 1 + s.IntN(3) { // mostly among the newest variables, and at times one too new
		variable := p.variables + 2 - s.IntN(min(p.variables+2, 4<<s.IntN(5)))
		lemma = append(lemma, 2*uint64(variable)+s.Uint64N(2))
	}
	kind := "pure literal"
	hints, isFalse := p.propagate(lemma, s.IntN(3))
	for id, clause := range p.clauses {
		if slices.Contains(clause, lemma[0]^1) {
			others := slices.DeleteFunc(slices.Clone(clause), func(lit uint64) bool { return lit == lemma[0]^1 })
			group, _ := p.propagate(slices.Concat(isFalse, others), len(p.clauses)*s.IntN(8))
			kind, hints = "resolvents", append(append(hints, 2*uint64(id+1)+1), group...)
		}
	}
	if s.IntN(4) == 0 {
		hints = nudged(s, hints)
	}
	p.clauses, p.variables = append(p.clauses, lemma), max(p.variables, int(slices.Max(lemma)/2))
	p.body = slices.Concat(p.body, []uint64{'a', 2 * uint64(len(p.clauses))}, lemma, []uint64{0}, hints, []uint64{0})
	return kind, p
}

// before puts the preamble before a proof, whose lemmas get later ids.
func (p preamble) before(proof []uint64) []uint64 {
	body := slices.Clone(p.body)
	list := func(ids int) {
		for i := 0; i == 0 || body[len(body)-1] != 0; i++ {
			if body, proof = append(body, proof[0]), proof[1:]; i < ids && int(body[len(body)-1]/2) > p.inputs {
				body[len(body)-1] += 2 * uint64(len(p.clauses)-p.inputs)
			}
		}
	}
	for len(proof) > 0 {
		if body, proof = append(body, proof[0]), proof[1:]; body[len(body)-1] == 'a' {
			list(1)
		}
		list(len(proof))
	}
	return body
}

func TestRATSteps(t *testing.T) {
	p, seen, options := verified(t), tally{}, portfolio.Defaults()
	options.MaxHorizon = 2
	for s := range randomSamples(200) {
		file := certify(p, s.task, options)
		if file == nil || takeApart(file).Claim.Kind != cert.NoPlanWithin {
			continue
		}
		c := takeApart(file)
		w, proof, steps := walk{s, p, seen, tally{}}, c.body, newPreamble(s, c)
		for i := range 100 {
			if i%50 == 0 {
				clear(w.shown)
			}
			kind, other := steps.extended(s)
			if c.body = other.before(proof); w.try(kind, c) {
				steps = other
			}
		}
	}
	seen.require(t, 50, []string{"deletion", "pure literal", "resolvents"}, accepted, rejected)
}
