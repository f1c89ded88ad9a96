package pddl

import (
	"errors"

	"github.com/strata-planner/strata/internal/input/source"
)

// Errors of this package match one of these under [errors.Is], unless they come
// from the context or from a plan.
var (
	// ErrInvalid stands for mistakes in the PDDL.
	ErrInvalid = errors.New("invalid PDDL")
	// ErrUnsupported stands for correct PDDL that cannot be handled. Such an
	// error also matches [errors.ErrUnsupported].
	ErrUnsupported = errors.New("unsupported PDDL")
)

// An errorList is one or more errors of one kind.
type errorList struct {
	kind   error
	errors []error
}

func invalid(causes ...error) error { return &errorList{ErrInvalid, causes} }

func unsupported(causes ...error) error { return &errorList{ErrUnsupported, causes} }

func (l *errorList) Error() string { return errors.Join(l.errors...).Error() }

func (l *errorList) Is(target error) bool {
	return target == l.kind || target == errors.ErrUnsupported && l.kind == ErrUnsupported
}

func (l *errorList) Unwrap() []error { return l.errors }

func asErrors(diagnostics []*source.Diagnostic) (all []error) {
	for _, d := range diagnostics {
		all = append(all, d)
	}
	return all
}
