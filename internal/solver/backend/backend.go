// Package backend turns the value of --solver into a SAT back end.
package backend

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/external"
)

// A Factory returns a new solver without clauses. It is safe for concurrent use.
type Factory = func() (sat.Solver, error)

// A Prover decides one formula, and may range over its clauses several times.
// If the answer is Unsatisfiable, the file at proofPath holds DRAT, still to be
// checked. The status is Unknown only together with an error.
type Prover = func(ctx context.Context, clauses iter.Seq[[]sat.Lit], proofPath string) (sat.Answer, error)

// An UnsupportedError says that a back end is not built in or cannot write
// proofs, and what to do instead. It matches [errors.ErrUnsupported]. Any other
// error of this package is wrong usage.
type UnsupportedError struct{ Advice string }

func (e *UnsupportedError) Error() string { return e.Advice }

// Unwrap returns [errors.ErrUnsupported].
func (e *UnsupportedError) Unwrap() error { return errors.ErrUnsupported }

type backEnd struct {
	factory Factory
	prover  Prover
	// noProver says why there is none, unless this is the built-in solver.
	noProver error
}

// Parse reads builtin, cadical, ipasir:LIBRARY or exec:COMMAND. The built-in
// solver, which is also the meaning of "", gives nil: the search creates it
// itself, to steer its decisions.
func Parse(spec string) (Factory, error) {
	b, err := parse(spec)
	return b.factory, err
}

// ParseProver is [Parse] for a certified run. The built-in solver, which writes
// LRAT itself, gives nil.
func ParseProver(spec string) (Prover, error) {
	b, err := parse(spec)
	if err != nil {
		return nil, err
	}
	return b.prover, b.noProver
}

func parse(spec string) (backEnd, error) {
	name, argument, hasArgument := strings.Cut(strings.TrimSpace(spec), ":")
	switch name = strings.ToLower(name); {
	case (name == "" || name == "builtin") && !hasArgument:
		return backEnd{}, nil
	case name == "cadical" && !hasArgument:
		return linkedCadical()
	case name == "ipasir" && argument == "":
		return backEnd{}, errors.New("name the solver's library, as in ipasir:./libsolver.so")
	case name == "ipasir":
		factory, err := loadIpasir(argument)
		return backEnd{factory: factory, noProver: &UnsupportedError{
			"an IPASIR solver writes no proof; certify with builtin, cadical or exec:'COMMAND {cnf} {proof}'",
		}}, err
	case name == "exec":
		return program(unquote(argument))
	case name == "gini":
		return backEnd{}, &UnsupportedError{"gini is for Go programs, which hand in their own instance; see package sat/gini"}
	}
	return backEnd{}, fmt.Errorf("unknown solver %q; choose from builtin, cadical, ipasir:LIBRARY or exec:'COMMAND {cnf} {proof}'", spec)
}

// unquote drops the quotes of exec:'…' where no shell has done so.
func unquote(line string) string {
	for _, quote := range []string{"'", `"`} {
		if strings.Count(line, quote) == 2 && strings.HasPrefix(line, quote) && strings.HasSuffix(line, quote) {
			return line[1 : len(line)-1]
		}
	}
	return line
}

func program(line string) (backEnd, error) {
	command, err := external.Parse(line)
	if err != nil {
		return backEnd{}, err
	}
	b := backEnd{factory: func() (sat.Solver, error) { return command.New(), nil }}
	if command.WritesProof() {
		b.prover = command.Prove
	} else {
		b.noProver = fmt.Errorf("solver command %q: a certificate needs {proof} where the DRAT file goes", line)
	}
	return b, nil
}
