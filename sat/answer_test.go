package sat

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
)

// answers holds texts, each with its answer or its error.
var answers = map[string]string{
	"c hi\ns SATISFIABLE\nv 1 -2\nv 3 0\nc bye\n": "{satisfiable [1 -2 3]}",
	"\ufeffSAT\r\n1 -2 3 0\r\n":                   "{satisfiable [1 -2 3]}",
	"1\t-2\n\n  3":                                "{satisfiable [1 -2 3]}",
	"v 1 0\ns SATISFIABLE":                        "{satisfiable [1]}",
	"s SATISFIABLE\nv 0":                          "{satisfiable []}",
	"s UNSATISFIABLE\n":                           "{unsatisfiable []}",
	"s\tUNKNOWN":                                  "{unknown []}",
	"\x1b[32mc hi\x1b[0m\n\x1b[1;34ms SAT\x1b[m\nv \x1b[1m-1\x1b[0m 0": "{satisfiable [-1]}",
	"unsat":   "{unsatisfiable []}",
	"INDET\n": "{unknown []}",

	"":                         "line 1: found neither a verdict nor a model",
	"s SATISFIABLE\n":          "line 1: the verdict is satisfiable, but no model follows",
	"UNSAT\n1 0":               "line 2: there is a model, but the verdict is unsatisfiable",
	"SAT\nUNSAT":               "line 2: the verdict unsatisfiable contradicts the earlier satisfiable",
	"SAT\n1 2x":                `line 2: expected a literal, found "2x"`,
	"p cnf 1 1":                `line 1: expected a verdict or literals, found "p cnf 1 1"`,
	"1 0\n2 0":                 "line 2: literal 2 follows the 0 that ends the model",
	"-99999999999999999999999": "line 1: literal -99999999999999999999999 is beyond the limit of 536870912 variables",
}

func TestReadAnswer(t *testing.T) {
	for text, want := range answers {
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

func TestReadAnswerBlamesTheReaderForALineThatItCut(t *testing.T) {
	cut := io.MultiReader(strings.NewReader("v 1 -"), iotest.ErrReader(io.ErrUnexpectedEOF))
	if _, err := ReadAnswer(cut); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v", err)
	}
}

// FuzzReadAnswer expects an error at a line of the text, or else a model that
// holds just the numbers outside the comments.
func FuzzReadAnswer(f *testing.F) {
	for text := range answers {
		f.Add(text)
	}
	colour, number := regexp.MustCompile(`\x1b\[[0-9;]*m`), regexp.MustCompile(`-?[0-9]+`)
	f.Fuzz(func(t *testing.T, text string) {
		answer, err := ReadAnswer(strings.NewReader(text))
		lines := strings.Split(text, "\n")
		if err != nil {
			if fault, ok := errors.AsType[*SyntaxError](err); !ok || fault.Line < 1 || fault.Line > len(lines) || strings.Contains(fault.Cause, "\n") {
				t.Fatalf("the error is %q", err)
			}
			return
		}
		var want []Lit
		for _, line := range lines {
			line = strings.TrimSpace(colour.ReplaceAllString(strings.TrimPrefix(line, "\ufeff"), ""))
			for _, word := range number.FindAllString(line, -1) {
				if n, _ := strconv.Atoi(word); n != 0 && line[0] != 'c' {
					want = append(want, FromDimacs(n))
				}
			}
		}
		if !slices.Equal(answer.Model, want) || len(want) > 0 && answer.Status != Satisfiable {
			t.Fatalf("got %v, want the model %v", answer, want)
		}
	})
}
