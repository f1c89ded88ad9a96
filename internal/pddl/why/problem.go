package why

// This file lists the edits of the problem, and scores them.

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// maxTuples is how many atoms of one predicate are listed.
const maxTuples = 1 << 14

// Scores add up from these. Only their order of size matters.
const (
	hint, sign, giveaway = 1.0, 2.0, 4.0
	// farFetched is where a change to a type or to the domain starts.
	farFetched = -4.0
)

// product yields at most so many tuples, in one slice.
func product[T any](columns [][]T, most int) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		tuple := make([]T, len(columns))
		for index := range most {
			rest := index
			for i, members := range slices.Backward(columns) {
				if len(members) == 0 {
					return
				}
				tuple[i], rest = members[rest%len(members)], rest/len(members)
			}
			if rest > 0 || !yield(tuple) {
				return
			}
		}
	}
}

func (d *Doctor) atomEdits(c *census) (edits []Edit) {
	for symbol := range d.task.Predicates {
		listed, tuples := map[string]bool{}, &d.task.Predicates[symbol].Init
		mirrors := newMirrors(tuples)
		list := func(args []syntax.Object, removes bool) {
			k := key(symbol, args, removes)
			if !d.settable(symbol) || !d.uses[symbol].needed[bit(removes)] || listed[k] || d.initial[key(symbol, args, false)] != removes {
				return
			}
			e := Edit{Kind: AddAtom + Kind(bit(removes)), atom: groundAtom(symbol, args), MakesGoal: d.wanted[k]}
			if listed[k] = true; removes {
				e.Score = c.removalScore(symbol, args)
			} else {
				twin := d.twin(symbol, args)
				e.Score, e.MakesGoal = c.additionScore(symbol, args, mirrors), e.MakesGoal && (twin == nil || d.wellTyped(symbol, twin))
			}
			edits, d.Steps = append(edits, e), d.Steps+64
		}
		for row := range min(tuples.Count, maxTuples) {
			list(tuples.At(row), true)
			for i := range tuples.Arity {
				for j := range i {
					swapped := slices.Clone(tuples.At(row))
					if swapped[i], swapped[j] = swapped[j], swapped[i]; d.wellTyped(symbol, swapped) {
						list(swapped, false)
					}
				}
			}
		}
		if d.settable(symbol) && d.uses[symbol].needed[0] {
			for args := range product(c.columns(symbol), maxTuples) {
				list(args, false)
			}
		}
		syntax.EachLiteral(&d.task.Goal, func(goal *syntax.Condition) {
			if goal.Atom.Symbol == symbol && !slices.ContainsFunc(goal.Atom.Args, syntax.Term.IsVariable) {
				list(objects(goal.Atom), goal.Negated)
			}
		})
		d.partial = d.partial || tuples.Count > maxTuples && d.settable(symbol)
	}
	return edits
}

func (d *Doctor) wellTyped(symbol int, args []syntax.Object) bool {
	for i, typ := range d.task.Predicates[symbol].Types {
		if !typ.Has(args[i]) {
			return false
		}
	}
	return true
}

// columns returns the objects for each argument. If there are too many tuples, those stay that
// most lack an atom.
func (c *census) columns(symbol int) (columns [][]syntax.Object) {
	size := 1.0
	for _, typ := range c.task.Predicates[symbol].Types {
		columns, size = append(columns, slices.Clone(typ.Members)), size*float64(len(typ.Members))
	}
	if size <= maxTuples {
		return columns
	}
	c.partial = true
	for position, members := range columns {
		slices.SortStableFunc(members, func(a, b syntax.Object) int {
			first, _ := c.logOdds(a, column{symbol, position})
			second, _ := c.logOdds(b, column{symbol, position})
			return cmp.Compare(second, first)
		})
	}
	for size > maxTuples {
		widest := 0
		for i := range columns {
			if len(columns[i]) > len(columns[widest]) {
				widest = i
			}
		}
		count := len(columns[widest])
		columns[widest], size = columns[widest][:count-1], size/float64(count)*float64(count-1)
	}
	return columns
}

func (c *census) additionScore(symbol int, args []syntax.Object, mirrors []mirror) (score float64) {
	use := c.uses[symbol]
	score = hint * min(float64(use.readers)/float64(1+len(c.task.Actions)), 1)
	if c.base.holds(symbol, args, false) {
		score -= sign // actions can get it anyway
	}
	if c.task.Predicates[symbol].Init.Count == 0 {
		switch {
		case !use.added: // the predicate was forgotten, but that need not be this atom
			for _, typ := range c.task.Predicates[symbol].Types {
				score -= math.Log(float64(1+len(typ.Members))) / 2
			}
			return score + sign
		case use.deleted && len(args) == 0:
			return score
		}
		return score - giveaway
	}
	twin := c.twin(symbol, args)
	for position, o := range args {
		more, _ := c.logOdds(o, column{symbol, position})
		score += more
		if slices.Contains(args[:position], o) {
			score -= sign
		}
	}
	for _, m := range mirrors {
		score += giveaway * m.gain(args)
	}
	if twin == nil {
		return score
	}
	misplaced := 0.0
	for position, o := range twin {
		if _, less := c.logOdds(o, column{symbol, position}); o != args[position] {
			misplaced += less
		}
	}
	return score + sign + max(misplaced, 0) + giveaway*float64(bit(!c.wellTyped(symbol, twin)))
}

func (c *census) removalScore(symbol int, args []syntax.Object) (score float64) {
	if c.base.holds(symbol, args, true) {
		score -= sign
	}
	for position, o := range args {
		_, less := c.logOdds(o, column{symbol, position})
		score += less
	}
	return score - hint
}

// valueEdits give functions the values that actions may ask for.
func (d *Doctor) valueEdits() (edits []Edit) {
	known := map[string]bool{}
	for symbol := range d.task.Functions {
		for keys, row := &d.task.Functions[symbol].Keys, 0; row < keys.Count; row++ {
			known[key(symbol, keys.At(row), false)] = true
		}
	}
	for _, action := range d.task.Actions {
		for _, term := range d.task.NumbersNeeded(&action) {
			var columns [][]syntax.Object
			for _, arg := range term.Args {
				if columns = append(columns, []syntax.Object{syntax.Object(arg)}); arg.IsVariable() {
					columns[len(columns)-1] = action.Variables[arg.Slot()].Type.Members
				}
			}
			for args := range product(columns, maxTuples) {
				if k := key(term.Symbol, args, false); !known[k] {
					known[k], edits = true, append(edits, Edit{Kind: GiveValue, Score: giveaway, atom: groundAtom(term.Symbol, args)})
				}
			}
		}
	}
	return edits
}

// typeEdits move an object to a type that fits its atoms, and lets it stand for more variables.
func (d *Doctor) typeEdits(c *census) (edits []Edit) {
	covers, members := map[*syntax.Type][]bool{}, make([][]syntax.Object, len(d.task.TypeNames()))
	covered := func(typ *syntax.Type, index int) bool {
		if covers[typ] == nil {
			covers[typ] = d.task.Covers(typ)
		}
		return covers[typ][index]
	}
	var parameters []*syntax.Type
	for _, action := range d.task.Actions {
		for _, v := range action.Variables {
			if !slices.Contains(parameters, v.Type) {
				parameters = append(parameters, v.Type)
			}
		}
	}
	for o, index := range d.declared {
		members[index] = append(members[index], syntax.Object(o))
	}
	for o := range syntax.Object(min(len(d.declared), maxTuples/len(members))) {
		likest := func(index int) (most float64) {
			for _, peer := range members[index][:min(len(members[index]), maxPeers)] {
				if peer != o {
					most = max(most, c.likeness(o, peer, column{}))
				}
			}
			return most
		}
		for index := range members {
			e, fits, clashes := Edit{Kind: Retype, atom: groundAtom(0, []syntax.Object{o}), index: index}, true, false
			for in := range c.counts[o] {
				typ := d.task.Predicates[max(in.symbol, ^in.symbol)].Types[in.position]
				fits, clashes = fits && covered(typ, index), clashes || !typ.Has(o)
			}
			gains := func(typ *syntax.Type) bool { return covered(typ, index) && !typ.Has(o) }
			if !fits || !slices.ContainsFunc(parameters, gains) {
				continue
			}
			loses := slices.ContainsFunc(parameters, func(typ *syntax.Type) bool { return !covered(typ, index) && typ.Has(o) })
			unfilled := slices.ContainsFunc(parameters, func(typ *syntax.Type) bool { return gains(typ) && len(typ.Members) == 0 })
			e.Score = farFetched + giveaway*(5*float64(bit(clashes))+float64(bit(!loses))+likest(index)-likest(d.declared[o])) + (giveaway+sign)*float64(bit(unfilled))
			edits = append(edits, e)
		}
	}
	return edits
}
