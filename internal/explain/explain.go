// Package explain says why a task has no plan, and what would mend it: by conflicts among its
// goals (Eifler and others, 2020) and by excuses (Göbelbecker and others, 2010).
//
// Every finding is put to a planner. Any one question may be too hard, so the work goes in
// rounds, and each gives the open questions more effort.
package explain

import (
	"cmp"
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/sas"
)

const (
	// In the first round a question may take firstBudget ticks, and each line of inquiry
	// questionsPerRound such budgets. Each round has growth times those of the one before.
	firstBudget, questionsPerRound, growth = 1 << 22, 8, 4
	// Without a deadline there are untimedRounds, and with one at most maxRounds.
	untimedRounds, maxRounds = 3, 16
)

// A Task is a PDDL task or, if that is nil, a finite-domain one.
type Task struct {
	Lifted *syntax.Task
	Ground *sas.Task
}

// An Outcome answers whether a task has a plan, if it is decided.
type Outcome struct {
	Decided, Solved bool
	Plan            []string
	Ticks           engine.Ticks
}

// A Planner decides the variants of a task.
type Planner interface {
	// Solve gives up after about so many ticks.
	Solve(ctx context.Context, task Task, budget engine.Ticks) (Outcome, error)
	Validate(ctx context.Context, task Task, plan []string) error
	// Usable returns the task without the actions that no plan may use.
	Usable(task *sas.Task) *sas.Task
}

// A Suggestion is a change, with a plan for the changed task.
type Suggestion struct {
	Text string
	// Add and Remove are empty unless it changes atoms of the initial state.
	Add, Remove []string
	Plan        []string
}

// Findings are what is known so far.
type Findings struct {
	// Conflict lists goals that no plan reaches together, and Plan reaches those in Reached.
	Conflict, Reached, Missed []string
	Plan                      []string
	Suggestions               []Suggestion
	// These say that no goal can leave the conflict, that no plan reaches more goals, and that
	// no repair is smaller than the first, unless it makes a goal true.
	MinimalConflict, MostGoals, SmallestRepair bool
}

// An Explainer works on one task. After an error, its findings still hold.
type Explainer struct {
	ctx     context.Context // of all its work
	planner Planner
	subject subject
	err     error

	// budget is that of a question, and the present line of inquiry ends when ticks reach until.
	budget, ticks, until engine.Ticks

	goalSets
	repairs
}

// New returns nil if the context ends.
func New(ctx context.Context, task Task, planner Planner) *Explainer {
	x := &Explainer{ctx: ctx, planner: planner, budget: firstBudget}
	if task.Lifted == nil {
		x.subject = &finite{task}
	} else if lifted := newLifted(ctx, task.Lifted); lifted != nil {
		x.subject = lifted
	} else {
		return nil
	}
	return x
}

// Sketch takes a quick look for changes that give a plan, while it is open whether there is one anyway.
func (x *Explainer) Sketch() error {
	x.mend(0)
	return x.err
}

// Run takes the task to have no plan. If the context has a deadline, it goes on until then or
// until all is proved.
func (x *Explainer) Run() error {
	rounds := untimedRounds
	if _, timed := x.ctx.Deadline(); timed {
		rounds = maxRounds
	}
	x.openGoalSets()
	for round := 0; round < rounds && x.err == nil; round++ {
		x.budget = firstBudget
		for range round {
			x.budget *= growth
		}
		x.mend(round)
		x.findConflict()
		x.findMostGoals()
		x.mendSeveral(round)
	}
	return x.err
}

// begin opens a line of inquiry.
func (x *Explainer) begin() { x.until = x.now() + questionsPerRound*x.budget }

func (x *Explainer) now() engine.Ticks { return x.ticks + x.subject.ticks() }

// spent reports whether the line of inquiry must end.
func (x *Explainer) spent() bool {
	x.err = cmp.Or(x.err, x.ctx.Err())
	return x.err != nil || x.now() >= x.until
}

func (x *Explainer) solve(task Task, budget engine.Ticks) (outcome Outcome) {
	if !x.spent() {
		outcome, x.err = x.planner.Solve(x.ctx, task, budget)
		x.ticks += outcome.Ticks
	}
	return outcome
}

// Findings may be called after the context has ended.
func (x *Explainer) Findings() Findings {
	f := Findings{Plan: x.most.plan, MinimalConflict: x.minimal, MostGoals: x.maximal, SmallestRepair: x.smallest()}
	for goal, text := range x.subject.goals() {
		if slices.Contains(x.conflict, goal) {
			f.Conflict = append(f.Conflict, text)
		}
		if slices.Contains(x.most.goals, goal) {
			f.Reached = append(f.Reached, text)
		} else {
			f.Missed = append(f.Missed, text)
		}
	}
	for _, found := range x.ranked() {
		f.Suggestions = append(f.Suggestions, found.Suggestion)
	}
	return f
}
