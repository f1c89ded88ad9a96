package diameter

// This file bounds a system by the domain transition graphs of its slots.

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/strata-planner/strata/internal/container/graph"
	"github.com/strata-planner/strata/sat"
)

// transitions is the domain transition graph of a slot. A node is a place in its domain.
type transitions struct {
	// edges has one more list, of the values that can follow any other.
	edges   [][]int32
	acyclic bool
	// order has the successors of a node before it, if the graph is acyclic.
	order []int
	// longestWalk is the most values that one walk visits.
	longestWalk int
}

func (g *transitions) successors(node int) []int32 {
	return slices.DeleteFunc(slices.Concat(g.edges[node], g.edges[len(g.edges)-1]), func(next int32) bool { return int(next) == node })
}

func (b *bounder) transitions(s system) []transitions {
	graphs := make([]transitions, len(s.slots))
	for at, slot := range s.slots {
		graphs[at].edges = make([][]int32, len(b.Domains.At(int(slot)))+1)
		b.work += len(graphs[at].edges)
	}
	add := func(v sat.Var) {
		for _, value := range b.Effects(v) {
			at, found := slices.BinarySearch(s.slots, b.Slot(value))
			if b.work++; !found {
				continue
			}
			domain := b.Domains.At(int(b.Slot(value)))
			from := len(domain)
			if old, known := b.OldValue(v, b.Slot(value)); known {
				from, _ = slices.BinarySearch(domain, old)
			}
			to, _ := slices.BinarySearch(domain, value)
			graphs[at].edges[from] = append(graphs[at].edges[from], int32(to))
		}
	}
	for _, action := range s.actions {
		add(action)
		for trigger, end := b.Triggers(action); trigger < end; trigger++ {
			add(trigger)
		}
	}
	for at := range graphs {
		graphs[at].measure()
	}
	return graphs
}

func (g *transitions) measure() {
	// The last node stands between every value and those that can follow any.
	values := len(g.edges) - 1
	successors := func(node int) []int32 {
		if node == values {
			return g.edges[node]
		}
		return append(slices.Clip(g.edges[node]), int32(values))
	}
	numbers, count := graph.Components(values+1, successors)
	nodes, sizes, walks := make([]int, values+1), make([]int, count), make([]int, count)
	for node := range nodes {
		if nodes[node] = node; node < values {
			sizes[numbers[node]]++
		}
	}
	slices.SortFunc(nodes, func(a, b int) int { return cmp.Compare(numbers[a], numbers[b]) })
	for _, node := range nodes {
		own := numbers[node]
		walks[own] = max(walks[own], sizes[own])
		for _, next := range successors(node) {
			if numbers[next] != own {
				walks[own] = max(walks[own], sizes[own]+walks[numbers[next]])
			}
		}
	}
	g.acyclic, g.longestWalk = slices.Max(sizes) == 1, slices.Max(walks)
	g.order = slices.DeleteFunc(nodes, func(node int) bool { return node == values })
}

// product bounds the traversal diameter: the most states that one run visits, less 1.
func product(graphs []transitions) *big.Int {
	states := big.NewInt(1)
	for _, g := range graphs {
		states.Mul(states, big.NewInt(int64(g.longestWalk)))
	}
	return states.Sub(states, big.NewInt(1))
}
