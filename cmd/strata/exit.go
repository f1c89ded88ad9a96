package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"syscall"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/encoder"
	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/solver/drat"
	"github.com/strata-planner/strata/internal/sys/atomicfile"
	"github.com/strata-planner/strata/internal/sys/limits"
	"github.com/strata-planner/strata/sat"
	"github.com/strata-planner/strata/sat/external"
)

// The exit codes are Fast Downward's, where it has one.
const (
	exitSuccess     = 0
	exitRejected    = 1
	exitUnsolvable  = 11
	exitNoPlan      = 12
	exitOutOfMemory = 22
	exitOutOfTime   = 23
	exitBadPDDL     = 31
	exitInternal    = 32
	exitBadFile     = 33
	exitUnsupported = 34
	exitUsage       = 36
	exitInterrupted = 130
)

// An exitError chooses its exit code. If err is nil, nothing is printed.
type exitError struct {
	code int
	err  error
}

func (e *exitError) Error() string {
	if e.err == nil {
		return fmt.Sprintf("exit code %d", e.code)
	}
	return e.err.Error()
}

func (e *exitError) Unwrap() error { return e.err }

func usageErrorf(format string, args ...any) error {
	return &exitError{exitUsage, fmt.Errorf(format, args...)}
}

// both is [errors.Join] on one line.
func both(first, second error) error {
	if first == nil || second == nil {
		return cmp.Or(first, second)
	}
	return fmt.Errorf("%w; %w", first, second)
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

func exitCode(err error) int {
	if chosen, ok := errors.AsType[*exitError](err); ok {
		return chosen.code
	}
	switch {
	case err == nil:
		return exitSuccess
	case errors.Is(err, limits.ErrMemory), errors.Is(err, sat.ErrFull), errors.Is(err, syscall.ENOMEM):
		return exitOutOfMemory
	case errors.Is(err, limits.ErrTime), errors.Is(err, context.DeadlineExceeded):
		return exitOutOfTime
	case errors.Is(err, limits.ErrInterrupted):
		return exitInterrupted
	case is[*atomicfile.Error](err), is[*source.Error](err):
		return exitBadFile
	case errors.Is(err, errors.ErrUnsupported):
		return exitUnsupported
	case errors.Is(err, encoder.ErrHorizon), errors.Is(err, strata.ErrBadOptions):
		return exitUsage
	case errors.Is(err, strata.ErrInvalidPlan):
		return exitRejected
	case errors.Is(err, strata.ErrBadPDDL):
		return exitBadPDDL
	case errors.Is(err, strata.ErrBadInput), is[*source.Diagnostic](err):
		return exitBadFile
	case is[*fs.PathError](err): // of a temporary file
		return exitBadFile
	}
	return exitInternal
}

const internalErrorPrefix = "strata: internal error: "

func printError(w io.Writer, code int, err error) {
	chosen, isChosen := errors.AsType[*exitError](err)
	switch {
	case err == nil, isChosen && chosen.err == nil:
	case code == exitInternal && !blamesSolver(err):
		cause := err.Error()
		if !wantsStacks() {
			cause, _, _ = strings.Cut(cause, "\n")
		}
		fmt.Fprintln(w, internalErrorPrefix+cause)
	case is[*source.Diagnostic](err): // editors expect the file's name first
		fmt.Fprintln(w, err)
	default:
		fmt.Fprintf(w, "strata: %v\n", err)
	}
}

// blamesSolver reports a fault in a solver that the user chose, and not in Strata.
func blamesSolver(err error) bool { return is[*external.Error](err) || is[*drat.ProofError](err) }

// withoutPath returns the cause alone, for a message that names the file itself.
func withoutPath(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	return err
}
