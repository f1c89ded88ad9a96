package cert_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/sas"
)

// toggle is solvable in one step, so no proof may refute its horizon 2.
func toggle() *sas.Task {
	return &sas.Task{
		Variables: []sas.Variable{{Name: "light", AxiomLayer: sas.NotDerived, Values: []string{"off", "on"}}},
		Init:      []sas.Value{0},
		Goal:      []sas.Fact{{Value: 1}},
		Operators: []sas.Operator{
			{Name: "on", Effects: []sas.Effect{{Old: 0, New: 1}}},
			{Name: "off", Effects: []sas.Effect{{Old: 1, New: 0}}},
		},
	}
}

// A partialProof grows a proof about toggle, and keeps its own list of clauses.
type partialProof struct {
	forgery
	clauses   [][]int64 // by id - 1; nil once deleted
	variables int64
}

func newPartialProof() *partialProof {
	formula := must(cert.NewFormula(toggle(), cert.Forall, cert.Facts{}))
	header := cert.Header{Task: must(cert.Digest(toggle())), Claim: cert.Claim{Kind: cert.NoPlanWithin, Semantics: cert.Forall, Horizon: 2}, Layers: 2}
	return &partialProof{forgery{firstLine: "strata-certificate 1\n", Header: header}, unrolled(formula, 2, 2), int64(formula.Variables(2))}
}

// try adds the lemma if the checker gets past it, and otherwise says why not.
func (p *partialProof) try(literals []int64, hints ...int64) error {
	p.steps = append(p.steps, lemma(int64(len(p.clauses)+1), literals, hints...))
	if _, err := verify(toggle(), p.file()); !strings.Contains(err.Error(), "ends before the empty clause") {
		p.steps = p.steps[:len(p.steps)-1]
		return err
	}
	p.clauses = append(p.clauses, literals)
	for _, lit := range literals {
		p.variables = max(p.variables, lit, -lit)
	}
	return nil
}

func (p *partialProof) delete(id int64) {
	if p.clauses[id-1] != nil {
		p.steps, p.clauses[id-1] = append(p.steps, step{{id}}), nil
	}
}

// candidates returns the negated ids of the live clauses that hold the literal.
func (p *partialProof) candidates(lit int64) (hints []int64) {
	for i, clause := range p.clauses {
		if slices.Contains(clause, lit) {
			hints = append(hints, -int64(i+1))
		}
	}
	return hints
}

func (p *partialProof) satisfiable() bool {
	for model := range 1 << p.variables {
		holds := func(lit int64) bool { return (model>>(max(lit, -lit)-1)&1 == 1) == (lit > 0) }
		if !slices.ContainsFunc(p.clauses, func(clause []int64) bool { return clause != nil && !slices.ContainsFunc(clause, holds) }) {
			return true
		}
	}
	return false
}

func TestRATSteps(t *testing.T) {
	p := newPartialProof()
	x, n := p.variables+1, int64(len(p.clauses))
	const startsOff = 1 // both the variable and its unit clause
	for _, test := range []struct {
		name            string
		literals, hints []int64
		reason          string
	}{
		{"new variable", []int64{-x, 2}, nil, ""},
		{"another clause for it", []int64{-x, startsOff}, nil, ""},
		{"no candidates", []int64{x, -2}, nil, "cover 0 of 2 RAT candidates"},
		{"missing candidate", []int64{x, -2}, []int64{-(n + 1)}, "cover 1 of 2 RAT candidates"},
		{"repeated candidate", []int64{x, -2}, []int64{-(n + 1), -(n + 1)}, "out of order"},
		{"unrelated candidate", []int64{x, -2}, []int64{-2, -(n + 1)}, "does not hold the negated pivot"},
		{"resolvent without hints", []int64{x, -2}, []int64{-(n + 1), -(n + 2)}, "without a conflict"},
		{"pivot not first", []int64{-2, x}, []int64{-(n + 1), -(n + 2), startsOff}, "does not hold the negated pivot"},
		{"all resolvents follow", []int64{x, -2}, []int64{-(n + 1), -(n + 2), startsOff}, ""},
		{"lemma counts as a candidate", []int64{-x}, nil, "cover 0 of 1 RAT candidates"},
		{"the goal is no pure literal", []int64{-p.clauses[n-1][0]}, nil, "RAT candidates"},
	} {
		if err := p.try(test.literals, test.hints...); (err == nil) != (test.reason == "") || err != nil && !strings.Contains(err.Error(), test.reason) {
			t.Errorf("%s: got %v, want %q", test.name, err, test.reason)
		}
	}
}

// The checker counts candidates and does not look for them, so its count must be
// right for every literal, whatever was added and deleted.
func TestRandomRATStepsKeepTheClausesSatisfiable(t *testing.T) {
	accepted := 0
	for seed := range uint64(60) {
		random, p := rand.New(rand.NewPCG(seed, 0)), newPartialProof()
		for range 60 {
			if random.IntN(5) == 0 {
				p.delete(1 + random.Int64N(int64(len(p.clauses))))
			}
			var literals []int64
			for _, v := range random.Perm(min(int(p.variables)+1, 10))[:1+random.IntN(4)] {
				literals = append(literals, int64(v+1)*(1-2*random.Int64N(2)))
			}
			hints := p.candidates(-literals[0])
			blocked := !slices.ContainsFunc(hints, func(id int64) bool {
				return !slices.ContainsFunc(literals[1:], func(lit int64) bool { return slices.Contains(p.clauses[-id-1], -lit) })
			})
			if len(hints) > 0 && p.try(literals, hints[1:]...) == nil {
				t.Fatalf("seed %d: %v passed without candidate %d", seed, literals, -hints[0])
			}
			if err := p.try(literals, hints...); (err == nil) != blocked {
				t.Fatalf("seed %d: %v is blocked: %v, but the checker says %v", seed, literals, blocked, err)
			} else if err == nil {
				accepted++
			}
		}
		if !p.satisfiable() {
			t.Fatalf("seed %d: the lemmas made the clauses unsatisfiable", seed)
		}
	}
	if accepted < 300 {
		t.Errorf("only %d lemmas were accepted", accepted)
	}
}
