// Package regroup makes finite-domain variables out of mutex groups (Helmert, 2009), in
// a task whose operators stay those of its source. Certificates speak of a grounding with
// binary variables only, in which states are long and projections weak. A search of the
// regrouped task meets the very states and landmarks that the checker knows.
package regroup

import (
	"encoding/binary"
	"slices"

	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// A Task has only the variables that something reads, and always a metric.
type Task struct {
	*sas.Task
	// Kept lists the source's operators that matter, and Origins holds one for each of these.
	Kept, Origins []int
	// Meanings holds the source's fact by variable and value, or [Unread].
	Meanings [][]sas.Fact
}

// Unread is the meaning of a value that nothing asks for.
var Unread = sas.Fact{Value: sas.Any}

// Options say how to restate a task.
type Options struct {
	// Mutex confirms the source's mutex groups, which are only hints.
	Mutex func(a, b sas.Fact) bool
	Cost  func(operator int) int64
	// Ignored variables are struck from the goal and the preconditions. Of the operators
	// that are then alike, the cheapest stays. The list ascends.
	Ignored []sas.Var
}

type builder struct {
	Options
	*boolean.Task
	out  *Task
	goal []sas.Fact
	read []bool // by atom
	// groupOf and member are by variable of the source: its group or alone, and the
	// value that belongs to that.
	groupOf []int
	member  []sas.Value
	// images holds, by variable of the source, the new one and its member's value there.
	images []sas.Fact
	facts  []sas.Fact
}

// New restates the kept operators of a compiled task, from its start state to its [Goal].
func New(task *boolean.Task, options Options) *Task {
	b := &builder{Options: options, Task: task, out: &Task{Task: &sas.Task{Metric: true}, Kept: relevant(task)}}
	b.goal = slices.DeleteFunc(Goal(task), b.ignores)
	b.markRead()
	b.chooseGroups()
	b.addVariables()
	b.out.Goal = b.restate(b.goal)
	for _, axiom := range task.Source.Axioms {
		b.out.Axioms = append(b.out.Axioms, sas.Axiom{Conditions: b.restate(axiom.Conditions), Head: b.image(axiom.Head)})
	}
	b.addOperators()
	return b.out
}

// Goal returns what both a compiled task and its source ask for.
func Goal(task *boolean.Task) []sas.Fact {
	asked := map[sat.Lit]bool{boolean.True: true}
	for _, goal := range task.Goal {
		asked[goal] = true
	}
	return slices.DeleteFunc(slices.Clone(task.Source.Goal), func(goal sas.Fact) bool { return !asked[task.Lit(goal)] })
}

func (b *builder) ignores(fact sas.Fact) bool {
	_, found := slices.BinarySearch(b.Ignored, fact.Var)
	return found
}

// precondition is good until the next call.
func (b *builder) precondition(o *sas.Operator) []sas.Fact {
	b.facts = slices.DeleteFunc(o.AppendPrecondition(b.facts[:0]), b.ignores)
	return b.facts
}

func (b *builder) markRead() {
	b.read = make([]bool, b.Invariants.Atoms())
	mark := func(facts []sas.Fact) {
		for _, fact := range facts {
			b.read[b.Invariants.Atom(fact)] = true
		}
	}
	mark(b.goal)
	for _, axiom := range b.Source.Axioms {
		mark(axiom.Conditions)
	}
	for _, index := range b.out.Kept {
		o := &b.Source.Operators[index]
		mark(b.precondition(o))
		for i := range o.Effects {
			mark(b.EffectConditions(o, i))
		}
	}
}

func (b *builder) isRead(fact sas.Fact) bool { return b.read[b.Invariants.Atom(fact)] }

func (b *builder) addVariables() {
	start := slices.Clone(b.Source.Init)
	for _, value := range b.Initial[1:b.Domains.Len()] {
		start[b.Fact(value).Var] = b.Fact(value).Value
	}
	out, variableOf := b.out, map[int]sas.Var{}
	b.images = slices.Repeat([]sas.Fact{{Var: dropped}}, len(start))
	add := func(variable sas.Variable, value sas.Value, meanings []sas.Fact) sas.Var {
		out.Variables, out.Init, out.Meanings = append(out.Variables, variable), append(out.Init, value), append(out.Meanings, meanings)
		return sas.Var(len(out.Init) - 1)
	}
	for v, variable := range b.Source.Variables {
		if group := b.groupOf[v]; group != alone {
			to, known := variableOf[group]
			if !known {
				to = add(sas.Variable{Name: variable.Name, AxiomLayer: sas.NotDerived, Values: []string{"<none of those>"}}, none, []sas.Fact{Unread})
				variableOf[group] = to
			}
			if b.images[v] = (sas.Fact{Var: to, Value: sas.Value(len(out.Meanings[to]))}); start[v] == b.member[v] {
				out.Init[to] = b.images[v].Value
			}
			out.Meanings[to] = append(out.Meanings[to], sas.Fact{Var: sas.Var(v), Value: b.member[v]})
			out.Variables[to].Values = append(out.Variables[to].Values, variable.Values[b.member[v]])
			continue
		}
		meanings, matters := make([]sas.Fact, len(variable.Values)), variable.Derived()
		for value := range meanings {
			if meanings[value] = (sas.Fact{Var: sas.Var(v), Value: sas.Value(value)}); b.isRead(meanings[value]) {
				matters = true
			} else {
				meanings[value] = Unread
			}
		}
		if matters {
			b.images[v].Var = add(variable, start[v], meanings)
		}
	}
}

const (
	dropped sas.Var = -1
	// none is the value of a group in which no member holds.
	none sas.Value = 0
)

func (b *builder) image(fact sas.Fact) sas.Fact {
	switch image := b.images[fact.Var]; {
	case b.groupOf[fact.Var] == alone:
		return sas.Fact{Var: image.Var, Value: fact.Value}
	case fact.Value == b.member[fact.Var]:
		return image
	default:
		return sas.Fact{Var: image.Var, Value: none}
	}
}

func (b *builder) restate(facts []sas.Fact) []sas.Fact {
	images := make([]sas.Fact, len(facts))
	for i, fact := range facts {
		images[i] = b.image(fact)
	}
	return images
}

func (b *builder) addOperators() {
	out, places := b.out, map[string]int{}
	var key []byte
	for _, index := range b.out.Kept {
		o := b.operator(index)
		if len(b.Ignored) > 0 {
			key = AppendKey(key[:0], &o, dropped)
			if place, known := places[string(key)]; known {
				if o.Cost < out.Operators[place].Cost {
					out.Operators[place], out.Origins[place] = o, index
				}
				continue
			}
			places[string(key)] = len(out.Operators)
		}
		out.Operators, out.Origins = append(out.Operators, o), append(out.Origins, index)
	}
}

// operator has the whole precondition as prevail conditions.
func (b *builder) operator(index int) sas.Operator {
	from := &b.Source.Operators[index]
	o := sas.Operator{Name: from.Name, Cost: b.Cost(index), Prevail: b.restate(b.precondition(from))}
	for i, e := range from.Effects {
		set := b.image(sas.Fact{Var: e.Var, Value: e.New})
		if group := b.groupOf[e.Var]; set.Var == dropped ||
			group != alone && set.Value == none && (b.adds(from, group) || !slices.Contains(o.Prevail, b.images[e.Var])) {
			continue
		}
		o.Effects = append(o.Effects, sas.Effect{Conditions: b.restate(b.EffectConditions(from, i)), Var: set.Var, Old: sas.Any, New: set.Value})
	}
	return o
}

// AppendKey describes what an operator does, but for one variable.
func AppendKey(key []byte, o *sas.Operator, except sas.Var) []byte {
	list := func(facts ...sas.Fact) {
		for _, fact := range facts {
			if fact.Var != except {
				key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(fact.Var)+1), uint64(fact.Value))
			}
		}
		key = append(key, 0)
	}
	list(o.AppendPrecondition(make([]sas.Fact, 0, 32))...)
	for _, e := range o.Effects {
		if e.Var != except {
			list(sas.Fact{Var: e.Var, Value: e.New})
			list(e.Conditions...)
		}
	}
	return key
}
