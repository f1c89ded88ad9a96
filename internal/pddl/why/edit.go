// Package why is abductive diagnosis (Reiter, 1987) of a PDDL task that has no plan. It lists
// the slips that its author may have made, likeliest first, as edits that would undo them. The
// delete relaxation tells which of those bring the goal within reach, and by what actions.
package why

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// A Kind is a form of [Edit].
type Kind uint8

// The first two kinds change the atoms of the initial state, and the last two the domain.
const (
	AddAtom Kind = iota
	RemoveAtom
	GiveValue
	Retype
	AddEffect
	DropPrecondition
)

// An Edit is one change to a task.
type Edit struct {
	Kind Kind
	// Score is a guess at the logarithm of the odds that this is what the author meant.
	Score float64
	// MakesGoal says that the edit just gives the initial state a literal of the goal. To put
	// right an atom whose arguments are swapped, and so of the wrong types, is more than that.
	MakesGoal bool

	// atom applies a function for GiveValue, and holds only the object for Retype.
	atom    syntax.Atom
	deletes bool // of AddEffect
	action  int
	index   int // of the new type, or of the part of the precondition
}

// EditPrefix starts the name of an action of [Doctor.Allow], as it can start no name in PDDL.
// The index of its edit follows.
const EditPrefix = ":edit-"

// Apply returns a copy of the task with the edits made.
func (d *Doctor) Apply(edits []Edit) *syntax.Task { return d.edited(edits, false) }

// Allow is like Apply, but takes nothing away: an object keeps its old type too, and an action
// makes each change to the initial state.
func (d *Doctor) Allow(edits []Edit) *syntax.Task { return d.edited(edits, true) }

func (d *Doctor) edited(edits []Edit, optional bool) *syntax.Task {
	t, types := *d.task, map[syntax.Object][]int{}
	t.Predicates, t.Functions, t.Actions = slices.Clone(t.Predicates), slices.Clone(t.Functions), slices.Clone(t.Actions)
	for i := range t.Functions {
		f := &t.Functions[i]
		f.Keys.Objects, f.Values = slices.Clip(f.Keys.Objects), slices.Clip(f.Values)
	}
	for i, e := range edits {
		switch {
		case e.Kind <= RemoveAtom && optional:
			action := syntax.Action{Name: fmt.Sprint(EditPrefix, i)}
			addEffect(&t, &action.Effect, e.atom, e.Kind == RemoveAtom)
			t.Actions = append(t.Actions, action)
		case e.Kind <= RemoveAtom:
			flip(&t.Predicates[e.atom.Symbol].Init, objects(e.atom), e.Kind == AddAtom)
		case e.Kind == GiveValue:
			f := &t.Functions[e.atom.Symbol]
			f.Keys.Add(objects(e.atom))
			f.Values = append(f.Values, 1)
		case e.Kind == Retype:
			o := objects(e.atom)[0]
			if types[o] = append(types[o], e.index); optional {
				types[o] = append(types[o], d.declared[o])
			}
		case e.Kind == AddEffect:
			addEffect(&t, &t.Actions[e.action].Effect, e.atom, e.deletes)
		default:
			precondition := &t.Actions[e.action].Precondition
			*precondition = syntax.Condition{Parts: slices.Delete(slices.Clone(precondition.Flatten(syntax.And)), e.index, e.index+1)}
		}
	}
	if len(types) > 0 {
		return t.Retyped(types)
	}
	return &t
}

func addEffect(t *syntax.Task, effect *syntax.Effect, atom syntax.Atom, deletes bool) {
	if t.Predicates[atom.Symbol].Changed = true; deletes {
		effect.Deletes = append(slices.Clip(effect.Deletes), atom)
	} else {
		effect.Adds = append(slices.Clip(effect.Adds), atom)
	}
}

func flip(tuples *syntax.Tuples, args []syntax.Object, value bool) {
	old := *tuples
	*tuples = syntax.Tuples{Arity: old.Arity}
	for row := range old.Count {
		if !slices.Equal(old.At(row), args) {
			tuples.Add(old.At(row))
		}
	}
	if value {
		tuples.Add(args)
	}
}

func objects(atom syntax.Atom) (args []syntax.Object) {
	for _, arg := range atom.Args {
		args = append(args, syntax.Object(arg))
	}
	return args
}

func groundAtom(symbol int, args []syntax.Object) syntax.Atom {
	atom := syntax.Atom{Symbol: symbol}
	for _, o := range args {
		atom.Args = append(atom.Args, syntax.Term(o))
	}
	return atom
}

// list writes "(name arg ...)".
func (d *Doctor) list(name string, args []syntax.Term, variables []syntax.Variable) string {
	words := []string{name}
	for _, arg := range args {
		if arg.IsVariable() {
			words = append(words, variables[arg.Slot()].Name)
		} else {
			words = append(words, d.task.Objects[arg])
		}
	}
	return "(" + strings.Join(words, " ") + ")"
}

// Subject writes, as in the files, what an edit adds, removes or changes.
func (d *Doctor) Subject(e Edit) string {
	switch e.Kind {
	case AddAtom, RemoveAtom:
		return d.list(d.task.Predicates[e.atom.Symbol].Name, e.atom.Args, nil)
	case GiveValue:
		return d.list(d.task.Functions[e.atom.Symbol].Name, e.atom.Args, nil)
	case Retype:
		return d.task.Objects[e.atom.Args[0]]
	case AddEffect:
		return d.asWritten(&syntax.Condition{Kind: syntax.Literal, Negated: e.deletes, Atom: e.atom}, d.task.Actions[e.action].Variables)
	default:
		action := &d.task.Actions[e.action]
		return d.asWritten(&action.Precondition.Flatten(syntax.And)[e.index], action.Variables)
	}
}

// asWritten formats a condition with the names of its free variables.
func (d *Doctor) asWritten(c *syntax.Condition, variables []syntax.Variable) string {
	named, binding := *d.task, []syntax.Object{}
	named.Objects = slices.Clip(named.Objects)
	for _, v := range variables {
		binding, named.Objects = append(binding, syntax.Object(len(named.Objects))), append(named.Objects, v.Name)
	}
	return named.Format(c, variables, binding)
}
