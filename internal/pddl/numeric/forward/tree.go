package forward

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/numeric"
)

// A run is an operator, so many times in a row.
type run struct{ operator, count int32 }

// A node says how a state was reached: by one operator or, if that is negative, by the leap
// with the complement as its index.
type node struct {
	parent, via int32
	closed      bool
}

// A tree is a search tree over a space of its own.
type tree struct {
	*numeric.Space
	nodes []node
	leaps [][]run
	// spent holds the measure of the way to each state, in a search that needs it.
	spent []exact.Number
}

func newTree(space *numeric.Space) tree {
	space.Store()
	return tree{Space: space, nodes: []node{{parent: -1}}, spent: []exact.Number{{}}}
}

// arrive stores the state at hand, and reports whether the way to it is the first.
func (t *tree) arrive(parent, via int32) (id int32, isNew bool) {
	if id, isNew = t.Store(); isNew {
		t.nodes = append(t.nodes, node{parent: parent, via: via})
	}
	return id, isNew
}

// arriveCheaper is like arrive, but also takes a way that is better than the known one.
func (t *tree) arriveCheaper(parent, via int32, spent exact.Number) (id int32, isBetter bool) {
	switch id, isBetter = t.arrive(parent, via); {
	case isBetter:
		t.spent = append(t.spent, spent)
	case spent.Less(t.spent[id]):
		t.nodes[id], t.spent[id], isBetter = node{parent: parent, via: via}, spent, true
	}
	return id, isBetter
}

func (t *tree) path(id int32) []int32 {
	plan := []int32{}
	for ; id != 0; id = t.nodes[id].parent {
		via := t.nodes[id].via
		if via >= 0 {
			plan = append(plan, via)
			continue
		}
		for _, r := range slices.Backward(t.leaps[^via]) {
			plan = append(plan, slices.Repeat([]int32{r.operator}, int(r.count))...)
		}
	}
	slices.Reverse(plan)
	return plan
}

func (t *tree) bytes() int64 {
	const perNode, perLeap, perNumber = 12, 128, 24
	return t.Bytes() + int64(perNode*cap(t.nodes)+perLeap*len(t.leaps)+perNumber*cap(t.spent))
}
