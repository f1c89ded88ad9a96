package sas

import (
	"cmp"
	"slices"
)

// A State gives every variable, derived ones included, a value.
type State []Value

// Holds reports whether all the facts are true in the state.
func (s State) Holds(facts []Fact) bool {
	_, found := s.firstFalse(facts)
	return !found
}

func (s State) firstFalse(facts []Fact) (fact Fact, found bool) {
	for _, fact := range facts {
		if s[fact.Var] != fact.Value {
			return fact, true
		}
	}
	return Fact{}, false
}

// Applicable reports whether the operator's precondition holds in the state.
func (o *Operator) Applicable(s State) bool {
	_, found := o.firstFalse(s)
	return !found
}

func (o *Operator) firstFalse(s State) (fact Fact, found bool) {
	if fact, found := s.firstFalse(o.Prevail); found {
		return fact, true
	}
	for _, effect := range o.Effects {
		if effect.Old != Any && s[effect.Var] != effect.Old {
			return Fact{effect.Var, effect.Old}, true
		}
	}
	return Fact{}, false
}

// An Executor computes the states of a well-formed task. It is not safe for
// concurrent use.
type Executor struct {
	task    *Task
	derived []Var
	layers  [][]int // the axioms of each layer, lowest first
	// readers lists for each derived variable the axioms of its own layer that
	// read it, once for each such condition.
	readers [][]int
	missing []int // for each axiom, how many conditions are still false
	ready   []int
}

// NewExecutor indexes the task's axioms. The task must not change afterwards.
func NewExecutor(t *Task) *Executor {
	e := &Executor{task: t, readers: make([][]int, len(t.Variables)), missing: make([]int, len(t.Axioms))}
	for v := range t.Variables {
		if t.Variables[v].Derived() {
			e.derived = append(e.derived, Var(v))
		}
	}
	layerOf := func(axiom int) int { return t.Variables[t.Axioms[axiom].Head.Var].AxiomLayer }
	byLayer := map[int][]int{}
	for i, axiom := range t.Axioms {
		layer := layerOf(i)
		byLayer[layer] = append(byLayer[layer], i)
		for _, condition := range axiom.Conditions {
			if t.Variables[condition.Var].AxiomLayer == layer {
				e.readers[condition.Var] = append(e.readers[condition.Var], i)
			}
		}
	}
	for _, axioms := range byLayer {
		e.layers = append(e.layers, axioms)
	}
	slices.SortFunc(e.layers, func(a, b []int) int { return cmp.Compare(layerOf(a[0]), layerOf(b[0])) })
	return e
}

// Initial returns a new copy of the initial state.
func (e *Executor) Initial() State {
	state := State(slices.Clone(e.task.Init))
	e.Derive(state)
	return state
}

// Apply returns the state after the operator with the given index, which must
// be applicable. The old state stays as it is.
func (e *Executor) Apply(old State, operator int) State {
	next := make(State, len(old))
	e.applyInto(next, old, operator)
	return next
}

func (e *Executor) applyInto(next, old State, operator int) {
	copy(next, old)
	for _, effect := range e.task.Operators[operator].Effects {
		if old.Holds(effect.Conditions) {
			next[effect.Var] = effect.New
		}
	}
	e.Derive(next)
}

// Derive recomputes the state's derived variables: layer by layer, the least
// fixpoint of the axioms. It takes time linear in their size.
func (e *Executor) Derive(state State) {
	for _, v := range e.derived {
		state[v] = e.task.Init[v]
	}
	for _, layer := range e.layers {
		ready := e.ready[:0]
		for _, axiom := range layer {
			e.missing[axiom] = 0
			for _, condition := range e.task.Axioms[axiom].Conditions {
				if state[condition.Var] != condition.Value {
					e.missing[axiom]++
				}
			}
			if e.missing[axiom] == 0 {
				ready = append(ready, axiom)
			}
		}
		for i := 0; i < len(ready); i++ {
			head := e.task.Axioms[ready[i]].Head
			if state[head.Var] == head.Value {
				continue
			}
			state[head.Var] = head.Value
			for _, reader := range e.readers[head.Var] {
				if e.missing[reader]--; e.missing[reader] == 0 {
					ready = append(ready, reader)
				}
			}
		}
		e.ready = ready
	}
}
