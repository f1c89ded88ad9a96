// Package pddl reads planning tasks in PDDL, grounds them to
// finite-domain tasks, and checks plans against them as they were written.
//
// The language is PDDL 2.2 without time, plus action costs and object fluents: types,
// all of ADL, stratified derived predicates, and numeric fluents in exact arithmetic.
package pddl

import (
	"context"
	"errors"

	"github.com/strata-planner/strata/internal/pddl/canonical"
	"github.com/strata-planner/strata/internal/pddl/datalog"
	"github.com/strata-planner/strata/internal/pddl/ground"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/sas"
)

// A File is PDDL text in UTF-8, with the name that messages should give it.
type File struct {
	Name string
	Text []byte
}

// A Task is a domain with a problem. It is safe for concurrent use.
type Task syntax.Handle

func (t *Task) tree() *syntax.Task { return (*syntax.Handle)(t).Task() }

var errNoTask = invalid(errors.New("the task is nil"))

// Parse reads one domain and one problem, from two files in either order or from
// a single one. Warnings point at likely slips. They and the error, which lists
// up to 20 mistakes, print with file, line and an excerpt.
func Parse(ctx context.Context, files ...File) (task *Task, warnings []error, err error) {
	if len(files) == 0 {
		return nil, nil, invalid(errors.New("no PDDL file was given"))
	}
	texts := make([]syntax.File, len(files))
	for i, file := range files {
		texts[i] = syntax.File(file)
	}
	parsed, report := syntax.Parse(ctx, texts...)
	warnings = asErrors(report.Warnings)
	switch {
	case ctx.Err() != nil:
		return nil, nil, ctx.Err()
	case report.Unsupported:
		return nil, warnings, unsupported(asErrors(report.Errors)...)
	case parsed == nil:
		return nil, warnings, invalid(asErrors(report.Errors)...)
	}
	return (*Task)(parsed.Handle()), warnings, nil
}

// SharesNames reports whether two actions have one name, or one has :vars. A step of
// a plan may then have several readings, and [Task.Replay] gives the cost of the cheapest reading.
func (t *Task) SharesNames() bool { return t.tree().SharesNames }

// Progress says how far grounding has come.
type Progress struct {
	// Stage is a few words for people, such as "finding mutex groups".
	Stage string
	// Operators is the number of ground operators at this point.
	Operators int
}

// Ground returns a well-formed finite-domain task for search, the same on every
// run. Each of its plans is a plan of this task, with the same cost unless it
// [Task.SharesNames], and it has one as short and one as cheap as any. Progress may
// be nil; otherwise it is called a few times a second, so not at all in a short run.
//
// Fractional costs are scaled; see [sas.Task.CostScale]. Fluents that may take too many
// values give [ErrUnsupported].
//
// If grounding shows that the goal is out of reach, the result has no operators
// and one false goal, whose value names the part of the goal that is to blame.
func (t *Task) Ground(ctx context.Context, progress func(Progress)) (*sas.Task, error) {
	if t == nil {
		return nil, errNoTask
	}
	var options ground.Options
	if progress != nil {
		options.Progress = func(stage string, operators int) { progress(Progress{stage, operators}) }
	}
	task, err := ground.Task(ctx, t.tree(), options)
	if errors.Is(err, datalog.ErrTooLarge) || errors.Is(err, errors.ErrUnsupported) {
		err = unsupported(err)
	}
	return task, err
}

// Canonical returns the plain grounding that certificates are about. It is
// specified in docs/certificate-format.md, and is the same in every release. Its plans are
// exactly this task's, with the same names and, but for [sas.Task.CostScale], costs.
//
// Derived predicates beside numbers, two actions of one name, a disjunctive goal, a condition
// with thousands of alternatives, and fluents with too many values give [ErrUnsupported].
func (t *Task) Canonical(ctx context.Context) (*sas.Task, error) {
	if t == nil {
		return nil, errNoTask
	}
	task, err := canonical.Task(ctx, t.tree())
	if errors.As(err, new(canonical.Refusal)) || errors.Is(err, errors.ErrUnsupported) {
		err = unsupported(err)
	}
	return task, err
}
