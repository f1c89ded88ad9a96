// Package forged_test tries guessed evidence of version 2 on tiny tasks. It shares no habits
// with the provers, and imports none, so that it is quickly built again with a planted bug.
package forged_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

type guesser struct {
	*rand.Rand
	task  *sas.Task
	facts []sas.Fact // by atom
	body  []byte
}

func (g *guesser) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *guesser) someFacts(most int) (facts []sas.Fact) {
	for range g.IntN(most + 1) {
		facts = append(facts, g.facts[g.IntN(len(g.facts))])
	}
	return facts
}

// newTask may return one that is not well formed.
func (g *guesser) newTask() *sas.Task {
	task := &sas.Task{Metric: true}
	g.facts = nil
	add := func(layer, size int) {
		for value := range size {
			g.facts = append(g.facts, sas.Fact{Var: sas.Var(len(task.Init)), Value: sas.Value(value)})
		}
		task.Variables = append(task.Variables, sas.Variable{Name: "v", AxiomLayer: layer, Values: []string{"a", "b", "c"}[:size]})
		task.Init = append(task.Init, 0)
	}
	for range 1 + g.IntN(2) {
		add(sas.NotDerived, 2+g.IntN(2))
	}
	basic := g.facts
	if g.oneIn(4) {
		add(0, 2)
		task.Axioms = []sas.Axiom{{Conditions: []sas.Fact{basic[g.IntN(len(basic))]}, Head: g.facts[len(g.facts)-1]}}
	}
	task.Goal = append(g.someFacts(1), g.facts[len(g.facts)-1])
	for range 1 + g.IntN(3) {
		o := sas.Operator{Name: "o", Prevail: g.someFacts(1), Cost: g.Int64N(3)}
		for range 1 + g.IntN(2) {
			set := basic[g.IntN(len(basic))]
			e := sas.Effect{Var: set.Var, Old: sas.Value(g.IntN(3) - 1), New: set.Value}
			if g.oneIn(2) {
				e.Conditions = g.someFacts(1)
			}
			o.Effects = append(o.Effects, e)
		}
		task.Operators = append(task.Operators, o)
	}
	return task
}

func (g *guesser) put(numbers ...int) {
	for _, n := range numbers {
		g.body = binary.AppendUvarint(g.body, uint64(n))
	}
}

func (g *guesser) putAscending(numbers []int) {
	g.put(len(numbers))
	for i, last := 0, 0; i < len(numbers); i, last = i+1, numbers[i] {
		g.put(numbers[i] - last)
	}
}

// subset returns from 1 to so many numbers below an end, ascending.
func (g *guesser) subset(most, end int) []int {
	return slices.Sorted(slices.Values(g.Perm(end)[:1+g.IntN(min(most, end))]))
}

func (g *guesser) tables(bound int) {
	var sizes []int
	g.put(1 + g.IntN(4)/3)
	for range g.body[len(g.body)-1] {
		atoms := g.subset(2, len(g.facts))
		g.putAscending(atoms)
		first, last := g.facts[atoms[0]], g.facts[atoms[len(atoms)-1]]
		if whole := first.Var == last.Var && len(atoms) == len(g.task.Variables[first.Var].Values); whole {
			sizes = append(sizes, len(atoms))
		} else {
			sizes = append(sizes, len(atoms)+1)
		}
	}
	sums, patterns := 1+g.IntN(4)/3, 1+g.IntN(4)/3
	g.put(sums, patterns)
	for range patterns {
		features, own := g.subset(2, len(sizes)), g.subset(2, sums)
		g.putAscending(features)
		g.putAscending(own)
		entries := len(own)
		for _, feature := range features {
			entries *= sizes[feature]
		}
		for range entries {
			g.put([]int{0, 1, 1, 1, 2, bound + 1}[g.IntN(6)])
		}
	}
}

func (g *guesser) closedSet(bound int) {
	if g.oneIn(5) {
		g.putAscending(g.subset(1, len(g.task.Init)))
	} else {
		g.put(0)
	}
	if g.oneIn(3) {
		g.put(0, 0, 0)
	} else {
		g.tables(bound)
	}
	more := g.IntN(4) / 3
	if g.put(more, bound); more > 0 {
		g.put(1, g.IntN(len(g.task.Operators)), 1+g.IntN(bound))
	}
	if g.oneIn(8) {
		g.put(1)
		g.putAscending(g.subset(2, len(g.facts)))
		g.put(bound)
	}
	g.put(make([]int, more+1)...)
}

// guess fills the body, and claims that no plan costs less than the bound, or more.
func (g *guesser) guess(argument string, bound int) (header cert.Header) {
	header.Claim, g.body = cert.Claim{Kind: cert.GoalUnreachable}, g.body[:0]
	switch g.IntN(12) {
	case 0, 1:
		header.Facts.Omitted = g.subset(3, len(g.task.Operators))
	case 2:
		header.Facts.Never = []cert.Atom{cert.Atom(g.IntN(len(g.facts)))}
	}
	switch argument {
	case "tables":
		header.Claim = cert.Claim{Kind: cert.NoPlanBelow, Measure: cert.Cost, Bound: int64(bound)}
		g.closedSet(bound)
	case "dead ends":
		g.put(0)
		g.closedSet(1)
	case "resource":
		supply := 0
		for _, fact := range g.facts {
			weight := g.IntN(4) / 2 * (1 + g.IntN(2))
			if header.Weights = append(header.Weights, uint32(weight)); fact.Value == 0 {
				supply += weight
			}
			if slices.Contains(g.task.Goal, fact) {
				supply -= weight
			}
		}
		if supply >= 0 {
			g.closedSet(max(supply+1-g.IntN(4)/3, 1))
		}
	case "parity":
		terms := 1 + g.IntN(3)
		g.put(terms)
		for range terms {
			a := g.IntN(len(g.facts))
			g.put(a, []int{a, g.IntN(len(g.facts))}[g.IntN(2)])
		}
	}
	return header
}

var (
	file      bytes.Buffer
	zipper, _ = gzip.NewWriterLevel(nil, gzip.NoCompression)
)

func verify(t *testing.T, task *sas.Task, header cert.Header, body []byte) error {
	line, err := json.Marshal(header)
	if err != nil {
		t.Fatal(err)
	}
	file.Reset()
	zipper.Reset(&file)
	if _, err = fmt.Fprintf(zipper, "strata-certificate 2\n%s\n%s", line, body); err != nil || zipper.Close() != nil {
		t.Fatal("cannot compress:", err)
	}
	_, err = cert.Verify(task, &file)
	return err
}

func TestGuessesAreAcceptedOnlyWhereTrue(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(800)) // each check makes new buffers
	arguments, accepted, rejected := []string{"tables", "dead ends", "resource", "parity"}, map[string]int{}, 0
	for seed := range uint64(10_000) {
		g := &guesser{Rand: rand.New(rand.NewPCG(seed, 0))}
		if g.task = g.newTask(); g.task.Validate() != nil {
			continue
		}
		digest, err := cert.Digest(g.task)
		if err != nil {
			t.Fatal(err)
		}
		_, cost, solvable := testkit.CheapestPlan(g.task)
		for i := 0; i < len(arguments) && seed%4 == 0 || i < 28 && solvable; i++ {
			argument := arguments[i%len(arguments)]
			header := g.guess(argument, int(cost)+1)
			header.Task = digest
			switch err := verify(t, g.task, header, g.body); {
			case err == nil && solvable:
				t.Fatalf("seed %d: accepted a forgery: %+v with the body %v", seed, header, g.body)
			case err == nil:
				accepted[argument]++
			case solvable:
				rejected++
			}
		}
	}
	if slices.ContainsFunc(arguments, func(argument string) bool { return accepted[argument] < 50 }) || rejected < 10_000 {
		t.Errorf("only %v were accepted, and %d were false", accepted, rejected)
	}
}
