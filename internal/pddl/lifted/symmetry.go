package lifted

// Object symmetries (Fox and Long, IJCAI 1999). Two objects are interchangeable in
// a state if they have the same types and occur in the same atoms and goals, each in
// the other's place. A sum of hashes for each object finds that out. A collision
// could only cost a successor.

import (
	"math/bits"

	"github.com/strata-planner/strata/internal/pddl/syntax"
)

type symmetry struct {
	signatures []uint64        // for each object
	candidates []syntax.Object // those that nothing static tells from all others
	twin       []syntax.Object // for each object, the last interchangeable one before it, or -1
	current    bool            // whether twin is up to date
	last       map[uint64]syntax.Object
}

func scramble(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>32) * 0xbf58476d1ce4e5b9
	return x ^ x>>29
}

// toggle enters a tuple of some relation into the signatures of its objects, or removes it.
func (y *symmetry) toggle(relation uint64, tuple []syntax.Object) {
	for position, o := range tuple {
		hash := relation<<8 + uint64(position)
		for _, other := range tuple {
			if hash = bits.RotateLeft64(hash, 23) * 0x9e3779b97f4a7c15; other != o {
				hash += uint64(other) + 1
			}
		}
		y.signatures[o] ^= scramble(hash)
	}
}

// findSymmetries needs the initial state loaded. Named objects have no twins.
func (s *space) findSymmetries(named []bool) {
	y, task := &s.symmetry, s.task
	y.signatures, y.twin = make([]uint64, len(named)), make([]syntax.Object, len(named))
	y.last = map[uint64]syntax.Object{}
	relation := uint64(len(task.Predicates)) // those below are for the state
	enter := func(tuples *syntax.Tuples) {
		relation++
		for row := range tuples.Count {
			s.meter.Step()
			y.toggle(relation, tuples.At(row))
		}
	}
	seen := map[*syntax.Type]bool{}
	enterTypes := func(variables []syntax.Variable) {
		for _, v := range variables {
			if !seen[v.Type] {
				seen[v.Type] = true
				enter(&syntax.Tuples{Arity: 1, Count: len(v.Type.Members), Objects: v.Type.Members})
			}
		}
	}
	enterTypes(task.GoalVariables)
	for i := range task.Actions {
		enterTypes(task.Actions[i].Variables)
	}
	for i := range s.costs {
		enter(&s.costs[i].Tuples)
	}
	for i := range s.predicates {
		if task.Predicates[i].Static() && s.predicates[i].read {
			enter(&s.predicates[i].holds.Tuples)
		}
	}
	for _, a := range s.goals {
		y.toggle(relation+uint64(4*s.atoms[a].predicate+2+int32(s.atoms[a].goal)), s.args(a))
	}
	sizes := map[uint64]int{}
	for _, signature := range y.signatures {
		sizes[signature]++
	}
	for o, signature := range y.signatures {
		if y.twin[o] = -1; sizes[signature] > 1 && !named[o] {
			y.candidates = append(y.candidates, syntax.Object(o))
		}
	}
	s.eachTrue(func(a atom) { y.flip(s, a) })
}

// flip takes note that an atom has changed.
func (y *symmetry) flip(s *space, a atom) {
	if len(y.candidates) > 0 {
		y.toggle(uint64(s.atoms[a].predicate), s.args(a))
		y.current = false
	}
}

// twins returns for each object an earlier one that is interchangeable with it
// in the loaded state, or -1.
func (y *symmetry) twins(s *space) []syntax.Object {
	if !y.current {
		s.meter.Steps(2 * len(y.candidates))
		clear(y.last)
		for _, o := range y.candidates {
			y.twin[o], y.last[y.signatures[o]] = y.last[y.signatures[o]]-1, o+1
		}
		y.current = true
	}
	return y.twin
}
