// Package pdb holds pattern databases (Culberson and Schaeffer, 1998; Edelkamp, 2001) under
// saturated cost partitioning (Seipp, Keller and Helmert, 2020). Patterns and orders are
// found while the search runs, for the states that it meets.
//
// A projection has every transition that package cert finds for its pattern, so any table
// can go into a certificate.
package pdb

// This file says what an operator does to one slot.

import (
	"encoding/binary"
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// A Task is what the tables are made for. Conditions on derived facts are taken to hold,
// and an effect with conditions may fire or not.
type Task struct {
	*boolean.Task
	// Goal holds values of slots of atoms.
	Goal []sat.Lit
	// Costs are by owner: by place in [boolean.Task.Kept].
	Costs []int64
	// Distinct reports whether a value is one of its own. The others of its slot count as one.
	Distinct func(value sat.Lit) bool
	// Mutex is asked about distinct values of different slots.
	Mutex func(a, b sat.Lit) bool
}

// A feature is a slot, as projections see it.
type feature struct {
	// values are the distinct ones, by code. If there are others, they have the last code.
	values []sat.Lit
	size   int32
	// setters are the owners with an effect on it.
	setters []int32
	// moves holds the distinct lists of moves, and movesOf each owner's place there, plus 1.
	moves   [][]move
	movesOf []int32
	numbers map[string]int32
}

// A move is a pair of codes that a slot may have before and after an operator.
type move struct{ from, to int32 }

type effect struct {
	value   sat.Lit
	certain bool
}

type projector struct {
	Task
	features   []feature // by slot
	codes      []int32   // by value
	conditions lists.Lists[sat.Lit]
	effects    lists.Lists[effect]
	ticks      int64
	bytes      int64

	// Scratch space.
	moves    []move
	key      []byte
	labeller labeller
	queue    queue
}

func newProjector(task Task) *projector {
	p := &projector{Task: task, features: make([]feature, task.Domains.Len()), codes: make([]int32, task.FirstGate.Pos())}
	for slot := range p.features {
		f, domain := &p.features[slot], task.Domains.At(slot)
		f.values = slices.DeleteFunc(slices.Clone(domain), func(value sat.Lit) bool { return !task.Distinct(value) })
		f.size = int32(min(len(f.values)+1, len(domain)))
		for _, value := range domain {
			p.codes[value] = f.size - 1
		}
		for code, value := range f.values {
			p.codes[value] = int32(code)
		}
	}
	var facts []sas.Fact
	var conditions []sat.Lit
	var effects []effect
	for owner, index := range task.Kept {
		o := &task.Source.Operators[index]
		facts, conditions, effects = o.AppendPrecondition(facts[:0]), conditions[:0], effects[:0]
		for _, fact := range facts {
			if value := task.Lit(fact); !task.Source.Variables[fact.Var].Derived() && value > boolean.False {
				conditions = append(conditions, value)
			}
		}
		for i, e := range o.Effects {
			if value := task.Lit(sas.Fact{Var: e.Var, Value: e.New}); value > boolean.False {
				effects = append(effects, effect{value, len(task.EffectConditions(o, i)) == 0})
				if f := &p.features[task.Slot(value)]; len(f.setters) == 0 || f.setters[len(f.setters)-1] != int32(owner) {
					f.setters = append(f.setters, int32(owner))
				}
			}
		}
		p.conditions.Append(conditions...)
		p.effects.Append(effects...)
	}
	p.ticks = int64(2 * (p.conditions.Total() + p.effects.Total()))
	return p
}

// movesNumber returns the place of an owner's moves among those of a slot.
func (p *projector) movesNumber(slot boolean.Slot, owner int32) int32 {
	f := &p.features[slot]
	if f.movesOf == nil {
		f.movesOf, f.numbers = make([]int32, len(p.Kept)), map[string]int32{}
		p.ticks, p.bytes = p.ticks+int64(len(p.Kept)/8), p.bytes+int64(4*len(p.Kept))
	}
	if f.movesOf[owner] == 0 {
		f.movesOf[owner] = p.number(f, p.findMoves(slot, p.conditions.At(int(owner)), p.effects.At(int(owner)))) + 1
	}
	return f.movesOf[owner] - 1
}

func (p *projector) number(f *feature, moves []move) int32 {
	p.key = p.key[:0]
	for _, m := range moves {
		p.key = binary.AppendUvarint(binary.AppendUvarint(p.key, uint64(m.from)), uint64(m.to))
	}
	number, known := f.numbers[string(p.key)]
	if !known {
		number = int32(len(f.moves))
		f.numbers[string(p.key)], f.moves = number, append(f.moves, slices.Clone(moves))
		p.bytes += int64(64 + 12*len(moves))
	}
	return number
}

// findMoves is good until the next call.
func (p *projector) findMoves(slot boolean.Slot, conditions []sat.Lit, effects []effect) []move {
	f := &p.features[slot]
	var scratch [4]int32
	targets, overwritten, sure := scratch[:0], false, false
	for _, e := range effects {
		if p.Slot(e.value) == slot {
			targets, overwritten, sure = append(targets, p.codes[e.value]), overwritten || e.certain, e.certain && p.Distinct(e.value)
		}
	}
	if sure {
		targets = targets[len(targets)-1:]
	}
	first, end := int32(0), f.size
	required, isRequired := p.ValueIn(conditions, slot)
	if isRequired {
		first, end = p.codes[required], p.codes[required]+1
	}
	p.moves, p.ticks = p.moves[:0], p.ticks+int64(8+int(end-first)*(1+len(conditions)/2))
	for from := first; from < end; from++ {
		distinct := int(from) < len(f.values)
		if distinct && !isRequired && p.excludes(conditions, f.values[from]) {
			continue
		}
		for _, to := range targets {
			p.moves = append(p.moves, move{from, to})
		}
		if (!overwritten || !distinct && !sure) && !slices.Contains(targets, from) {
			p.moves = append(p.moves, move{from, from})
		}
	}
	return p.moves
}

// excludes takes conditions on other slots than the value's.
func (p *projector) excludes(conditions []sat.Lit, value sat.Lit) bool {
	for _, condition := range conditions {
		if p.Mutex(condition, value) {
			return true
		}
	}
	return false
}
