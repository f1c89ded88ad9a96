package sat

import (
	"errors"
	"fmt"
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

func TestReadAnswer(t *testing.T) {
	for text, want := range map[string]string{
		"c hi\ns SATISFIABLE\nv 1 -2\nv 3 0\nc bye\n": "{satisfiable [1 -2 3]}",
		"\ufeffSAT\r\n1 -2 3 0\r\n":                   "{satisfiable [1 -2 3]}",
		"1\t-2\n\n  3":                                "{satisfiable [1 -2 3]}",
		"v 1 0\ns SATISFIABLE":                        "{satisfiable [1]}",
		"s SATISFIABLE\nv 0":                          "{satisfiable []}",
		"s UNSATISFIABLE\n":                           "{unsatisfiable []}",
		"unsat":                                       "{unsatisfiable []}",
		"INDET\n":                                     "{unknown []}",

		"":                         "line 1: found neither a verdict nor a model",
		"s SATISFIABLE\n":          "line 1: the verdict is satisfiable, but no model follows",
		"UNSAT\n1 0":               "line 2: there is a model, but the verdict is unsatisfiable",
		"SAT\nUNSAT":               "line 2: the verdict unsatisfiable contradicts the earlier satisfiable",
		"SAT\n1 2x":                `line 2: expected a literal, found "2x"`,
		"p cnf 1 1":                `line 1: expected a verdict or literals, found "p cnf 1 1"`,
		"1 0\n2 0":                 "line 2: literal 2 follows the 0 that ends the model",
		"-99999999999999999999999": "line 1: literal -99999999999999999999999 is beyond the limit of 536870912 variables",
	} {
		answer, err := ReadAnswer(strings.NewReader(text))
		got := fmt.Sprint(answer)
		if syntax, ok := errors.AsType[*SyntaxError](err); ok {
			got = syntax.Error()
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestReadAnswerOnOneLongLine(t *testing.T) {
	answer, err := ReadAnswer(strings.NewReader(strings.Repeat("-12345 ", 100000)))
	if err != nil || len(answer.Model) != 100000 {
		t.Errorf("got %d literals, error %v", len(answer.Model), err)
	}
}
