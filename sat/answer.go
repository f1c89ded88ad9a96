package sat

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// An Answer is what a solver printed.
type Answer struct {
	Status Status
	// Model lists the true literals if Status is Satisfiable. It is as the
	// solver gave it: it may be partial, contradictory or wrong.
	Model []Lit
}

// A SyntaxError is a fault in a solver's output.
type SyntaxError struct {
	Line  int
	Cause string
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Cause) }

// ReadAnswer reads a solver's output in the competition format (lines that
// start with c, s and v), as MiniSat's result file, or as bare integers. The 0
// that ends a model is optional, and colour codes are ignored. Malformed text
// gives a [*SyntaxError].
func ReadAnswer(r io.Reader) (Answer, error) {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, math.MaxInt) // a whole model may stand on one line
	var reader answerReader
	line := 0
	for lines.Scan() {
		line++
		if err := reader.readLine(bytes.TrimPrefix(lines.Bytes(), []byte("\ufeff"))); err != nil {
			// A failure to read cuts the last line short, and is then the real cause.
			return Answer{}, cmp.Or(lines.Err(), error(&SyntaxError{line, err.Error()}))
		}
	}
	if err := lines.Err(); err != nil {
		return Answer{}, err
	}
	switch {
	case !reader.hasStatus && !reader.hasModel:
		return Answer{}, &SyntaxError{max(line, 1), "found neither a verdict nor a model"}
	case !reader.hasStatus:
		reader.Status = Satisfiable
	case reader.Status == Satisfiable && !reader.hasModel:
		return Answer{}, &SyntaxError{line, "the verdict is satisfiable, but no model follows"}
	case reader.Status != Satisfiable && reader.hasModel:
		return Answer{}, &SyntaxError{line, fmt.Sprintf("there is a model, but the verdict is %v", reader.Status)}
	}
	return reader.Answer, nil
}

var verdicts = map[string]Status{
	"SAT": Satisfiable, "SATISFIABLE": Satisfiable,
	"UNSAT": Unsatisfiable, "UNSATISFIABLE": Unsatisfiable,
	"UNKNOWN": Unknown, "INDET": Unknown, "INDETERMINATE": Unknown,
}

type answerReader struct {
	Answer
	hasStatus, hasModel, modelEnded bool
}

func (a *answerReader) readLine(line []byte) error {
	line = bytes.TrimSpace(withoutColours(line))
	if len(line) == 0 || line[0] == 'c' {
		return nil
	}
	switch first := line[0]; {
	case first == 'v':
		return a.readLiterals(line[1:])
	case first == '-' || '0' <= first && first <= '9':
		return a.readLiterals(line)
	}
	verdict := strings.ToUpper(string(line))
	status, known := verdicts[verdict]
	if rest, marked := strings.CutPrefix(verdict, "S"); marked && !known {
		status, known = verdicts[strings.TrimSpace(rest)]
	}
	if !known {
		return fmt.Errorf("expected a verdict or literals, found %.40q", line)
	}
	if a.hasStatus && status != a.Status {
		return fmt.Errorf("the verdict %v contradicts the earlier %v", status, a.Status)
	}
	a.Status, a.hasStatus = status, true
	return nil
}

func (a *answerReader) readLiterals(text []byte) error {
	a.hasModel = true
	for word := range bytes.FieldsSeq(text) {
		number, err := strconv.Atoi(string(word))
		switch {
		case errors.Is(err, strconv.ErrSyntax):
			return fmt.Errorf("expected a literal, found %.40q", word)
		case number < -MaxVars || number > MaxVars:
			return fmt.Errorf("literal %.40s is beyond the limit of %d variables", word, MaxVars)
		case a.modelEnded:
			return fmt.Errorf("literal %d follows the 0 that ends the model", number)
		case number == 0:
			a.modelEnded = true
		default:
			a.Model = append(a.Model, FromDimacs(number))
		}
	}
	return nil
}

// withoutColours drops the sequences such as ESC[32m that a solver prints for a terminal.
func withoutColours(line []byte) []byte {
	var plain []byte
	for {
		before, code, found := bytes.Cut(line, []byte("\x1b["))
		after, isColour := bytes.CutPrefix(bytes.TrimLeft(code, "0123456789;"), []byte("m"))
		if !found || !isColour {
			break
		}
		plain, line = append(plain, before...), after
	}
	if plain == nil {
		return line
	}
	return append(plain, line...)
}
