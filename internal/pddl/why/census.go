package why

// A slip in the problem mostly leaves an object unlike its peers: the one ball that is nowhere,
// or the one cell with three neighbours. This file measures that.

import (
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/syntax"
)

const (
	// maxPeers is how many objects one is compared with.
	maxPeers = 256
	// unseen is the weight of a count that no peer has. A peer just like the object weighs 1.
	unseen = 0.05
)

// A column is a position among the arguments of a predicate. Those of the goal are complements.
type column struct{ symbol, position int }

// A census counts how often each object stands in each column.
type census struct {
	*Doctor
	counts []map[column]int
	odds   map[standing][2]float64
}

type standing struct {
	object syntax.Object
	column
}

func newCensus(d *Doctor) *census {
	c := &census{d, make([]map[column]int, len(d.task.Objects)), map[standing][2]float64{}}
	for o := range c.counts {
		c.counts[o] = map[column]int{}
	}
	for symbol := range d.task.Predicates {
		for tuples, row := &d.task.Predicates[symbol].Init, 0; row < tuples.Count && d.settable(symbol); row++ {
			for position, o := range tuples.At(row) {
				c.counts[o][column{symbol, position}]++
			}
		}
	}
	syntax.EachLiteral(&d.task.Goal, func(literal *syntax.Condition) {
		for position, arg := range literal.Atom.Args {
			if !arg.IsVariable() {
				c.counts[arg][column{^literal.Atom.Symbol, position}]++
			}
		}
	})
	return c
}

// likeness is the Jaccard index of the columns in which two objects stand, but for one.
func (c *census) likeness(a, b syntax.Object, but column) float64 {
	shared, all := 1, 1
	for in := range c.counts[a] {
		shared, all = shared+bit(in != but && c.counts[b][in] > 0), all+bit(in != but)
	}
	for in := range c.counts[b] {
		all += bit(in != but && c.counts[a][in] == 0)
	}
	c.Steps += int64(4 * all)
	return float64(shared) / float64(all)
}

// logOdds says how much more like its peers an object would be with one atom more in a column,
// and with one less.
func (c *census) logOdds(o syntax.Object, in column) (more, less float64) {
	odds, known := c.odds[standing{o, in}]
	if !known {
		weights, peers := [3]float64{unseen, unseen, unseen}, 0
		for i := 1; i < len(c.counts) && peers < maxPeers; i++ {
			if peer := (o + syntax.Object(i)) % syntax.Object(len(c.counts)); c.declared[peer] == c.declared[o] {
				peers++
				if gap := c.counts[peer][in] - c.counts[o][in]; -1 <= gap && gap <= 1 {
					weights[gap+1] += math.Pow(c.likeness(o, peer, in), 4)
				}
			}
		}
		odds = [2]float64{math.Log(weights[2] / weights[1]), math.Log(weights[0] / weights[1])}
		c.odds[standing{o, in}] = odds
	}
	return odds[0], odds[1]
}

// twin returns an atom of the initial state that has two of these arguments swapped, or nil.
func (d *Doctor) twin(symbol int, args []syntax.Object) []syntax.Object {
	swapped := slices.Clone(args)
	for i := range args {
		for j := range i {
			if swapped[i], swapped[j] = args[j], args[i]; args[i] != args[j] && d.initial[key(symbol, swapped, false)] {
				return swapped
			}
			swapped[i], swapped[j] = args[i], args[j]
		}
	}
	return nil
}

// A mirror knows which pairs of objects stand in two columns of a predicate.
type mirror struct {
	first, second int
	pairs         map[[2]syntax.Object]bool
	// symmetry is the share of the pairs that stand there the other way round too.
	symmetry float64
}

func newMirrors(tuples *syntax.Tuples) (mirrors []mirror) {
	for second := range tuples.Arity {
		for first := range second {
			m := mirror{first: first, second: second, pairs: map[[2]syntax.Object]bool{}}
			for row := range min(tuples.Count, maxTuples) {
				m.pairs[[2]syntax.Object{tuples.At(row)[first], tuples.At(row)[second]}] = true
			}
			mirrored := 0
			for pair := range m.pairs {
				mirrored += bit(pair[0] != pair[1] && m.pairs[[2]syntax.Object{pair[1], pair[0]}])
			}
			if m.symmetry = float64(mirrored) / float64(len(m.pairs)); mirrored > 0 {
				mirrors = append(mirrors, m)
			}
		}
	}
	return mirrors
}

// gain is positive for arguments that make the predicate more symmetric, and negative for less.
func (m mirror) gain(args []syntax.Object) float64 {
	switch a, b := args[m.first], args[m.second]; {
	case m.pairs[[2]syntax.Object{a, b}]:
		return 0
	case m.pairs[[2]syntax.Object{b, a}]:
		return m.symmetry
	}
	return -m.symmetry
}
