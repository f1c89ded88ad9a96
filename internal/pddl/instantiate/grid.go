package instantiate

// Instantiation looks up several atoms for each operator. Where a predicate's atoms
// fill a fair part of the product of its columns, an array does that faster than hashing.

import (
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// outside is an offset that makes any sum of offsets negative.
const outside = math.MinInt32

type grid struct {
	offsets [][]int32   // for each column and object
	cells   []prop.Atom // at the sum of the offsets; -1 for no atom
}

// newGrid returns nil if the grid would have more than limit entries.
func newGrid(table *prop.Table, objects, limit int) *grid {
	if table.Arity*objects+table.Count > limit {
		return nil
	}
	g, size := &grid{}, 1
	for column := range table.Arity {
		offsets, stride := slices.Repeat([]int32{outside}, objects), size
		size = 0
		for row := range table.Count {
			if o := table.At(row)[column]; offsets[o] == outside {
				if offsets[o], size = int32(size), size+stride; size > limit {
					return nil
				}
			}
		}
		g.offsets = append(g.offsets, offsets)
	}
	g.cells = slices.Repeat([]prop.Atom{-1}, size)
	for row := range table.Count {
		at := int32(0)
		for column, o := range table.At(row) {
			at += g.offsets[column][o]
		}
		g.cells[at] = table.First + int32(row)
	}
	return g
}

func (g *grid) find(args []syntax.Term, binding []syntax.Object) prop.Atom {
	at := int64(0)
	for column, arg := range args {
		at += int64(g.offsets[column][arg.Value(binding)])
	}
	if at < 0 {
		return -1
	}
	return g.cells[at]
}
