// Package states holds what explicit search is made of, in the manner of Fast
// Downward (Helmert, 2006): packed states, the state registry and the successor
// generator.
package states

import (
	"math/bits"
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// A field is the part of a packed state that holds one slot.
type field struct {
	slot  boolean.Slot
	word  int32
	shift uint8
	mask  uint32 // before the shift
}

// A write puts one value into a packed state.
type write struct {
	word       int32
	mask, bits uint64
}

// A Packer stores each slot in as few bits as its values need. It never changes.
type Packer struct {
	task   *boolean.Task
	width  int // words to a state
	fields []field
	values lists.Lists[sat.Lit] // by field and code
	writes []write              // by value
}

// NewPacker tells apart the values for which distinct is true. The other values
// of a slot share a code, and unpack as the first of them.
func NewPacker(task *boolean.Task, distinct func(value sat.Lit) bool) *Packer {
	p := &Packer{task: task, width: 1, writes: make([]write, task.FirstGate.Pos())}
	var values []sat.Lit
	used := 0
	for slot := range task.Domains.Len() {
		domain := task.Domains.At(slot)
		values = values[:0]
		if shared := slices.IndexFunc(domain, func(value sat.Lit) bool { return !distinct(value) }); shared >= 0 {
			values = append(values, domain[shared])
		}
		for _, value := range domain {
			if distinct(value) {
				values = append(values, value)
			}
		}
		size := bits.Len(uint(len(values) - 1))
		if size == 0 {
			continue
		}
		if used+size > 64 {
			p.width, used = p.width+1, 0
		}
		f := field{boolean.Slot(slot), int32(p.width - 1), uint8(used), 1<<size - 1}
		for _, value := range domain {
			p.writes[value] = write{word: f.word, mask: uint64(f.mask) << f.shift}
		}
		for code, value := range values {
			p.writes[value].bits = uint64(code) << f.shift
		}
		p.fields, used = append(p.fields, f), used+size
		p.values.Append(values...)
	}
	return p
}

func (p *Packer) set(packed []uint64, value sat.Lit) {
	w := &p.writes[value]
	packed[w.word] = packed[w.word]&^w.mask | w.bits
}

func (p *Packer) pack(packed []uint64, state boolean.State) {
	for _, f := range p.fields {
		p.set(packed, state[f.slot])
	}
}

func (p *Packer) unpack(state boolean.State, packed []uint64) {
	for i, f := range p.fields {
		state[f.slot] = p.values.At(i)[uint32(packed[f.word]>>f.shift)&f.mask]
	}
	p.task.Derive(state)
}

// apply is [boolean.Task.Apply] on a packed copy of the state.
func (p *Packer) apply(packed []uint64, state boolean.State, action sat.Var) (ticks int64) {
	effects := p.task.Effects(action)
	for _, value := range effects {
		p.set(packed, value)
	}
	first, end := p.task.Triggers(action)
	for trigger := end; trigger > first; trigger-- {
		if p.task.HoldAll(state, p.task.Conditions(trigger-1)) {
			p.set(packed, p.task.Effects(trigger - 1)[0])
		}
	}
	return int64(len(effects)) + int64(end-first)
}
