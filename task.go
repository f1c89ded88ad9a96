package strata

import (
	"context"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/strata-planner/strata/internal/planfile"
	"github.com/strata-planner/strata/internal/source"
	"github.com/strata-planner/strata/sas"
)

// A Task is a planning task as it was read. It is safe for concurrent use.
type Task struct {
	ground *sas.Task
}

// Load reads a task from a SAS file.
func Load(ctx context.Context, paths ...string) (*Task, error) {
	if len(paths) != 1 {
		return nil, fmt.Errorf("reading PDDL: %w", errors.ErrUnsupported)
	}
	file, err := source.Open(ctx, paths[0])
	if err != nil {
		return nil, &markedError{ErrBadInput, err}
	}
	defer file.Close()
	return readSAS(file)
}

func readSAS(file *source.File) (*Task, error) {
	task, err := sas.Read(file.Name, file)
	if fault, ok := errors.AsType[*sas.SyntaxError](err); ok {
		column := utf8.RuneCountInString(fault.Text[:min(fault.Column-1, len(fault.Text))]) + 1
		err = &source.Diagnostic{File: fault.File, Line: fault.Line, Column: column, Text: fault.Text, Message: fault.Cause}
	}
	if err != nil {
		return nil, &markedError{ErrBadInput, err}
	}
	return &Task{ground: task}, nil
}

// Ground returns the task over finite-domain variables.
func (t *Task) Ground(context.Context, func(Event)) (*sas.Task, error) { return t.ground, nil }

// Validate replays actions such as "(move a b)" on the task as it was read, and
// returns their cost. If they are not a plan, the error is a [*StepError].
func (t *Task) Validate(ctx context.Context, actions []string) (cost int64, err error) {
	plan, err := planfile.Match(ctx, t.ground, actions)
	if unknown, ok := errors.AsType[*planfile.UnknownError](err); ok {
		return 0, &StepError{unknown.Step, err}
	} else if err != nil {
		return 0, &markedError{ErrBadInput, err}
	}
	cost, err = t.ground.Replay(plan)
	if fault, ok := errors.AsType[*sas.PlanError](err); ok {
		return 0, &StepError{fault.Step, err}
	}
	return cost, err
}
