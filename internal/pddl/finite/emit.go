package finite

import (
	"slices"
	"strconv"

	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/pages"
	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/sas"
)

type emitter struct {
	*partition
	out    *sas.Task
	factOf []sas.Fact // for each relevant atom; in a binary variable, false is the next value
	// sizes counts each variable's atoms, so it is also the value for "none of them".
	sizes    []sas.Value
	needNone []bool

	required []sas.Value // for each variable, by the current operator
	changed  []int32     // for each variable, the last operator with an effect on it
	certain  []int32     // likewise with an unconditional effect
	operator int32

	facts   arena[sas.Fact]
	changes arena[sas.Effect]
	names   nameArena
	name    []byte
}

// Task translates a normalized task in which only the relevant atoms occur, and uses it up.
// OnFact may be nil.
func Task(t *prop.Task, groups *prop.Lists, relevant []bool, onFact func(*prop.Task, prop.Atom, sas.Fact), m *meter.Meter) *sas.Task {
	p := newPartition(t, groups, relevant, m)
	if t.DropOwnConditions(func(a prop.Atom) bool { return p.groupOf[a] == alone }, m) {
		t.Normalize(groups, m)
	}
	e := emitter{partition: p, out: &sas.Task{Metric: t.Metric}}
	atoms := e.numberVariables(relevant)
	for a := 0; a < len(relevant) && onFact != nil; a++ {
		if relevant[a] {
			onFact(t, prop.Atom(a), e.factOf[a])
		}
	}
	e.addOperators()
	e.out.Axioms = slices.Grow(e.out.Axioms, len(t.Axioms))
	for _, axiom := range t.Axioms {
		m.Step()
		e.out.Axioms = append(e.out.Axioms, sas.Axiom{Conditions: e.conjunction(axiom.Condition), Head: e.fact(axiom.Lit)})
	}
	e.out.Goal = e.conjunction(t.Goal)
	pages.Release(t.Lits)
	e.addVariables(&atoms)
	e.addMutexes(groups, relevant)
	if len(e.out.Goal) == 0 { // Fast Downward insists on a goal
		e.out.Goal = []sas.Fact{{Var: sas.Var(len(e.out.Init))}}
		e.out.Variables = append(e.out.Variables, constant(len(e.out.Init), "<the goal>"))
		e.out.Init = append(e.out.Init, 0)
	}
	return e.out
}

// Unsolvable returns a task without operators whose one goal, which has the
// given name, is false.
func Unsolvable(goal string, metric bool) *sas.Task {
	return &sas.Task{Metric: metric, Variables: []sas.Variable{constant(0, goal)}, Init: []sas.Value{1}, Goal: []sas.Fact{{}}}
}

const noneOfThose = "<none of those>"

func constant(index int, value string) sas.Variable {
	return sas.Variable{Name: "var" + strconv.Itoa(index), AxiomLayer: sas.NotDerived, Values: []string{value, noneOfThose}}
}

// numberVariables returns the atoms of each variable.
func (e *emitter) numberVariables(relevant []bool) prop.Lists {
	e.factOf = make([]sas.Fact, len(e.Atoms))
	variableOf := make([]int, len(e.lastAdd)) // of each group, plus one
	for a, group := range e.groupOf {
		if !relevant[a] {
			continue
		}
		if group == alone || variableOf[group] == 0 {
			e.sizes = append(e.sizes, 0)
		}
		v := len(e.sizes) - 1
		if group != alone {
			if variableOf[group] == 0 {
				variableOf[group] = v + 1
			}
			v = variableOf[group] - 1
		}
		e.factOf[a] = sas.Fact{Var: sas.Var(v), Value: e.sizes[v]}
		e.sizes[v]++
	}
	count := len(e.sizes)
	e.needNone, e.changed, e.certain = make([]bool, count), make([]int32, count), make([]int32, count)
	e.required = slices.Repeat([]sas.Value{sas.Any}, count)
	return prop.Bucket(count, func(add func(key, item int32)) {
		for a, fact := range e.factOf {
			if relevant[a] {
				add(int32(fact.Var), int32(a))
			}
		}
	})
}

func (e *emitter) addVariables(atoms *prop.Lists) {
	var values arena[string]
	e.out.Variables, e.out.Init = make([]sas.Variable, atoms.Len()), slices.Clone(e.sizes)
	for v := range e.out.Variables {
		members := atoms.At(int32(v))
		names := values.room(len(members) + 1)
		for value, a := range members {
			e.meter.Step()
			names = append(names, e.literalName(prop.True(a)))
			if e.Atoms[a].Initially {
				e.out.Init[v] = sas.Value(value)
			}
		}
		if len(members) == 1 {
			names = append(names, e.literalName(prop.False(members[0])))
		} else if e.needNone[v] || e.out.Init[v] == e.sizes[v] {
			names = append(names, noneOfThose)
		}
		e.name = strconv.AppendInt(append(e.name[:0], "var"...), int64(v), 10)
		e.out.Variables[v] = sas.Variable{Name: e.names.add(e.name), AxiomLayer: int(e.Atoms[members[0]].Layer), Values: values.keep(names)}
	}
}

func (e *emitter) literalName(l prop.Lit) string {
	e.name = e.AppendName(e.name[:0], l)
	return e.names.add(e.name)
}

func (e *emitter) addMutexes(groups *prop.Lists, relevant []bool) {
	for g := range int32(groups.Len()) {
		e.meter.Step()
		facts := e.facts.room(len(groups.At(g)))
		for _, a := range groups.At(g) {
			if relevant[a] {
				facts = append(facts, e.factOf[a])
			}
		}
		if len(facts) > 1 {
			e.out.Mutexes = append(e.out.Mutexes, e.facts.keep(facts))
		}
	}
}

// fact translates a literal. A negation becomes "none of the variable's atoms".
func (e *emitter) fact(l prop.Lit) sas.Fact {
	fact := e.factOf[l.Atom()]
	if l.Negative() {
		fact.Value = e.sizes[fact.Var]
	}
	return fact
}

func (e *emitter) conjunction(s prop.Span, more ...prop.Lit) []sas.Fact {
	if s.Len()+len(more) == 0 {
		return nil
	}
	facts := e.facts.room(s.Len() + len(more))
	for _, l := range e.In(s) {
		facts = append(facts, e.fact(l))
	}
	for _, l := range more {
		facts = append(facts, e.fact(l))
	}
	return e.facts.keep(facts)
}

// addOperators releases the propositional operators as it goes, so that the two
// forms never take their memory at once.
func (e *emitter) addOperators() {
	const batchSize = 1 << 16
	pages.Release(e.Operators[len(e.Operators):cap(e.Operators)])
	e.out.Operators = make([]sas.Operator, 0, len(e.Operators))
	var done prop.Operator // what comes before its parts is released
	for batch := range slices.Chunk(e.Operators, batchSize) {
		for i := range batch {
			e.meter.Step()
			e.addOperator(&batch[i])
		}
		last := batch[len(batch)-1]
		for ; done.Action < last.Action; done.Action, done.Row = done.Action+1, 0 {
			pages.Release(e.Actions[done.Action].Objects)
		}
		action := &e.Actions[last.Action]
		pages.Release(action.Objects[int(done.Row)*action.Arity : int(last.Row)*action.Arity])
		pages.Release(e.Effects[done.Effects.To:last.Effects.To])
		pages.Release(batch)
		done = last
	}
}

func (e *emitter) addOperator(o *prop.Operator) {
	e.operator++
	for _, l := range e.In(o.Precondition) {
		fact := e.fact(l)
		e.required[fact.Var] = fact.Value
	}
	effects, applicable := e.translateEffects(o)
	prevail := e.facts.room(o.Precondition.Len())
	for _, l := range e.In(o.Precondition) {
		fact := e.fact(l)
		if e.required[fact.Var] = sas.Any; e.changed[fact.Var] != e.operator {
			prevail = append(prevail, fact)
		}
	}
	if !applicable {
		return
	}
	e.name = e.AppendOperator(e.name[:0], o.Action, o.Row)
	out := sas.Operator{Name: e.names.add(e.name), Prevail: e.facts.keep(prevail), Effects: e.changes.keep(effects), Cost: 1}
	if e.Metric {
		out.Cost = o.Cost
	}
	e.out.Operators = append(e.out.Operators, out)
}

// translateEffects puts deletes first, since the last effect on a variable wins.
func (e *emitter) translateEffects(o *prop.Operator) (effects []sas.Effect, applicable bool) {
	e.enter(o)
	defer e.leave()
	effects = e.changes.room(o.Effects.Len())
	for _, deletes := range [...]bool{true, false} {
		for _, effect := range e.EffectsOf(o) {
			if effect.Lit.Negative() != deletes {
				continue
			}
			a, fact := effect.Lit.Atom(), e.fact(effect.Lit)
			var ifTrue []prop.Lit
			if deletes && e.groupOf[a] != alone {
				if e.overwritten(effect) {
					continue
				}
				e.needNone[fact.Var] = true
				if e.required[fact.Var] != e.factOf[a].Value && !slices.Contains(e.In(effect.Condition), prop.True(a)) {
					ifTrue = []prop.Lit{prop.True(a)}
				}
			}
			conditions := e.conjunction(effect.Condition, ifTrue...)
			if len(conditions) == 0 {
				if e.certain[fact.Var] == e.operator {
					return nil, false // two members of a mutex group: it can never be applied
				}
				e.certain[fact.Var] = e.operator
			}
			e.changed[fact.Var] = e.operator
			effects = append(effects, sas.Effect{Conditions: conditions, Var: fact.Var, Old: e.required[fact.Var], New: fact.Value})
		}
	}
	return effects, true
}
