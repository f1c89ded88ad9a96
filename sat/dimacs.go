package sat

import (
	"fmt"
	"io"
	"iter"
	"strconv"
)

// WriteDimacs writes a formula in DIMACS CNF, one clause a line. The header
// declares the given number of variables, or more if the clauses mention more.
// It ranges over the clauses twice, first to count them, and keeps none.
func WriteDimacs(w io.Writer, variables int, clauses iter.Seq[[]Lit]) error {
	const chunk = 64 << 10
	var declared, written int64
	for clause := range clauses {
		declared++
		for _, lit := range clause {
			variables = max(variables, int(lit.Var())+1)
		}
	}
	text := fmt.Appendf(make([]byte, 0, 2*chunk), "p cnf %d %d\n", variables, declared)
	for clause := range clauses {
		written++
		for _, lit := range clause {
			text = append(strconv.AppendInt(text, int64(lit.Dimacs()), 10), ' ')
		}
		text = append(text, '0', '\n')
		if len(text) >= chunk {
			if _, err := w.Write(text); err != nil {
				return err
			}
			text = text[:0]
		}
	}
	if written != declared {
		return fmt.Errorf("the formula had %d clauses when counted and %d when written", declared, written)
	}
	_, err := w.Write(text)
	return err
}
