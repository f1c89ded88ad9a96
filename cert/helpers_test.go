package cert_test

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"io"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

// The ferry task needs 5 forall-steps and 6 actions. These are some of its
// atoms and operators.
const (
	ferryNorth, ferrySouth, ferryDock = 0, 1, 4
	carNorth, carSouth, carAboard     = 5, 6, 7
	carOnMoon                         = 8
	deckFree, deckFull                = 9, 10
	lampOn                            = 12

	boardNorth, launch, honk = 8, 13, 14
)

func ferry(t testing.TB) *sas.Task { return testkit.ReadSAS(t, "testdata/ferry.sas") }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A forgery is a certificate taken apart.
type forgery struct {
	firstLine string
	cert.Header
	steps []step
}

// A step holds the lists of a step of the proof: a lemma's id and literals and
// then its hints, or else the ids to delete.
type step [][]int64

func lemma(id int64, literals []int64, hints ...int64) step {
	return step{append([]int64{id}, literals...), hints}
}

func inflate(certificate []byte) []byte {
	return must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(certificate)))))
}

func deflate(content []byte) []byte {
	var zipped bytes.Buffer
	zipper.Reset(&zipped)
	must(zipper.Write(content))
	must(0, zipper.Close())
	return zipped.Bytes()
}

// zipper is shared because a new one takes longer than most checks.
var zipper = must(gzip.NewWriterLevel(nil, gzip.HuffmanOnly))

func takeApart(certificate []byte) *forgery {
	r := bufio.NewReader(bytes.NewReader(inflate(certificate)))
	f := &forgery{firstLine: must(r.ReadString('\n'))}
	must(0, json.Unmarshal(must(r.ReadBytes('\n')), &f.Header))
	for tag, err := r.ReadByte(); err == nil; tag, err = r.ReadByte() {
		lists := make(step, map[byte]int{'d': 1, 'a': 2}[tag])
		for i := range lists {
			for code := must(binary.ReadUvarint(r)); code != 0; code = must(binary.ReadUvarint(r)) {
				lists[i] = append(lists[i], int64(code>>1)*(1-2*int64(code&1)))
			}
		}
		f.steps = append(f.steps, lists)
	}
	return f
}

func (f *forgery) content() []byte {
	content := append(append([]byte(f.firstLine), must(json.Marshal(f.Header))...), '\n')
	for _, lists := range f.steps {
		content = append(content, " da"[len(lists)])
		for _, list := range lists {
			for _, n := range list {
				content = binary.AppendUvarint(content, uint64(max(2*n, 1-2*n)))
			}
			content = append(content, 0)
		}
	}
	return content
}

func (f *forgery) file() []byte { return deflate(f.content()) }

func verify(task *sas.Task, certificate []byte) (cert.Claim, error) {
	return cert.Verify(task, bytes.NewReader(certificate))
}

// unrolled returns the formula of a header in DIMACS numbers.
func unrolled(formula *cert.Formula, layers, horizon int) (clauses [][]int64) {
	add := func(lits ...cert.Lit) {
		clause := make([]int64, len(lits))
		for i, lit := range lits {
			clause[i] = int64(lit>>1) * (1 - 2*int64(lit&1))
		}
		clauses = append(clauses, clause)
	}
	for _, lit := range formula.Initial() {
		add(lit)
	}
	for time := range layers {
		for clause := range formula.Step(time) {
			add(clause...)
		}
	}
	for _, lit := range formula.Goal(horizon) {
		add(lit)
	}
	return clauses
}
