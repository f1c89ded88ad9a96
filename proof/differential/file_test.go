package differential

// These tests are about the file around the evidence, and about its size.

import (
	"bytes"
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

func ferry(t *testing.T, name string) (*sas.Task, []byte) {
	dir := filepath.Join(testkit.Root(t), "cert", "testdata")
	return testkit.ReadSAS(t, filepath.Join(dir, "ferry.sas")), must(os.ReadFile(filepath.Join(dir, "ferry-"+name+".v1.cert")))
}

func TestSpellingsOfTheHeader(t *testing.T) {
	p := verified(t)
	task, file := ferry(t, "forall")
	content := takeApart(file).content()
	for _, test := range []struct {
		old, new string
		want     int
	}{
		{`"claim":{`, " \"claim\" :\t{ ", accepted},
		{`"layers"`, `"plan":null,"weights":null,"layers"`, accepted},
		{`"horizon"`, `"measure":"","bound":-0,"horizon"`, accepted},
		{"}\n", "} \n", rejected},
		{`"layers"`, `"plan":[],"layers"`, rejected},
		{`"layers"`, `"weights":[],"layers"`, rejected},
		{`"layers"`, `"other":0,"layers"`, rejected},
		{`"layers"`, `"Layers"`, rejected},
		{`"layers"`, `"\u006cayers"`, rejected},
		{`"horizon"`, `"horizon":0,"horizon"`, rejected},
		{`"horizon":`, `"horizon":0`, rejected},
		{`"horizon":`, `"horizon":-`, rejected},
		{`"horizon":`, `"bound":1,"horizon":`, rejected},
		{`"layers":`, `"layers":99999999999999999`, rejected},
		{`"layers":`, `"layers":9999999999999999999999`, rejected},
		{`,"facts"`, `.0,"facts"`, rejected},
		{`"forall"`, `"exists"`, rejected},
		{`"no-plan-within"`, `"no-plan"`, rejected},
		{`"task":"`, `"task":"0`, rejected},
		{`"facts":`, `"facts":` + string(bytes.Repeat([]byte("["), 1<<20)), rejected},
		{"certificate 1", "certificate 2", accepted},
		{"certificate 1", "certificate 01", rejected},
		{"certificate 1", "certificate 99", unsupported},
		{"strata-", "Strata-", rejected},
	} {
		changed := bytes.Replace(content, []byte(test.old), []byte(test.new), 1)
		if code := compareVerify(p, test.old, task, zipped(changed)); code != test.want || bytes.Equal(changed, content) {
			t.Errorf("%q as %.40q: both exit with %d, want %d", test.old, test.new, code, test.want)
		}
	}
}

func TestDamagedFiles(t *testing.T) {
	p := verified(t)
	task, file := ferry(t, "actions")
	content := takeApart(file).content()
	damaged := [][]byte{
		content, append(slices.Clip(file), 0), append(slices.Clip(file), 'x'), slices.Concat(file, zipped(nil)),
		slices.Concat(zipped(content[:30]), zipped(content[30:])), zipped(append(slices.Clip(content), 0)),
	}
	for at := 0; at < len(file); at += 3 {
		flipped := slices.Clone(file)
		flipped[len(file)-1-at%20] ^= 1
		damaged = append(damaged, file[:at], flipped, zipped(content[:at*len(content)/len(file)]))
	}
	for i, file := range damaged {
		if compareVerify(p, "a damaged file", task, file) != rejected {
			t.Errorf("both accept damaged file %d", i)
		}
	}
}

// A state without a plan may need anything, and a zone that nothing enters may weigh anything.
func TestTheLargestNumbers(t *testing.T) {
	p := verified(t)
	task := &sas.Task{
		Variables: []sas.Variable{{Name: "lamp", AxiomLayer: sas.NotDerived, Values: []string{"off", "on"}}},
		Init:      []sas.Value{0}, Goal: []sas.Fact{{Value: 1}},
	}
	c := certificate{version: 1, Header: cert.Header{Claim: cert.Claim{Kind: cert.NoPlanBelow, Measure: cert.Cost, Bound: 1 << 60}}}
	for n, want := range map[uint64]int{1<<60 - 1: rejected, 1 << 60: accepted, 1<<62 + 1: accepted, math.MaxInt64: accepted, 1 << 63: rejected, math.MaxUint64: rejected} {
		c.body = []uint64{0, n, 1, 1, 1, n, 1, n, 1, n, 1, n, 1, n, 0}
		if code := compareVerify(p, "large numbers", task, c.fileFor(task)); code != want {
			t.Errorf("%d: both exit with %d, want %d", n, code, want)
		}
	}
}

func TestAMillionStates(t *testing.T) {
	const bits = 20
	p, task := verified(t), testkit.Counter(bits)
	need := uint64(1 << bits)
	set := closedSet{states: allStates(task, testkit.Key, func(sas.State) uint64 { need--; return need })}
	c := certificate{2, cert.Header{Claim: cert.Claim{Kind: cert.Optimal, Measure: cert.Actions, Bound: 1<<bits - 1}}, set.appendTo(nil)}
	for _, s := range set.states[1:] {
		c.Plan = append(c.Plan, []int{int(s.operator)})
	}
	if len(set.states) != 1<<bits || compareVerify(p, "a counter", task, c.fileFor(task)) != accepted {
		t.Errorf("%d states are not accepted", len(set.states))
	}
}

// The proof starts with lemmas that repeat a unit clause. The first has a million hints.
func TestAProofOf100MB(t *testing.T) {
	p := verified(t)
	task, file := ferry(t, "forall")
	c := takeApart(file)
	steps := newPreamble(sample{task: task}, c)
	unit, proof := steps.clauses[0], c.body
	c.body = nil
	content := c.content()
	for hints := 1 << 20; len(content) < 100e6; hints = 50 {
		steps.clauses = append(steps.clauses, unit)
		content = binary.AppendUvarint(append(content, 'a'), 2*uint64(len(steps.clauses)))
		content = append(append(content, byte(unit[0]), 0), bytes.Repeat([]byte{4}, hints)...)
		content = append(content, 2, 0)
	}
	for _, n := range steps.before(proof) {
		content = binary.AppendUvarint(content, n)
	}
	if compareVerify(p, "a long proof", task, zipped(content)) != accepted {
		t.Error("both reject it")
	}
}
