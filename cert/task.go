package cert

// This file restates a task in atoms, and in an order of its own wherever the
// order of the file has no meaning.

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/strata-planner/strata/sas"
)

// An Atom is a pair of variable and value. Atoms are numbered from 0, variable
// by variable and within each by value.
type Atom int32

type task struct {
	source     *sas.Task
	version    int       // of the certificate, once it is open
	first      []Atom    // each variable's first atom, and then the number of atoms
	variable   []sas.Var // of each atom
	init       []Atom    // by variable
	goal       []Atom
	operators  []operator
	axiomsRead []Atom // the conditions of all axioms
}

// All lists of conditions are ascending and without repeats.
type operator struct {
	precondition []Atom
	effects      []effect // by variable, and on one variable in the file's order
}

type effect struct {
	conditions []Atom
	sets       Atom
}

func compile(source *sas.Task) (*task, error) {
	if err := source.Validate(); err != nil {
		return nil, fmt.Errorf("the task is not well formed: %w", err)
	}
	t := &task{source: source, first: []Atom{0}}
	for v, variable := range source.Variables {
		t.init = append(t.init, t.first[v]+Atom(source.Init[v]))
		t.first = append(t.first, t.first[v]+Atom(len(variable.Values)))
		for range variable.Values {
			t.variable = append(t.variable, sas.Var(v))
		}
	}
	t.goal = t.atoms(source.Goal)
	for _, axiom := range source.Axioms {
		t.axiomsRead = append(t.axiomsRead, t.atoms(axiom.Conditions)...)
	}
	t.operators = make([]operator, len(source.Operators))
	var facts []sas.Fact
	for i, from := range source.Operators {
		o := &t.operators[i]
		facts = from.AppendPrecondition(facts[:0])
		o.precondition, o.effects = t.atoms(facts), make([]effect, 0, len(from.Effects))
		for _, e := range from.Effects {
			o.effects = append(o.effects, effect{t.atoms(e.Conditions), t.first[e.Var] + Atom(e.New)})
		}
		slices.SortStableFunc(o.effects, func(a, b effect) int { return cmp.Compare(t.variable[a.sets], t.variable[b.sets]) })
		t.dropIdleConditions(o.effects)
	}
	return t, nil
}

func (t *task) derived(a Atom) bool { return t.source.Variables[t.variable[a]].Derived() }

// refuseAxioms is for steps, and for version 1.
func (t *task) refuseAxioms() error {
	for _, variable := range t.source.Variables {
		if variable.Derived() {
			return fmt.Errorf("%w: certificates of steps, and those of version 1, do not cover axioms, and %s is derived", errors.ErrUnsupported, variable.Values[0])
		}
	}
	return nil
}

// dropIdleConditions turns "p if not p" into "p", which does the same if the
// variable has two values and no other effect, and interferes less.
func (t *task) dropIdleConditions(effects []effect) {
	for i, e := range effects {
		if v := t.variable[e.sets]; len(e.conditions) > 0 && t.binary(v) && len(t.effectsOn(effects, v)) == 1 {
			effects[i].conditions = slices.DeleteFunc(e.conditions, func(a Atom) bool { return t.rivals(a, e.sets) })
		}
	}
}

func (t *task) binary(v sas.Var) bool { return t.first[v+1]-t.first[v] == 2 }

func (t *task) atoms(facts []sas.Fact) []Atom {
	atoms := make([]Atom, len(facts))
	for i, fact := range facts {
		atoms[i] = t.first[fact.Var] + Atom(fact.Value)
	}
	slices.Sort(atoms)
	return slices.Compact(atoms)
}

func (t *task) initially(a Atom) bool { return t.init[t.variable[a]] == a }

// rivals reports whether the atoms are different values of one variable.
func (t *task) rivals(a, b Atom) bool { return a != b && t.variable[a] == t.variable[b] }

// effectsOn returns those of the effects, which are by variable, that are on v.
func (t *task) effectsOn(effects []effect, v sas.Var) []effect {
	order := func(e effect, v sas.Var) int { return cmp.Compare(t.variable[e.sets], v) }
	from, _ := slices.BinarySearchFunc(effects, v, order)
	to, _ := slices.BinarySearchFunc(effects, v+1, order)
	return effects[from:to]
}

func (t *task) name(a Atom) string {
	v := t.variable[a]
	return t.source.Variables[v].Name + " = " + t.source.Variables[v].Values[a-t.first[v]]
}

func appendAtoms(text []byte, atoms []Atom) []byte {
	text = binary.AppendUvarint(text, uint64(len(atoms)))
	for _, a := range atoms {
		text = binary.AppendUvarint(text, uint64(a))
	}
	return text
}

// digest identifies the task. It only gives a clear message for the wrong
// task: everything else is checked against the task itself.
func (t *task) digest() string {
	hash := sha256.New()
	var text []byte
	number := func(n int64) { text = binary.AppendUvarint(text, uint64(n)) }
	list := func(atoms []Atom) { text = appendAtoms(text, atoms) }
	list(t.first)
	list(t.init)
	list(t.goal)
	for i, o := range t.operators {
		hash.Write(text)
		text = text[:0]
		words := strings.FieldsFunc(t.source.Operators[i].Name, func(r rune) bool { return r <= ' ' })
		text = append(append(text, strings.Join(words, " ")...), '\n')
		number(t.source.Cost(i))
		list(o.precondition)
		number(int64(len(o.effects)))
		for _, e := range o.effects {
			list(e.conditions)
			number(int64(e.sets))
		}
	}
	for _, axiom := range t.source.Axioms {
		list(t.atoms(axiom.Conditions))
		list(t.atoms([]sas.Fact{axiom.Head}))
	}
	hash.Write(text)
	return hex.EncodeToString(hash.Sum(nil))
}
