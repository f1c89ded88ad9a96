package explain

// This file makes variants of a task, in the terms that it was read in.

import (
	"context"
	"math"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/pddl/ground"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/internal/pddl/why"
	"github.com/strata-planner/strata/sas"
)

// A change is an edit of a PDDL task, or another initial fact for a finite-domain one.
type change struct {
	why.Edit
	fact sas.Fact
}

func (c change) equal(other change) bool { return c.fact == other.fact && c.Equal(other.Edit) }

type subject interface {
	goals() []string
	// inReach may be true of a goal that is not.
	inReach(goal int) bool
	only(goals []int) Task
	edited(changes []change) Task
	// changes lists the likeliest first. Partial says that others might matter too.
	changes() (all []change, partial bool)
	sift(changes []change) sieve
	// roots returns the likeliest changes that bring the goal within reach, if it is not.
	roots(ctx context.Context, until engine.Ticks) []change
	follows(ctx context.Context, first change) func(change) bool
	// open returns those of some changes that can matter, and a task with an operator for each.
	// That is nil if it would be too large.
	open(ctx context.Context, changes []change) ([]change, *sas.Task, error)
	describe(ctx context.Context, changes []change) Suggestion
	// ticks counts the work of all these.
	ticks() engine.Ticks
}

// A sieve drops changes that cannot help, a few at a time.
type sieve interface {
	done() bool
	next(ctx context.Context) (_ change, passed bool)
}

type lifted struct {
	*why.Doctor
	task *syntax.Task
}

func newLifted(ctx context.Context, task *syntax.Task) *lifted {
	if d := why.New(ctx, task, math.MaxInt64); d != nil {
		return &lifted{d, task}
	}
	return nil
}

func toEdits(changes []change) (edits []why.Edit) {
	for _, c := range changes {
		edits = append(edits, c.Edit)
	}
	return edits
}

func toChanges(edits []why.Edit) (changes []change) {
	for _, e := range edits {
		changes = append(changes, change{Edit: e})
	}
	return changes
}

func (l *lifted) goals() (texts []string) {
	for goal := range l.Goals() {
		texts = append(texts, l.Goal(goal))
	}
	return texts
}

func (l *lifted) inReach(goal int) bool        { return l.InReach(goal) }
func (l *lifted) edited(changes []change) Task { return Task{Lifted: l.Apply(toEdits(changes))} }
func (l *lifted) sift(changes []change) sieve  { return liftedSieve{l.NewSieve(toEdits(changes))} }
func (l *lifted) ticks() engine.Ticks          { return l.Steps }

func (l *lifted) only(goals []int) Task {
	task := *l.task
	task.Goal = syntax.Condition{}
	for _, goal := range goals {
		task.Goal.Parts = append(task.Goal.Parts, l.Goals()[goal])
	}
	return Task{Lifted: &task}
}

func (l *lifted) changes() ([]change, bool) {
	edits, partial := l.Edits()
	return toChanges(edits), partial
}

func (l *lifted) roots(ctx context.Context, until engine.Ticks) []change {
	for goal := range l.Goals() {
		if !l.InReach(goal) {
			return toChanges(l.Roots(ctx, until))
		}
	}
	return nil
}

func (l *lifted) follows(ctx context.Context, first change) func(change) bool {
	follows := l.Follows(ctx, first.Edit)
	return func(c change) bool { return follows(c.Edit) }
}

func (l *lifted) open(ctx context.Context, changes []change) ([]change, *sas.Task, error) {
	read, ok := l.Affordable(ctx, toEdits(changes))
	if !ok {
		return nil, nil, nil
	}
	task, err := ground.Task(ctx, l.Allow(read), ground.Options{KeepAll: true})
	return toChanges(read), task, err
}

func (l *lifted) describe(ctx context.Context, changes []change) Suggestion {
	s := Suggestion{Text: l.Advice(ctx, toEdits(changes))}
	for _, c := range changes {
		if list := map[why.Kind]*[]string{why.AddAtom: &s.Add, why.RemoveAtom: &s.Remove}[c.Kind]; list != nil {
			*list = append(*list, l.Subject(c.Edit))
		}
	}
	return s
}

type liftedSieve struct{ *why.Sieve }

func (s liftedSieve) done() bool { return s.Done() }

func (s liftedSieve) next(ctx context.Context) (change, bool) {
	e, passed := s.Next(ctx)
	return change{Edit: e}, passed
}
