// Package replan is continual planning (desJardins and others, 1999): a present state and a
// goal that change, while what was ground and compiled is kept for as long as it holds.
//
// Grounding and compiling both prune by what is reachable and relevant. Before each search,
// the state and the goal are held against what that assumed. Where they break it, the stage
// is done again, and this time allows for changes of that kind.
package replan

import (
	"context"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/engine/live"
	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sas"
)

// A World holds the present state and the goal, in the terms of the task as it was read.
// A method that fails changes nothing.
type World interface {
	// Execute returns, with an error, the index of the action at fault, or -1.
	Execute(ctx context.Context, actions []string) (step int, err error)
	Set(ctx context.Context, truths, falsehoods []string) error
	SetGoal(ctx context.Context, goal string) error
	// Names spells actions as plans do, and fails if the task has no such action.
	Names(ctx context.Context, actions []string) ([]string, error)
	// Atoms lists what is true and not derived.
	Atoms() []string
	// Ground returns the present task. It has the variables and operators of the base, but
	// may lack its last operators, and have more derived variables for the goal. The base
	// stays the same for as long as it holds.
	Ground(ctx context.Context, progress func(stage string, operators int)) (base, present *sas.Task, err error)
}

// A Session keeps the compiled forms of a world's base, and a live solver on them.
type Session struct {
	base       *sas.Task
	invariants *analysis.Invariants
	// loose lists the variables that have broken the invariants.
	loose []sas.Var
	// kinds holds the predicates of the goals that had been pruned.
	kinds map[string]bool
	// operators finds those of the base by the names that have come up.
	operators map[string][]int
	// planned has those of the last plan's actions, but may lack a namesake.
	planned map[string][]int

	// open has every action, and restricted lacks the forbidden ones. Either may be nil.
	open, restricted *engine.Problem
	forbidden        []int
	// Memory has the live solver, which is on the template of open.
	Memory live.Memory

	// Analyses and Compilations count how often those were done.
	Analyses, Compilations int
}

// Problem returns the present task without some actions, and the live solver's engine for that.
func (s *Session) Problem(ctx context.Context, base, present *sas.Task, forbidden []string) (*engine.Problem, *live.Engine, error) {
	if s.base != base {
		s.base, s.invariants, s.loose, s.operators, s.planned = base, nil, nil, map[string][]int{}, nil
		s.forget()
	}
	if err := s.analyze(ctx, present.Init); err != nil {
		return nil, nil, err
	}
	open, err := s.withEveryAction(ctx, present)
	if err != nil {
		return nil, nil, err
	}
	without := slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.Operators(forbidden)...))))
	problem := open
	if len(without) > 0 {
		problem, err = s.without(ctx, present, without)
	}
	return problem, &live.Engine{Memory: &s.Memory, Problem: open, Forbidden: without}, err
}

// forget drops what was compiled and learned.
func (s *Session) forget() { s.open, s.restricted, s.Memory = nil, nil, live.Memory{} }

func (s *Session) withEveryAction(ctx context.Context, present *sas.Task) (_ *engine.Problem, err error) {
	if s.open != nil && sameAxioms(s.open.Source, present, len(s.base.Axioms)) {
		if problem, fits := s.open.Restart(present); fits {
			return problem, nil
		}
		for _, goal := range present.Goal {
			if s.kinds == nil {
				s.kinds = map[string]bool{}
			}
			s.kinds[kind(present, goal)] = true
		}
	}
	s.forget()
	var goals []sas.Fact
	for v := 0; v < len(s.base.Variables) && s.kinds != nil; v++ {
		for value := range s.base.Variables[v].Values {
			if fact := (sas.Fact{Var: sas.Var(v), Value: sas.Value(value)}); s.kinds[kind(present, fact)] {
				goals = append(goals, fact)
			}
		}
	}
	if s.open, err = s.compile(ctx, present, goals, nil); err != nil {
		return nil, err
	}
	problem, _ := s.open.Restart(present)
	return problem, nil
}

// without is for the engines that take no assumptions.
func (s *Session) without(ctx context.Context, present *sas.Task, forbidden []int) (_ *engine.Problem, err error) {
	if s.restricted != nil && slices.Equal(forbidden, s.forbidden) {
		if problem, fits := s.restricted.Restart(present); fits {
			return problem, nil
		}
	}
	s.forbidden = forbidden
	if s.restricted, err = s.compile(ctx, present, s.open.Source.Goal, forbidden); err != nil {
		return nil, err
	}
	problem, _ := s.restricted.Restart(present)
	return problem, nil
}

// compile keeps what is relevant to the present goal, or to some more.
func (s *Session) compile(ctx context.Context, present *sas.Task, goals []sas.Fact, forbidden []int) (*engine.Problem, error) {
	wide := *present
	wide.Goal = slices.Concat(present.Goal, goals)
	invariants := s.invariants.For(&wide)
	operators := slices.DeleteFunc(invariants.Relevant(), func(operator int) bool {
		_, found := slices.BinarySearch(forbidden, operator)
		return found
	})
	task, err := boolean.Restrict(ctx, &wide, invariants, operators)
	if err != nil {
		return nil, err
	}
	s.Compilations++
	return engine.NewProblem(task, encode.Default, engine.Cost), nil
}

// analyze makes sure of invariants that hold in a state.
func (s *Session) analyze(ctx context.Context, state []sas.Value) (err error) {
	loose := s.loose
	if s.invariants != nil {
		breaches := s.invariants.Breaches(state)
		if len(breaches) == 0 {
			return nil
		}
		loose = slices.Compact(slices.Sorted(slices.Values(append(breaches, loose...))))
	}
	task := *s.base
	task.Init = state[:len(task.Variables)]
	invariants, err := analysis.Loosened(ctx, &task, loose)
	if err == nil {
		s.invariants, s.loose = invariants, loose
		s.forget()
		s.Analyses++
	}
	return err
}

// sameAxioms compares those that goals have added.
func sameAxioms(a, b *sas.Task, shared int) bool {
	return len(a.Variables) == len(b.Variables) && slices.EqualFunc(a.Axioms[shared:], b.Axioms[shared:], func(x, y sas.Axiom) bool {
		return x.Head == y.Head && slices.Equal(x.Conditions, y.Conditions)
	})
}

// kind returns a fact's predicate, as far as its name shows one.
func kind(task *sas.Task, fact sas.Fact) string {
	predicate, _, _ := strings.Cut(task.Variables[fact.Var].Values[fact.Value], "(")
	return predicate
}

// Operators returns, for each action, the operators of the last base that have its name.
func (s *Session) Operators(actions []string) (operators [][]int) {
	fresh := map[string][]int{}
	for _, action := range actions {
		if _, known := s.operators[action]; !known {
			fresh[action] = nil
		}
	}
	if len(fresh) > 0 {
		planfile.Find(s.base, fresh)
	}
	for _, action := range actions {
		if found, is := fresh[action]; is {
			s.operators[action] = found
		}
		operators = append(operators, s.operators[action])
	}
	return operators
}

// Remember takes a plan, as operators of the last base.
func (s *Session) Remember(plan []int) {
	s.planned = make(map[string][]int, len(plan))
	for _, first := range plan {
		// Grounders put the operators of one action side by side.
		all, namesakes := s.base.Operators, []int(nil)
		name := all[first].Name
		for first > 0 && all[first-1].Name == name {
			first--
		}
		for at := first; at < len(all) && all[at].Name == name; at++ {
			namesakes = append(namesakes, at)
		}
		s.planned[planfile.Name(name)] = namesakes
	}
}

// Recall is [Session.Operators] for a repair, which can do without a namesake. For actions of
// the last plan it spares a look at every operator, which takes longer than most repairs.
func (s *Session) Recall(actions []string) (operators [][]int) {
	for _, action := range actions {
		if s.planned[action] == nil {
			return s.Operators(actions)
		}
		operators = append(operators, s.planned[action])
	}
	return operators
}
