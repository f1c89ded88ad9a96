package replan

// This file is the world of a PDDL task.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/pddl/replay"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// Lifted is a [World].
type Lifted struct {
	// Present has the present state as its initial one. It is replaced, and never changed.
	Present *syntax.Task
	// Groundings counts the bases.
	Groundings int

	base     *grounding // or nil
	volatile map[int]*volatility
}

// Execute implements [World].
func (w *Lifted) Execute(ctx context.Context, actions []string) (int, error) {
	machine := replay.New(ctx, w.Present)
	for i, action := range actions {
		step := planfile.Normalize(action)
		if err := machine.Apply(step); ctx.Err() != nil {
			return -1, ctx.Err()
		} else if err != nil {
			return i, errors.New(source.Printable(fmt.Sprintf("step %d: (%s) %v", i+1, step, err)))
		}
	}
	present, err := machine.Present()
	if err == nil {
		w.Present = present
	}
	return -1, err
}

// Names implements [World].
func (w *Lifted) Names(ctx context.Context, actions []string) (names []string, err error) {
	machine := replay.New(ctx, w.Present)
	for _, action := range actions {
		step := planfile.Normalize(action)
		if err := machine.Check(step); err != nil {
			return nil, errors.New(source.Printable(fmt.Sprintf("(%s) %v", step, err)))
		}
		names = append(names, planfile.Name(machine.Spell(step)))
	}
	return names, nil
}

// SetGoal implements [World].
func (w *Lifted) SetGoal(ctx context.Context, goal string) error {
	present, report := w.Present.WithGoal(ctx, syntax.File{Name: "goal", Text: []byte(goal)})
	if present == nil {
		return failure(ctx, report)
	}
	w.Present = present
	return nil
}

func failure(ctx context.Context, report syntax.Report) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	var all []error
	for _, diagnostic := range report.Errors {
		all = append(all, diagnostic)
	}
	if report.Unsupported {
		return unsupported{errors.Join(all...)}
	}
	return errors.Join(all...)
}

// An unsupported error names correct PDDL that cannot be handled.
type unsupported struct{ error }

func (u unsupported) Unwrap() []error { return []error{errors.ErrUnsupported, u.error} }

// Set implements [World].
func (w *Lifted) Set(ctx context.Context, truths, falsehoods []string) error {
	var texts []syntax.File
	for i, text := range slices.Concat(truths, falsehoods) {
		texts = append(texts, syntax.File{Name: "atom " + strconv.Itoa(i+1), Text: []byte(text)})
	}
	atoms, settings, report := w.Present.ReadAtoms(ctx, texts, len(truths))
	if err := failure(ctx, report); err != nil {
		return err
	}
	present, machine, changes := *w.Present, replay.New(ctx, w.Present), map[int]map[string]bool{}
	present.Predicates = slices.Clone(present.Predicates)
	for i, atom := range atoms {
		args, value := objects(atom), i < len(truths)-len(settings)
		for k, typ := range present.Predicates[atom.Symbol].Types {
			if value && !typ.Has(args[k]) && !machine.Holds(atom.Symbol, args) {
				return fmt.Errorf("in %s, %q is not of type %s", w.format(atom.Symbol, args), present.Objects[args[k]], typ.Name)
			}
		}
		if changes[atom.Symbol] == nil {
			changes[atom.Symbol] = map[string]bool{}
		}
		if other, twice := changes[atom.Symbol][keyOf(args)]; twice && other != value {
			return fmt.Errorf("%s cannot be both true and false", w.format(atom.Symbol, args))
		}
		changes[atom.Symbol][keyOf(args)] = value
	}
	for symbol, values := range changes {
		holding := setOf(&present.Predicates[symbol].Init)
		for key, value := range values {
			if holding[key] = true; !value {
				delete(holding, key)
			}
		}
		present.Predicates[symbol].Init = holding.tuples(present.Predicates[symbol].Init.Arity)
	}
	if err := setValues(&present, settings); err != nil {
		return err
	}
	w.Present = &present
	return nil
}

func objects(ground syntax.Atom) []syntax.Object {
	args := make([]syntax.Object, len(ground.Args))
	for k, arg := range ground.Args {
		args[k] = syntax.Object(arg)
	}
	return args
}

func setValues(task *syntax.Task, settings []syntax.Setting) error {
	task.Functions = slices.Clone(task.Functions)
	given := map[string]syntax.Setting{}
	for _, s := range settings {
		f, args := &task.Functions[s.Fluent.Symbol], objects(s.Fluent)
		text := task.FormatFluent(s.Fluent.Symbol, args)
		if other, twice := given[text]; twice && other.Value != s.Value {
			return fmt.Errorf("%s cannot have two values", text)
		}
		given[text], f.Keys.Objects, f.Numbers = s, slices.Clip(f.Keys.Objects), slices.Clone(f.Numbers)
		f.SetValue(args, s.Value)
	}
	return nil
}

// Atoms implements [World].
func (w *Lifted) Atoms() []string {
	atoms := []string{}
	for symbol, predicate := range w.Present.Predicates {
		for row := 0; row < predicate.Init.Count && symbol != syntax.Equality && !predicate.TestsType; row++ {
			atoms = append(atoms, w.format(symbol, predicate.Init.At(row)))
		}
	}
	for symbol, function := range w.Present.Functions {
		// Every task has a total-cost, which matters only if something changes it.
		for row := 0; row < function.Keys.Count && w.Present.Numeric && (function.Changed || function.Name != syntax.TotalCost); row++ {
			atoms = append(atoms, syntax.Equal.Format(w.Present.FormatFluent(symbol, function.Keys.At(row)), w.Present.FormatValue(symbol, function.Numbers[row])))
		}
	}
	slices.Sort(atoms)
	return slices.Compact(atoms)
}

func (w *Lifted) format(predicate int, args []syntax.Object) string {
	words := []string{w.Present.Predicates[predicate].Name}
	for _, o := range args {
		words = append(words, w.Present.Objects[o])
	}
	return "(" + strings.Join(words, " ") + ")"
}
