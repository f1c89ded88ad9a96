package explain

// This file is the subject for a finite-domain task. An atom is the name of a value.

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/pddl/why"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/sas"
)

type finite struct{ Task }

func (f *finite) name(fact sas.Fact) string { return f.Ground.Variables[fact.Var].Values[fact.Value] }

func (f *finite) goals() (texts []string) {
	for _, goal := range f.Ground.Goal {
		texts = append(texts, f.name(goal))
	}
	return texts
}

func (*finite) inReach(int) bool                             { return true }
func (*finite) sift(changes []change) sieve                  { return new(plainSieve(changes)) }
func (*finite) roots(context.Context, engine.Ticks) []change { return nil }
func (*finite) ticks() engine.Ticks                          { return 0 }

func (f *finite) only(goals []int) Task {
	task := *f.Ground
	task.Goal = nil
	for _, goal := range goals {
		task.Goal = append(task.Goal, f.Ground.Goal[goal])
	}
	return Task{Ground: &task}
}

func (f *finite) edited(changes []change) Task {
	task := *f.Ground
	task.Init, task.Mutexes = slices.Clone(task.Init), nil
	for _, c := range changes {
		task.Init[c.fact.Var] = c.fact.Value
	}
	return Task{Ground: &task}
}

func (f *finite) changes() (all []change, partial bool) {
	for v, variable := range f.Ground.Variables {
		for value := 0; value < len(variable.Values) && !variable.Derived(); value++ {
			if fact := (sas.Fact{Var: sas.Var(v), Value: sas.Value(value)}); fact.Value != f.Ground.Init[v] {
				all = append(all, change{why.Edit{MakesGoal: slices.Contains(f.Ground.Goal, fact)}, fact})
			}
		}
	}
	return all, false
}

func (f *finite) follows(ctx context.Context, first change) func(change) bool {
	invariants, err := analysis.Analyze(ctx, f.edited([]change{first}).Ground)
	return func(c change) bool { return err == nil && invariants.Reachable(c.fact) }
}

func (f *finite) open(_ context.Context, changes []change) ([]change, *sas.Task, error) {
	task := f.edited(nil).Ground
	task.Operators = slices.Clip(task.Operators)
	for i, c := range changes {
		effect := sas.Effect{Var: c.fact.Var, Old: task.Init[c.fact.Var], New: c.fact.Value}
		task.Operators = append(task.Operators, sas.Operator{Name: fmt.Sprint(why.EditPrefix, i), Effects: []sas.Effect{effect}})
	}
	return changes, task, nil
}

func (f *finite) describe(_ context.Context, changes []change) (s Suggestion) {
	var parts []string
	for _, c := range changes {
		old := f.name(sas.Fact{Var: c.fact.Var, Value: f.Ground.Init[c.fact.Var]})
		s.Add, s.Remove = append(s.Add, f.name(c.fact)), append(s.Remove, old)
		parts = append(parts, fmt.Sprintf("start %s with %q in place of %q", f.Ground.Variables[c.fact.Var].Name, f.name(c.fact), old))
	}
	s.Text = strings.Join(parts, ", and ")
	return s
}

type plainSieve []change

func (s *plainSieve) done() bool { return len(*s) == 0 }

func (s *plainSieve) next(context.Context) (c change, passed bool) {
	c, *s = (*s)[0], (*s)[1:]
	return c, true
}
