package statespace

// This file finds the operators that apply in a state, by a trie of their
// preconditions. It is laid out in preorder, so a walk only moves forward.

import (
	"cmp"
	"slices"
)

// A branch tests a bit, or else yields an operator.
type branch struct {
	test bit // or noBit
	// target is where the walk goes on if the test fails, or the operator.
	target int32
}

func (s *space) buildIndex() {
	readers := make([]int, len(s.facts))
	for _, o := range s.operators {
		for _, b := range o.precondition {
			readers[b]++
		}
	}
	// What is false at first is likely false later, and so cuts most off.
	rank := func(b bit) int {
		if s.initial.has(b) && s.facts[b].Value == 1 && len(s.bits[s.facts[b].Var]) == 2 {
			return 1
		}
		return -readers[b]
	}
	paths, order := make([][]bit, len(s.operators)), make([]int32, len(s.operators))
	for i, o := range s.operators {
		paths[i], order[i] = slices.Clone(o.precondition), int32(i)
		slices.SortStableFunc(paths[i], func(a, b bit) int { return cmp.Compare(rank(a), rank(b)) })
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(slices.Compare(paths[a], paths[b]), cmp.Compare(a, b)) })
	var open []int // the tests that lead to the last operator
	closeFrom := func(depth int) {
		for _, at := range open[depth:] {
			s.index[at].target = int32(len(s.index))
		}
		open = open[:depth]
	}
	for _, operator := range order {
		path, shared := paths[operator], 0
		for shared < min(len(open), len(path)) && s.index[open[shared]].test == path[shared] {
			shared++
		}
		closeFrom(shared)
		for _, b := range path[shared:] {
			open, s.index = append(open, len(s.index)), append(s.index, branch{test: b})
		}
		s.index = append(s.index, branch{noBit, operator})
	}
	closeFrom(0)
}

// appendApplicable appends the operators that apply in the state.
func (s *space) appendApplicable(operators []int32, at state) []int32 {
	visited := 0
	for i := 0; i < len(s.index); visited++ {
		switch b := s.index[i]; {
		case b.test == noBit:
			operators = append(operators, b.target)
			i++
		case at.has(b.test):
			i++
		default:
			i = int(b.target)
		}
	}
	s.ticks += int64(1 + visited/2)
	return operators
}
