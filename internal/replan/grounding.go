package replan

// This file grounds a PDDL task for any goal, and for any state that keeps its constant
// atoms and its mutexes. Atoms that were changed from outside get actions that change them,
// so the next grounding assumes nothing of them. No plan uses those actions.

import (
	"context"
	"encoding/binary"
	"maps"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/pddl/ground"
	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/internal/pddl/syntax"
	"github.com/strata-planner/strata/sas"
)

const (
	// outside starts the names of those actions, as it can start no name in PDDL.
	outside = ":outside"
	// Any atom of a predicate may become true once one has, if that is no more than
	// fewAtoms and twice those seen so far. More would multiply the operators.
	fewAtoms = 256
)

// A tupleSet holds the arguments of some atoms of one predicate.
type tupleSet map[string]bool

func keyOf(args []syntax.Object) string {
	key := make([]byte, 0, 32)
	for _, o := range args {
		key = binary.BigEndian.AppendUint32(key, uint32(o))
	}
	return string(key)
}

func setOf(tuples *syntax.Tuples) tupleSet {
	set := make(tupleSet, tuples.Count)
	for row := range tuples.Count {
		set[keyOf(tuples.At(row))] = true
	}
	return set
}

func (set tupleSet) tuples(arity int) syntax.Tuples {
	tuples := syntax.Tuples{Arity: arity, Count: len(set)}
	for _, key := range slices.Sorted(maps.Keys(set)) {
		for rest := []byte(key); len(rest) > 0; rest = rest[4:] {
			tuples.Objects = append(tuples.Objects, syntax.Object(binary.BigEndian.Uint32(rest)))
		}
	}
	return tuples
}

// A volatility says that any atom of a predicate may become false, and which may become true.
type volatility struct{ addable tupleSet }

type grounding struct {
	*sas.Task
	own int // the operators before those from outside
	// These are by predicate. An atom that is no fact is constant, and true if it is fixed.
	facts []map[string]sas.Fact
	fixed []tupleSet
	// unchanged holds the tuples of the predicates without facts, as they were last checked.
	unchanged []syntax.Tuples
	// predicates gives that of each variable's atoms, by value; or -1 for the value "none".
	predicates [][]int
}

// Ground implements [World].
func (w *Lifted) Ground(ctx context.Context, progress func(string, int)) (base, present *sas.Task, err error) {
	var state []sas.Value
	if w.base != nil {
		state = w.state()
	}
	if state == nil {
		if w.base, err = w.ground(ctx, progress); err != nil {
			return nil, nil, err
		}
		state = slices.Clone(w.base.Init)
		w.Groundings++
	}
	task := *w.base.Task
	task.Init, task.Operators = state, task.Operators[:w.base.own]
	err = w.addGoal(ctx, &task)
	return w.base.Task, &task, err
}

func (w *Lifted) ground(ctx context.Context, progress func(string, int)) (*grounding, error) {
	lifted := *w.Present
	lifted.Goal, lifted.GoalVariables = syntax.Condition{}, nil
	lifted.Predicates, lifted.Actions = slices.Clone(lifted.Predicates), slices.Clip(lifted.Actions)
	for _, symbol := range slices.Sorted(maps.Keys(w.volatile)) {
		addOutsideActions(&lifted, symbol, w.volatile[symbol].addable)
	}
	g := &grounding{facts: make([]map[string]sas.Fact, len(w.Present.Predicates))}
	task, err := ground.Task(ctx, &lifted, ground.Options{Progress: progress, KeepAll: true, OnFact: func(t *prop.Task, a prop.Atom, fact sas.Fact) {
		if symbol := int(t.Atoms[a].Predicate); symbol != prop.Disjunction {
			if g.facts[symbol] == nil {
				g.facts[symbol] = map[string]sas.Fact{}
			}
			g.facts[symbol][keyOf(t.Args(a))] = fact
		}
	}})
	if err != nil {
		return nil, err
	}
	for g.Task, g.own = task, len(task.Operators); g.own > 0 && strings.HasPrefix(task.Operators[g.own-1].Name, outside); {
		g.own--
	}
	for _, variable := range task.Variables {
		g.predicates = append(g.predicates, slices.Repeat([]int{-1}, len(variable.Values)))
	}
	for symbol, predicate := range w.Present.Predicates {
		fixed := setOf(&predicate.Init)
		for key, fact := range g.facts[symbol] {
			g.predicates[fact.Var][fact.Value] = symbol
			delete(fixed, key)
		}
		g.fixed, g.unchanged = append(g.fixed, fixed), append(g.unchanged, predicate.Init)
	}
	return g, nil
}

func addOutsideActions(task *syntax.Task, symbol int, addable tupleSet) {
	task.Predicates[symbol].Changed = true
	arity := task.Predicates[symbol].Init.Arity
	action := syntax.Action{Name: outside, Arity: arity}
	atom := syntax.Atom{Symbol: symbol}
	for slot := range arity {
		action.Variables, atom.Args = append(action.Variables, syntax.Variable{Type: task.Universe}), append(atom.Args, syntax.VariableTerm(slot))
	}
	action.Precondition, action.Effect = syntax.Condition{Kind: syntax.Literal, Atom: atom}, syntax.Effect{Deletes: []syntax.Atom{atom}}
	if task.Actions = append(task.Actions, action); len(addable) > 0 {
		action.Precondition.Atom.Symbol, action.Effect = len(task.Predicates), syntax.Effect{Adds: []syntax.Atom{atom}}
		task.Actions, task.Predicates = append(task.Actions, action), append(task.Predicates, syntax.Predicate{Name: outside, Init: addable.tuples(arity)})
	}
}

// state returns the present one over the base's variables. If the base does not hold for
// it, it returns nil, and notes which predicates are to blame.
func (w *Lifted) state() (state []sas.Value) {
	const unset = -1
	g, blamed := w.base, map[int]bool{} // whether the predicate has gained an atom
	blame := func(symbol int, added bool) { blamed[symbol] = blamed[symbol] || added }
	state = slices.Repeat([]sas.Value{unset}, len(g.Variables))
	for symbol, fixed := range g.fixed {
		tuples := &w.Present.Predicates[symbol].Init
		if g.facts[symbol] == nil && tuples.Count == g.unchanged[symbol].Count && slices.Equal(tuples.Objects, g.unchanged[symbol].Objects) {
			continue
		}
		kept := 0
		for key := range setOf(tuples) {
			switch fact, isFact := g.facts[symbol][key]; {
			case fixed[key]:
				kept++
			case !isFact:
				blame(symbol, true)
			case state[fact.Var] != unset:
				blame(symbol, true)
				blame(g.predicates[fact.Var][state[fact.Var]], true)
			default:
				state[fact.Var] = fact.Value
			}
		}
		if kept < len(fixed) {
			blame(symbol, false)
		} else if len(blamed) == 0 {
			g.unchanged[symbol] = *tuples
		}
	}
	for v, predicates := range g.predicates {
		switch none := len(predicates) - 1; {
		case g.Variables[v].Derived() || predicates[0] < 0:
			state[v] = g.Init[v]
		case state[v] != unset:
		case predicates[none] < 0:
			state[v] = sas.Value(none)
		default:
			for _, symbol := range slices.Compact(slices.Clone(predicates)) {
				blame(symbol, false)
			}
		}
	}
	for _, group := range g.Mutexes {
		members := slices.DeleteFunc(slices.Clone(group), func(fact sas.Fact) bool { return state[fact.Var] != fact.Value })
		for i := 0; i < len(members) && len(members) > 1; i++ {
			blame(g.predicates[members[i].Var][members[i].Value], true)
		}
	}
	for symbol, added := range blamed {
		state = nil
		w.loosen(symbol, added)
	}
	return state
}

// loosen has the next grounding allow that a predicate's atoms are deleted, or added too.
func (w *Lifted) loosen(symbol int, added bool) {
	if w.volatile == nil {
		w.volatile = map[int]*volatility{}
	}
	v, predicate := w.volatile[symbol], &w.Present.Predicates[symbol]
	if v == nil {
		v = &volatility{addable: tupleSet{}}
		w.volatile[symbol] = v
	}
	// What was taken away from a static predicate may well come back, and breaks no mutex.
	if added || !predicate.Changed {
		maps.Copy(v.addable, w.base.fixed[symbol])
		maps.Copy(v.addable, setOf(&predicate.Init))
		for key := range w.base.facts[symbol] {
			v.addable[key] = true
		}
	}
	if added {
		maps.Copy(v.addable, allTuples(predicate.Types, fewAtoms+2*len(v.addable)))
	}
}

// allTuples returns nil if there are more than so many.
func allTuples(types []*syntax.Type, most int) tupleSet {
	all := tupleSet{"": true}
	for _, typ := range types {
		if len(all)*len(typ.Members) > most {
			return nil
		}
		longer := tupleSet{}
		for key := range all {
			for _, o := range typ.Members {
				longer[key+keyOf([]syntax.Object{o})] = true
			}
		}
		all = longer
	}
	return all
}
