package cert

// This file states one step in clauses. To trust it, check that each clause is
// true when its variables mean this: an atom's literal, that the atom holds; an
// operator's, that it is in the step; an effect's, that it fires; a link's,
// that one of the literals that it gathers is true; and a variable's "changes",
// that its next value is another.

import (
	"fmt"
	"slices"
)

// later marks the literals of the next time until the step's width is known.
const later Lit = 1 << 31

type stepEncoder struct {
	*Formula
	setters [][]Lit // for each atom, the effects that set it
	uses    [][]use // for each variable, by operator
	// conditional marks the variables that a conditional effect reads or sets.
	conditional []bool
}

// A use is what an operator has to do with a variable.
type use struct {
	operator Lit
	effects  []Lit
	// guards says that an effect condition reads the variable, or a precondition
	// that the operator may undo.
	guards bool
}

func encodeStep(t *task, semantics Semantics, facts Facts, kept []int) (*Formula, error) {
	s := stepEncoder{
		&Formula{task: t, operators: make([]Lit, len(t.operators))},
		make([][]Lit, len(t.variable)), make([][]use, len(t.init)), make([]bool, len(t.init)),
	}
	for a, v := range t.variable {
		if t.binary(v) && Atom(a) != t.first[v] {
			s.atoms = append(s.atoms, s.atoms[a-1].not())
		} else {
			s.atoms = append(s.atoms, s.fresh())
		}
	}
	s.stateSize = s.width
	var all []Lit
	for _, i := range kept {
		s.operators[i] = s.fresh()
		all = append(all, s.operators[i])
	}
	for _, i := range kept {
		s.operator(&t.operators[i], s.operators[i])
	}
	s.frame()
	s.nextState(facts)
	if semantics == Sequential {
		s.atMostOne(nil, all)
	} else {
		for v := range s.uses {
			s.interference(v)
		}
	}
	if s.width > maxVariables {
		return nil, fmt.Errorf("one step takes %d variables, and the limit is %d", s.width, maxVariables)
	}
	for i, lit := range s.step.lits {
		if lit >= later {
			s.step.lits[i] = lit - later + s.shift(1)
		}
	}
	return s.Formula, nil
}

func (s *stepEncoder) fresh() Lit {
	s.width++
	return Lit(2 * s.width)
}

func (s *stepEncoder) next(a Atom) Lit { return s.atoms[a] + later }

// mayUndo reports whether the operator has an effect that sets a rival of a.
func (t *task) mayUndo(o *operator, a Atom) bool {
	return slices.ContainsFunc(t.effectsOn(o.effects, t.variable[a]), func(e effect) bool { return e.sets != a })
}

func (s *stepEncoder) operator(o *operator, chosen Lit) {
	for _, a := range o.precondition {
		s.step.add(chosen.not(), s.atoms[a])
		if s.task.mayUndo(o, a) {
			s.useOf(a, chosen, false).guards = true
		} else {
			// No other operator of the step may undo it either.
			s.step.add(chosen.not(), s.next(a))
		}
	}
	fires := make([]Lit, len(o.effects))
	for i, e := range o.effects {
		fires[i] = s.firing(chosen, e.conditions)
		s.setters[e.sets] = append(s.setters[e.sets], fires[i])
		u := s.useOf(e.sets, chosen, len(e.conditions) > 0)
		u.effects = append(u.effects, fires[i])
		for _, a := range e.conditions {
			s.useOf(a, chosen, true).guards = true
		}
	}
	for i, e := range o.effects {
		// Of the effects on one variable that fire, the last wins.
		clause := []Lit{fires[i].not(), s.next(e.sets)}
		for j := i + 1; j < len(o.effects) && s.task.variable[o.effects[j].sets] == s.task.variable[e.sets]; j++ {
			if o.effects[j].sets != e.sets {
				clause = append(clause, fires[j])
			}
		}
		s.step.add(clause...)
	}
}

// useOf returns the current operator's use of the atom's variable.
func (s *stepEncoder) useOf(a Atom, operator Lit, conditional bool) *use {
	v := s.task.variable[a]
	s.conditional[v] = s.conditional[v] || conditional
	if n := len(s.uses[v]); n == 0 || s.uses[v][n-1].operator != operator {
		s.uses[v] = append(s.uses[v], use{operator: operator})
	}
	return &s.uses[v][len(s.uses[v])-1]
}

// firing returns a literal that is true just if chosen and the conditions are.
func (s *stepEncoder) firing(chosen Lit, conditions []Atom) Lit {
	if len(conditions) == 0 {
		return chosen
	}
	fires := s.fresh()
	s.step.add(fires.not(), chosen)
	converse := []Lit{fires, chosen.not()}
	for _, a := range conditions {
		s.step.add(fires.not(), s.atoms[a])
		converse = append(converse, s.atoms[a].not())
	}
	s.step.add(converse...)
	return fires
}

// frame says that an atom comes to hold only if an effect sets it.
func (s *stepEncoder) frame() {
	for a, setters := range s.setters {
		s.step.add(append(setters, s.atoms[a], s.next(Atom(a)).not())...)
	}
}

// nextState says that each variable has one value, and that the invariants hold.
func (s *stepEncoder) nextState(facts Facts) {
	for v := range s.task.init {
		var values []Lit
		for a := s.task.first[v]; a < s.task.first[v+1]; a++ {
			values = append(values, s.next(a))
		}
		if len(values) != 2 { // two values are a literal and its negation
			s.step.add(values...)
			s.atMostOne(nil, values)
		}
	}
	for _, a := range facts.Never {
		s.step.add(s.next(a).not())
	}
	for _, group := range facts.Mutexes {
		members := make([]Lit, len(group))
		for i, a := range group {
			members[i] = s.next(a)
		}
		s.atMostOne(nil, members)
	}
}
