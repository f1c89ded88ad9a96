package sat

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
)

func TestWriteDimacs(t *testing.T) {
	clauses := [][]Lit{{FromDimacs(1), FromDimacs(-12)}, {}}
	for variables, want := range map[int]string{
		0:  "p cnf 12 2\n1 -12 0\n0\n",
		20: "p cnf 20 2\n1 -12 0\n0\n",
	} {
		var got strings.Builder
		if err := WriteDimacs(&got, variables, slices.Values(clauses)); err != nil || got.String() != want {
			t.Errorf("got %q, %v; want %q", got.String(), err, want)
		}
	}
}

func TestWriteDimacsInChunks(t *testing.T) {
	clauses := slices.Values(slices.Repeat([][]Lit{{FromDimacs(-7)}}, 50000))
	var got strings.Builder
	err := WriteDimacs(&got, 7, clauses)
	if err != nil || got.String() != "p cnf 7 50000\n"+strings.Repeat("-7 0\n", 50000) {
		t.Errorf("wrong text of %d bytes, error %v", got.Len(), err)
	}
	reader, writer := io.Pipe()
	_ = reader.Close()
	if err := WriteDimacs(writer, 7, clauses); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failing writer gives %v", err)
	}
}

func TestWriteDimacsRefusesASingleUseSequence(t *testing.T) {
	used := false
	once := func(yield func([]Lit) bool) {
		if !used {
			used = true
			yield(nil)
		}
	}
	if err := WriteDimacs(io.Discard, 0, once); err == nil {
		t.Error("a wrong header went unnoticed")
	}
}
