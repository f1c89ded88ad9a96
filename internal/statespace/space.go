package statespace

// This file restates a task over bits, and applies its operators.

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/sas"
)

type effect struct {
	conditions []bit
	clears     []mask
	sets       bit // or noBit
}

type operator struct {
	source       int
	precondition []bit // ascending
	effects      []effect
}

// A space is a task over bits. It is not safe for concurrent use.
type space struct {
	task      *sas.Task
	bits      [][]bit    // by variable and value
	facts     []sas.Fact // by bit
	operators []operator
	initial   state
	goal      []bit
	index     []branch
	// Only a task with axioms has an executor, and a state for it to work on.
	executor *sas.Executor
	values   sas.State
	// ticks counts the work done, in about the time of one memory access.
	ticks int64
}

// ended looks at the context now and then, in a loop over operators.
func ended(ctx context.Context, round int) bool { return round%1024 == 0 && ctx.Err() != nil }

func newSpace(ctx context.Context, task *sas.Task, kept []int) (*space, error) {
	s := &space{task: task, operators: make([]operator, len(kept))}
	s.numberBits(kept)
	clears := make([][]mask, len(task.Variables))
	for v, bits := range s.bits {
		clears[v] = masksOf(slices.DeleteFunc(slices.Clone(bits), func(b bit) bool { return b == noBit }))
	}
	for i, source := range kept {
		if ended(ctx, i) {
			return nil, ctx.Err()
		}
		from := &task.Operators[source]
		o := operator{source: source, precondition: s.bitsOf(from.AppendPrecondition(nil))}
		for _, e := range from.Effects {
			if len(clears[e.Var]) > 0 {
				o.effects = append(o.effects, effect{s.bitsOf(s.conditions(from, e)), clears[e.Var], s.bits[e.Var][e.New]})
			}
		}
		s.operators[i] = o
		s.ticks += 40 * int64(1+len(o.precondition)+len(from.Effects))
	}
	s.goal, s.initial = s.bitsOf(task.Goal), s.newState()
	s.values = slices.Clone(task.Init)
	if len(task.Axioms) > 0 {
		s.executor = sas.NewExecutor(task)
		s.executor.Derive(s.values)
	}
	s.pack(s.initial)
	s.buildIndex()
	return s, nil
}

func (s *space) numberBits(kept []int) {
	s.bits = make([][]bit, len(s.task.Variables))
	for v, variable := range s.task.Variables {
		s.bits[v] = slices.Repeat([]bit{noBit}, len(variable.Values))
	}
	read := func(facts []sas.Fact) {
		for _, fact := range facts {
			s.bits[fact.Var][fact.Value] = 0
		}
	}
	read(s.task.Goal)
	for _, source := range kept {
		o := &s.task.Operators[source]
		read(o.AppendPrecondition(nil))
		for _, e := range o.Effects {
			read(s.conditions(o, e))
		}
	}
	for v, bits := range s.bits {
		for value := range bits {
			// Axioms are evaluated on whole states.
			if bits[value] != noBit || len(s.task.Axioms) > 0 {
				bits[value] = bit(len(s.facts))
				s.facts = append(s.facts, sas.Fact{Var: sas.Var(v), Value: sas.Value(value)})
			}
		}
	}
}

// conditions reads "p if not p" as "p", where a certificate does. Otherwise the
// checker would see other states and landmarks.
func (s *space) conditions(o *sas.Operator, e sas.Effect) []sas.Fact {
	idle := func(fact sas.Fact) bool { return fact.Var == e.Var && fact.Value != e.New }
	if len(s.task.Variables[e.Var].Values) != 2 || !slices.ContainsFunc(e.Conditions, idle) {
		return e.Conditions
	}
	onVariable := func(other sas.Effect) bool { return other.Var == e.Var }
	if slices.ContainsFunc(o.Effects[slices.IndexFunc(o.Effects, onVariable)+1:], onVariable) {
		return e.Conditions
	}
	return slices.DeleteFunc(slices.Clone(e.Conditions), idle)
}

func (s *space) bitsOf(facts []sas.Fact) []bit {
	bits := make([]bit, len(facts))
	for i, fact := range facts {
		bits[i] = s.bits[fact.Var][fact.Value]
	}
	slices.Sort(bits)
	return slices.Compact(bits)
}

func (s *space) newState() state { return make(state, len(s.facts)/64+1) }

func (s *space) pack(into state) {
	clear(into)
	for v, value := range s.values {
		if b := s.bits[v][value]; b != noBit {
			into.add(b)
		}
	}
}

// apply computes the state after an applicable operator.
func (s *space) apply(next, old state, operator int32) {
	copy(next, old)
	effects := s.operators[operator].effects
	for i := range effects {
		if e := &effects[i]; old.hasAll(e.conditions) {
			for _, m := range e.clears {
				next[m.word] &^= m.bits
			}
			if e.sets != noBit {
				next.add(e.sets)
			}
		}
	}
	s.ticks += int64(16 + len(effects) + len(next)/2) // with the lookup that follows
	if s.executor != nil {
		for b := range next.all() {
			s.values[s.facts[b].Var] = s.facts[b].Value
		}
		s.executor.Derive(s.values)
		s.pack(next)
		s.ticks += int64(len(s.values) + 2*len(s.task.Axioms))
	}
}

// path returns the plan that leads to a state.
func (s *space) path(to id, via func(id) edge) sas.Plan {
	plan := sas.Plan{}
	for ; to != 0; to = via(to).parent {
		plan = append(plan, s.operators[via(to).operator].source)
	}
	slices.Reverse(plan)
	return plan
}
