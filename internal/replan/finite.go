package replan

// This file is the world of a finite-domain task. An atom is the name of a value.

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/sas"
)

// Finite is a [World].
type Finite struct {
	// Present has the present state as its initial one. It is replaced, and never changed.
	Present *sas.Task
	base    *sas.Task
	facts   map[string][]sas.Fact // by the normal form of their names
}

// NewFinite starts in the task's initial state.
func NewFinite(task *sas.Task) *Finite {
	w := &Finite{Present: task, base: task, facts: map[string][]sas.Fact{}}
	for v := range task.Variables {
		for value, name := range task.Variables[v].Values {
			w.facts[normal(name)] = append(w.facts[normal(name)], sas.Fact{Var: sas.Var(v), Value: sas.Value(value)})
		}
	}
	return w
}

// normal gives "Atom at(a, b)" and "(at a b)" one form, and their negations too.
func normal(name string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(char rune) bool { return char <= ' ' || strings.ContainsRune("(),", char) })
	if len(words) > 1 && words[0] == "atom" {
		words = words[1:]
	} else if len(words) > 1 && words[0] == "negatedatom" {
		words[0] = "not"
	}
	return strings.Join(words, " ")
}

func (w *Finite) name(fact sas.Fact) string { return w.base.Variables[fact.Var].Values[fact.Value] }

func (w *Finite) fact(name string) (sas.Fact, error) {
	facts := w.facts[normal(name)]
	if exact := slices.DeleteFunc(slices.Clone(facts), func(fact sas.Fact) bool { return w.name(fact) != name }); len(exact) > 0 {
		facts = exact
	}
	switch len(facts) {
	case 0:
		hint := source.DidYouMean(normal(name), maps.Keys(w.facts))
		return sas.Fact{}, errors.New(strings.TrimSuffix(fmt.Sprintf("the task has no value %.200q; %s", name, hint), "; "))
	case 1:
		return facts[0], nil
	}
	return sas.Fact{}, fmt.Errorf("%d values are called %.200q", len(facts), name)
}

// Execute implements [World].
func (w *Finite) Execute(ctx context.Context, actions []string) (int, error) {
	task := *w.Present
	task.Goal = nil
	plan, err := planfile.Match(ctx, &task, actions)
	if unknown, ok := errors.AsType[*planfile.UnknownError](err); ok {
		return unknown.Step, err
	} else if err != nil {
		return -1, err
	}
	_, err = task.Replay(plan)
	if fault, ok := errors.AsType[*sas.PlanError](err); ok {
		return fault.Step, err
	} else if err != nil {
		return -1, err
	}
	executor := sas.NewExecutor(&task)
	state := executor.Initial()
	for _, operator := range plan {
		state = executor.Apply(state, operator)
	}
	w.moveTo(state)
	return -1, nil
}

func (w *Finite) moveTo(state []sas.Value) {
	task := *w.Present
	for v := range state {
		if task.Variables[v].Derived() {
			state[v] = task.Init[v] // its default
		}
	}
	task.Init, w.Present = state, &task
}

// Set implements [World]. A value that is taken away needs one to follow it, unless the
// variable has only one other, or one for "none".
func (w *Finite) Set(_ context.Context, truths, falsehoods []string) error {
	state, given := slices.Clone(w.Present.Init), map[sas.Var]sas.Value{}
	for i, name := range slices.Concat(truths, falsehoods) {
		fact, err := w.fact(name)
		if err != nil {
			return err
		}
		variable := &w.base.Variables[fact.Var]
		other, isGiven := given[fact.Var]
		switch isTrue, none := i < len(truths), sas.Value(slices.Index(variable.Values, "<none of those>")); {
		case variable.Derived():
			return fmt.Errorf("%q is derived, and cannot be set", name)
		case isGiven && (other == fact.Value) != isTrue:
			return fmt.Errorf("%q contradicts %q", name, w.name(sas.Fact{Var: fact.Var, Value: other}))
		case isTrue:
			state[fact.Var], given[fact.Var] = fact.Value, fact.Value
		case state[fact.Var] != fact.Value:
		case len(variable.Values) == 2:
			state[fact.Var], given[fact.Var] = 1-fact.Value, 1-fact.Value
		case none >= 0 && none != fact.Value:
			state[fact.Var], given[fact.Var] = none, none
		default:
			return fmt.Errorf("if %q is false, another value of %s must be made true", name, variable.Name)
		}
	}
	w.moveTo(state)
	return nil
}

// SetGoal implements [World]. The goal is one atom, or "(and ATOM ...)".
func (w *Finite) SetGoal(_ context.Context, goal string) error {
	task, rest := *w.Present, strings.TrimSpace(goal)
	names := []string{rest}
	if words := strings.Fields(normal(rest)); len(words) > 0 && words[0] == "and" && rest[0] == '(' && strings.HasSuffix(rest, ")") {
		names = w.split(strings.TrimSpace(rest[1 : len(rest)-1])[len("and"):])
	}
	task.Goal = nil
	for _, name := range names {
		fact, err := w.fact(name)
		if err != nil {
			return err
		}
		if at := slices.IndexFunc(task.Goal, func(other sas.Fact) bool { return other.Var == fact.Var }); at < 0 {
			task.Goal = append(task.Goal, fact)
		} else if task.Goal[at] != fact {
			return fmt.Errorf("%q and %q are values of one variable", w.name(task.Goal[at]), name)
		}
	}
	w.Present = &task
	return nil
}

// split ends a name where its brackets close, or at a gap if it is a known one by then.
func (w *Finite) split(text string) (names []string) {
	const longestBareName = 256
	depth, from := 0, 0
	for at, char := range text + " " {
		switch name := strings.TrimSpace(text[from:at]); {
		case char == '(':
			depth++
		case char == ')' && depth == 1:
			depth, names, from = 0, append(names, strings.TrimSpace(text[from:at+1])), at+1
		case char == ')':
			depth--
		case name != "" && (at == len(text) || char <= ' ' && depth == 0 && len(name) < longestBareName && w.facts[normal(name)] != nil):
			names, from = append(names, name), at
		}
	}
	return names
}

// Names implements [World].
func (w *Finite) Names(_ context.Context, actions []string) ([]string, error) {
	return planfile.Spell(w.base, actions)
}

// Atoms implements [World].
func (w *Finite) Atoms() []string {
	atoms := []string{}
	for v, value := range w.Present.Init {
		if !w.base.Variables[v].Derived() {
			atoms = append(atoms, w.base.Variables[v].Values[value])
		}
	}
	return atoms
}

// Ground implements [World].
func (w *Finite) Ground(context.Context, func(string, int)) (base, present *sas.Task, err error) {
	return w.base, w.Present, nil
}
