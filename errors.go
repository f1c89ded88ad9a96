package strata

import "errors"

// Errors from this package match one of these with [errors.Is], or else
// [errors.ErrUnsupported] for a feature that Strata does not have, or the
// error of a context that ended. A task or a horizon that is too large gives
// [encoder.ErrHorizon] or [sat.ErrFull]. Any other error is a fault in Strata or
// in the solver that it was given, or a file that cannot be written.
var (
	// ErrBadPDDL marks a mistake in a domain or a problem.
	ErrBadPDDL = errors.New("bad PDDL")
	// ErrBadInput marks any other bad or unreadable input.
	ErrBadInput = errors.New("bad input")
	// ErrBadOptions marks [Options] that are out of range or contradict each other,
	// and a schedule that picks a horizon out of range or ends without an answer.
	ErrBadOptions = errors.New("bad options")
	// ErrInvalidPlan marks a sequence of actions that is not a plan.
	ErrInvalidPlan = errors.New("invalid plan")
)

// A markedError matches its kind without repeating it in the message.
type markedError struct{ kind, err error }

func (e *markedError) Error() string { return e.err.Error() }

func (e *markedError) Unwrap() []error { return []error{e.kind, e.err} }

// A StepError says where a sequence of actions fails. It matches [ErrInvalidPlan].
type StepError struct {
	// Step is the index of the first action that fails, or the number of
	// actions if they all apply but the goal is not reached.
	Step int
	// Err names the step, counted from 1, and the cause.
	Err error
}

func (e *StepError) Error() string { return e.Err.Error() }

// Unwrap returns [ErrInvalidPlan] and Err.
func (e *StepError) Unwrap() []error { return []error{ErrInvalidPlan, e.Err} }
