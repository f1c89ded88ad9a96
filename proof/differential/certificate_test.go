package differential

// These tests tie Certificate.v to package cert.

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/testkit/certtest"
	"github.com/strata-planner/strata/sas"
)

var bothSemantics = []cert.Semantics{cert.Forall, cert.Sequential}

func boundHeader(semantics cert.Semantics, facts cert.Facts, layers, horizon int) cert.Header {
	return cert.Header{Claim: cert.Claim{Kind: cert.NoPlanWithin, Semantics: semantics, Horizon: horizon}, Layers: layers, Facts: facts}
}

// boundClauses returns the formula as a prover gets it.
func boundClauses(task *sas.Task, header cert.Header) (clauses formula, err error) {
	f, err := cert.NewFormula(task, header.Claim.Semantics, header.Facts)
	if err != nil {
		return nil, err
	}
	add := func(lits ...cert.Lit) {
		clause := make([]int, len(lits))
		for i, lit := range lits {
			clause[i] = int(lit>>1) * (1 - 2*int(lit&1))
		}
		clauses = append(clauses, clause)
	}
	for _, lit := range f.Initial() {
		add(lit)
	}
	for time := range header.Layers {
		for clause := range f.Step(time) {
			add(clause...)
		}
	}
	for _, lit := range f.Goal(header.Claim.Horizon) {
		add(lit)
	}
	return clauses, nil
}

func compareBound(o *oracle, s sample, header cert.Header) (outcome string) {
	built, err := boundClauses(s.task, header)
	proved, accepted := o.bound(s.task, header)
	if accepted != (err == nil) {
		o.t.Fatalf("%s, %+v: the facts are %s in Coq, and Go says %v", s.name, header, verdict(accepted), err)
	}
	if err := sameSequence(built, proved); err != nil {
		o.t.Fatalf("%s, %+v: %v", s.name, header, err)
	}
	return verdict(accepted)
}

func TestBoundFormulaOfRandomTasks(t *testing.T) {
	o, seen := startOracle(t), tally{}
	for s := range randomSamples() {
		for _, facts := range []cert.Facts{{}, certtest.Facts(t, s.task)} {
			for _, semantics := range bothSemantics {
				layers := s.IntN(4)
				seen[compareBound(o, s, boundHeader(semantics, facts, layers, s.IntN(layers+1)))]++
			}
		}
	}
	seen.require(t, 3000, "accepted")
}

func TestBoundFormulaOfStoredTasks(t *testing.T) {
	o, seen := startOracle(t), tally{}
	for _, s := range storedSamples(t) {
		facts := certtest.Facts(t, s.task)
		for _, semantics := range bothSemantics {
			seen[compareBound(o, s, boundHeader(semantics, facts, 2, 1))]++
		}
	}
	seen.require(t, 80, "accepted")
}

// A proof is checked against clauses that the checker looks up by number, which
// is other code than a prover calls. Export writes those.
func TestFormulaThatAProofRefutes(t *testing.T) {
	o, seen := startOracle(t), tally{}
	dir := t.TempDir()
	for s := range randomSamples() {
		certificate := certtest.Bound(t, dir, s.task, bothSemantics[s.IntN(2)], 4)
		if certificate == nil || readHeader(certificate).Claim.Kind != cert.NoPlanWithin {
			continue
		}
		var exported strings.Builder
		must(cert.Export(s.task, bytes.NewReader(certificate), &exported, io.Discard))
		proved, _ := o.bound(s.task, readHeader(certificate))
		if err := sameSequence(parseDIMACS(exported.String()), proved); err != nil {
			t.Fatalf("%s: %v", s.name, err)
		}
		seen["compared"]++
	}
	seen.require(t, 200, "compared")
}

func readHeader(certificate []byte) (header cert.Header) {
	content := bufio.NewReader(must(gzip.NewReader(bytes.NewReader(certificate))))
	must(content.ReadString('\n'))
	must(0, json.Unmarshal(must(content.ReadBytes('\n')), &header))
	return header
}

func parseDIMACS(text string) formula {
	_, body, _ := strings.Cut(text, "\n")
	var numbers []int
	for word := range strings.FieldsSeq(body) {
		numbers = append(numbers, must(strconv.Atoi(word)))
	}
	return splitClauses(numbers)
}

// toggle adds or removes one number, which is at times just out of range. A
// few lists come out with a repeat or out of order.
func toggle[N ~int | ~int32](s sample, items []N, count int) []N {
	item := N(s.IntN(count + 1))
	items = slices.Clone(items)
	at, found := slices.BinarySearch(items, item)
	switch {
	case s.IntN(20) == 0:
		return append(items, item)
	case found:
		return slices.Delete(items, at, at+1)
	}
	return slices.Insert(items, at, item)
}

// alter returns facts that differ a little, since the border between those
// that pass and those that do not is where two checks would disagree.
func (s sample) alter(facts cert.Facts) cert.Facts {
	atoms, groups := atomCount(s.task), slices.Clone(facts.Mutexes)
	switch choice := s.IntN(6); {
	case choice == 0:
		facts.Never = toggle(s, facts.Never, atoms)
	case choice == 1:
		facts.Omitted = toggle(s, facts.Omitted, len(s.task.Operators))
	case choice == 2 && len(groups) > 0:
		at := s.IntN(len(groups))
		facts.Mutexes = slices.Delete(groups, at, at+1)
	case choice == 3 && len(groups) > 0:
		at := s.IntN(len(groups))
		groups[at] = toggle(s, groups[at], atoms)
		facts.Mutexes = groups
	default:
		facts.Mutexes = append(groups, toggle(s, toggle(s, []cert.Atom{}, atoms), atoms))
	}
	return facts
}

func TestAlteredFacts(t *testing.T) {
	o, seen := startOracle(t), tally{}
	for s := range randomSamples() {
		for _, facts := range []cert.Facts{{}, certtest.Facts(t, s.task)} {
			for range 15 {
				altered := s.alter(facts)
				outcome := compareBound(o, s, boundHeader(cert.Forall, altered, 1, 1))
				if seen[outcome]++; outcome == "accepted" {
					facts = altered
				}
			}
		}
	}
	seen.require(t, 5000, "accepted", "refused")
}

func TestExcludedGoal(t *testing.T) {
	o, seen := startOracle(t), tally{}
	zipper := gzip.NewWriter(nil)
	for s := range randomSamples() {
		found := certtest.Facts(t, s.task)
		invariants := cert.Facts{Never: found.Never, Mutexes: found.Mutexes}
		for _, facts := range []cert.Facts{found, invariants, s.alter(invariants)} {
			header := cert.Header{Task: must(cert.Digest(s.task)), Claim: cert.Claim{Kind: cert.GoalExcluded}, Facts: facts}
			var certificate bytes.Buffer
			zipper.Reset(&certificate)
			must(fmt.Fprintf(zipper, "strata-certificate 1\n%s\n", must(json.Marshal(header))))
			must(0, zipper.Close())
			_, err := cert.Verify(s.task, &certificate)
			accepted := o.agrees("goal-excluded", s.task, factsText(facts))
			if accepted != (err == nil) {
				t.Fatalf("%s, %+v: %s in Coq, and Go says %v", s.name, facts, verdict(accepted), err)
			}
			seen[verdict(accepted)]++
		}
	}
	seen.require(t, 200, "accepted", "refused")
}
