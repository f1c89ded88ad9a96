package testkit

// This file generates tasks of any size, each hard for some kind of search.

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/strata-planner/strata/sas"
)

type puzzle struct{ *sas.Task }

func (p puzzle) variable(values, initial int) sas.Var {
	v := sas.Variable{Name: fmt.Sprint("var", len(p.Variables)), AxiomLayer: sas.NotDerived}
	for value := range values {
		v.Values = append(v.Values, fmt.Sprint(value))
	}
	p.Variables, p.Init = append(p.Variables, v), append(p.Init, sas.Value(initial))
	return sas.Var(len(p.Init) - 1)
}

// operator takes triples of a variable, its old value and its new one.
func (p puzzle) operator(changes ...[3]int) {
	o := sas.Operator{Name: fmt.Sprint("do ", len(p.Operators))}
	for _, c := range changes {
		o.Effects = append(o.Effects, sas.Effect{Var: sas.Var(c[0]), Old: sas.Value(c[1]), New: sas.Value(c[2])})
	}
	p.Operators = append(p.Operators, o)
}

func (p puzzle) want(v sas.Var, value int) {
	p.Goal = append(p.Goal, sas.Fact{Var: v, Value: sas.Value(value)})
}

func neighbours(cell, side int) []int {
	return slices.DeleteFunc([]int{cell - side, cell - 1, cell + 1, cell + side}, func(other int) bool {
		return other < 0 || other >= side*side || other/side != cell/side && other%side != cell%side
	})
}

// Tour must enter every cell of a square, which takes a long plan.
func Tour(side int) *sas.Task {
	p := puzzle{&sas.Task{}}
	p.variable(side*side, 0)
	for cell := range side * side {
		p.want(p.variable(2, 0), 1)
		for _, from := range neighbours(cell, side) {
			p.operator([3]int{0, from, cell}, [3]int{1 + cell, int(sas.Any), 1})
		}
	}
	return p.Task
}

// Seating has guests who each need a chair of their own. It is unsolvable if there are
// more guests than chairs, and hard to refute if there are many.
func Seating(guests, chairs int) *sas.Task {
	p := puzzle{&sas.Task{}}
	for range guests + chairs {
		p.variable(2, 0)
	}
	for guest := range guests {
		p.want(sas.Var(guest), 1)
		for chair := range chairs {
			p.operator([3]int{guest, 0, 1}, [3]int{guests + chair, 0, 1})
		}
	}
	return p.Task
}

// Counter counts up in binary. Its only plan has 2^bits - 1 actions.
func Counter(bits int) *sas.Task {
	p := puzzle{&sas.Task{}}
	var carries [][3]int
	for bit := range bits {
		p.want(p.variable(2, 0), 1)
		p.operator(append(slices.Clip(carries), [3]int{bit, 0, 1})...)
		carries = append(carries, [3]int{bit, 1, 0})
	}
	return p.Task
}

// Tower rebuilds a tower of blocks in a random order, with one hand.
func Tower(blocks int, seed uint64) *sas.Task {
	p, table, held, hand := puzzle{&sas.Task{}}, blocks, blocks+1, 2*blocks
	for block := range blocks { // what it stands on
		p.variable(blocks+2, (block+blocks)%(blocks+1))
	}
	for block := range blocks { // whether it is clear
		p.variable(2, (block+1)/blocks)
	}
	p.variable(2, 1)
	order := rand.New(rand.NewPCG(seed, 0)).Perm(blocks)
	for i, block := range order {
		if i > 0 {
			p.want(sas.Var(block), order[i-1])
		}
		for below := range blocks + 1 {
			lift := [][3]int{{block, below, held}, {blocks + block, 1, 0}, {hand, 1, 0}}
			if below == block {
				continue
			} else if below != table {
				lift = append(lift, [3]int{blocks + below, 0, 1})
			}
			p.operator(lift...)
			for k, c := range lift {
				lift[k] = [3]int{c[0], c[2], c[1]}
			}
			p.operator(lift...)
		}
	}
	return p.Task
}

// Tiles is a sliding-tile puzzle, shuffled by a random walk.
func Tiles(side int, seed uint64) *sas.Task {
	p, random, cells := puzzle{&sas.Task{}}, rand.New(rand.NewPCG(seed, 0)), side*side
	for tile := range cells { // tile 0 is the gap
		p.want(p.variable(cells, tile), tile)
		for cell := 0; cell < cells && tile > 0; cell++ {
			for _, gap := range neighbours(cell, side) {
				p.operator([3]int{0, gap, cell}, [3]int{tile, cell, gap})
			}
		}
	}
	for range 1000 * cells {
		next := neighbours(int(p.Init[0]), side)
		tile := slices.Index(p.Init, sas.Value(next[random.IntN(len(next))]))
		p.Init[0], p.Init[tile] = p.Init[tile], p.Init[0]
	}
	return p.Task
}
