package replan

import (
	"context"

	"github.com/strata-planner/strata/sas"
)

// Absent is the [World] of no task. Whatever can fail does so with Err.
type Absent struct{ Err error }

// Execute implements [World].
func (w Absent) Execute(context.Context, []string) (int, error) { return -1, w.Err }

// Set implements [World].
func (w Absent) Set(context.Context, []string, []string) error { return w.Err }

// SetGoal implements [World].
func (w Absent) SetGoal(context.Context, string) error { return w.Err }

// Names implements [World].
func (w Absent) Names(context.Context, []string) ([]string, error) { return nil, w.Err }

// Atoms implements [World].
func (Absent) Atoms() []string { return nil }

// Ground implements [World].
func (w Absent) Ground(context.Context, func(string, int)) (_, _ *sas.Task, err error) {
	return nil, nil, w.Err
}
