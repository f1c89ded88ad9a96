package strata

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/explain"
	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/internal/pddl/ground"
	"github.com/strata-planner/strata/internal/portfolio"
	"github.com/strata-planner/strata/pddl"
	"github.com/strata-planner/strata/sas"
)

// An Explanation says why a task has no plan, and what would mend it. Goals are the parts of
// the task's goal, and atoms are written as for a [Replanner].
type Explanation struct {
	// Result is that of the search on the task itself. If that has a plan, the rest is empty.
	Result Result
	// Conflict lists goals that no plan reaches together.
	Conflict []string
	// PartialPlan reaches the goals in Reached, and is not known to reach those in Missed.
	PartialPlan, Reached, Missed []string
	// Suggestions come likeliest first. Of those that change atoms, smaller ones come first,
	// causes before their symptoms, and one that just makes a goal true last.
	Suggestions []Suggestion
	// These say what was proved: that any fewer goals of the conflict have a plan, that no plan
	// reaches more goals, and that no change of fewer atoms than the first gives a plan, unless
	// it makes a goal true.
	MinimalConflict, MostGoals, SmallestRepair bool
}

// A Suggestion is a change that gives the task a plan.
type Suggestion struct {
	// Text tells a reader what to change, and where.
	Text string
	// Add and Remove are atoms of the initial state. Both are empty for a change to an object's
	// type, to the value of a function, or to the domain.
	Add, Remove []string
	// Plan has been replayed on the changed task.
	Plan []string
}

// Explain is [Replanner.Explain] for the task's own initial state and goal.
func (t *Task) Explain(ctx context.Context, options Options) (Explanation, error) {
	return NewReplanner(t).Explain(ctx, options)
}

// hardTask is the ticks after which Explain looks for changes while the search still goes on.
const hardTask = 1 << 25

// Explain plans from the present state, and explains if there is no plan. Of the options it takes
// Threads, Seed, MemoryBudget and Events.
//
// Once the task is known to have no plan, a context that ends is no error, and the explanation
// holds what was found. With a deadline, Explain works until then on what is unproved; without
// one it stops after a fixed effort. With an error, there may still be suggestions.
func (r *Replanner) Explain(ctx context.Context, options Options) (e Explanation, err error) {
	search, err := options.forSearch()
	if err == nil && (!options.wantsAnyPlan() || options.Plans != nil) {
		err = fmt.Errorf("%w: an explanation takes only threads, a seed, a memory budget and events", portfolio.ErrOptions)
	}
	if err != nil {
		return e, &markedError{ErrBadOptions, err}
	}
	task, planner := r.Task(), variantPlanner{search, r.forbidden}
	var x *explain.Explainer
	if e.Result, _, err = planner.plan(ctx, task, options, hardTask); errors.Is(err, portfolio.ErrBudget) {
		if x = explain.New(ctx, task.variant(), planner); x == nil {
			return e, ctx.Err()
		} else if err = x.Sketch(); err == nil {
			e.Result, _, err = planner.plan(ctx, task, options, 0)
		}
	}
	if e.Result.Status == Unsolvable {
		options.tell(Event{Stage: "explain"})
		began := time.Now()
		if len(r.forbidden) == 0 {
			e.Result.Reason = task.reason(ctx, portfolio.Result{}, true)
		}
		if x == nil {
			x = explain.New(ctx, task.variant(), planner)
		}
		if x != nil {
			err = x.Run()
		}
		if e.Result.Stages = append(e.Result.Stages, Stage{"explain", time.Since(began)}); ctx.Err() != nil {
			err = nil
		}
	}
	if x != nil && e.Result.Status != Solved {
		e.take(x.Findings())
	}
	return e, err
}

func (e *Explanation) take(f explain.Findings) {
	for _, s := range f.Suggestions {
		e.Suggestions = append(e.Suggestions, Suggestion(s))
	}
	if e.Result.Status == Unsolvable {
		e.Conflict, e.PartialPlan, e.Reached, e.Missed = f.Conflict, f.Plan, f.Reached, f.Missed
		e.MinimalConflict, e.MostGoals, e.SmallestRepair = f.MinimalConflict, f.MostGoals, f.SmallestRepair
	}
}

func (t *Task) variant() explain.Task {
	if t.lifted != nil {
		return explain.Task{Lifted: t.tree()}
	}
	ground := <-t.ground
	t.ground <- ground
	return explain.Task{Ground: ground}
}

func fromVariant(v explain.Task) *Task {
	if v.Lifted != nil {
		return FromPDDL((*pddl.Task)(v.Lifted.Handle()))
	}
	return newTask(nil, v.Ground)
}

// A variantPlanner is an [explain.Planner].
type variantPlanner struct {
	search    portfolio.Options
	forbidden []string
}

func (p variantPlanner) plan(ctx context.Context, task *Task, options Options, budget engine.Ticks) (Result, engine.Ticks, error) {
	// About so many ticks go into grounding and compiling, which count none.
	const ticksPerTask, ticksPerOperator = 1 << 15, 400
	if p.search.Budget = budget; task.isNumeric() {
		run := task.newNumericRun(options, p.search)
		result, err := run.plan(ctx, p.forbidden, nil)
		return result, run.ticks + ticksPerTask + ticksPerOperator*run.operators, err
	}
	started := time.Now()
	ground, err := p.ground(ctx, task, options)
	result := Result{Stages: []Stage{{"ground", time.Since(started)}}}
	if err != nil {
		return result, 0, err
	}
	result, found, err := task.search(ctx, result, p.Usable(ground), options, p.search)
	return result, found.Ticks + ticksPerTask + ticksPerOperator*int64(len(ground.Operators)), err
}

// ground keeps equal operators if some are forbidden, since one may stand in for another.
func (p variantPlanner) ground(ctx context.Context, task *Task, options Options) (*sas.Task, error) {
	if len(p.forbidden) == 0 || task.lifted == nil {
		return task.Ground(ctx, options.Events)
	}
	options.tell(Event{Stage: "ground"})
	all, err := ground.Task(ctx, task.tree(), ground.Options{KeepAll: true, Progress: options.groundProgress()})
	return all, markPDDL(err)
}

func (p variantPlanner) Solve(ctx context.Context, v explain.Task, budget engine.Ticks) (explain.Outcome, error) {
	result, ticks, err := p.plan(ctx, fromVariant(v), Options{}, budget)
	if errors.Is(err, portfolio.ErrBudget) || errors.Is(err, errors.ErrUnsupported) {
		err = nil
	}
	return explain.Outcome{Decided: result.Status != Stopped, Solved: result.Status == Solved, Plan: result.Plan, Ticks: ticks}, cmp.Or(ctx.Err(), err)
}

func (variantPlanner) Validate(ctx context.Context, v explain.Task, plan []string) error {
	_, err := fromVariant(v).ValidateExact(ctx, plan)
	return err
}

func (p variantPlanner) Usable(task *sas.Task) *sas.Task { return planfile.Without(task, p.forbidden) }
