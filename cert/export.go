package cert

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/strata-planner/strata/sas"
)

// Export is [Verify], and also writes the formula in DIMACS and the proof in
// textual LRAT, for other checkers. After an error, discard what it wrote. The
// error also matches [errors.ErrUnsupported] if the certificate is right but
// rests on no formula.
func Export(task *sas.Task, certificate io.Reader, formula, proof io.Writer) (Claim, error) {
	out := &exporter{cnf: bufio.NewWriter(formula), lrat: bufio.NewWriter(proof)}
	claim, err := verify(task, certificate, out)
	if err == nil && !out.hasFormula {
		err = fmt.Errorf("%w: this kind of certificate has no formula to export", errors.ErrUnsupported)
	}
	if err = cmp.Or(err, out.cnf.Flush(), out.lrat.Flush()); err != nil {
		return Claim{}, err
	}
	return claim, nil
}

// An exporter ignores errors in writing, since Flush reports the first.
type exporter struct {
	cnf, lrat  *bufio.Writer
	hasFormula bool
}

func (e *exporter) formula(u *unrolled) {
	e.hasFormula = true
	_, _ = fmt.Fprintf(e.cnf, "p cnf %d %d\n", u.Variables(u.layers), u.size())
	for id := range u.size() {
		lits, shift := u.clause(id + 1)
		_, _ = e.cnf.Write(append(appendClause(e.cnf.AvailableBuffer(), lits, shift), '\n'))
	}
}

func (e *exporter) step(step *proofStep, lastID int64) {
	line := appendNumber(e.lrat.AvailableBuffer(), lastID)
	if step.id == 0 {
		line = append(line, "d "...)
	} else {
		line = append(appendClause(line, step.lemma, 0), ' ')
	}
	for _, id := range step.ids {
		line = appendNumber(line, id)
	}
	_, _ = e.lrat.Write(append(line, "0\n"...))
}

func appendClause(line []byte, lits []Lit, shift Lit) []byte {
	for _, lit := range lits {
		if lit&1 == 1 {
			line = append(line, '-')
		}
		line = appendNumber(line, int64((lit + shift).variable()))
	}
	return append(line, '0')
}

func appendNumber(line []byte, number int64) []byte {
	return append(strconv.AppendInt(line, number, 10), ' ')
}
