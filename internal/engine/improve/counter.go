package improve

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/sat"
)

// A term adds its weight to a sum if its literal is true.
type term struct {
	weight int
	lit    sat.Lit
}

// A counter writes a generalised totalizer (Joshi, Martins and Manquinho, 2015):
// a tree in which each node has a literal for each sum that its leaves can make.
type counter struct {
	solver sat.Solver
	next   sat.Var // the first variable that is not in use
	// most is the highest sum that is allowed.
	most    int
	clauses int
}

// sum returns terms in rising order of weight, each true if the groups add up to at
// least that weight. At most one literal of a group may be true. It gives up once
// it has written too many clauses, or the context has ended.
func (c *counter) sum(ctx context.Context, groups [][]term, clauseLimit int) (sums []term, ok bool) {
	switch len(groups) {
	case 0:
		return nil, true
	case 1:
		return c.merge(groups[0], nil), true
	}
	left, ok := c.sum(ctx, groups[:len(groups)/2], clauseLimit)
	if !ok {
		return nil, false
	}
	right, ok := c.sum(ctx, groups[len(groups)/2:], clauseLimit)
	if !ok || c.clauses > clauseLimit || ctx.Err() != nil {
		return nil, false
	}
	return c.merge(left, right), true
}

func (c *counter) merge(left, right []term) (sums []term) {
	lits := map[int]sat.Lit{}
	imply := func(weight int, clause ...sat.Lit) {
		if weight <= c.most {
			if _, known := lits[weight]; !known {
				lits[weight], sums = c.next.Pos(), append(sums, term{weight, c.next.Pos()})
				c.next++
			}
			clause = append(clause, lits[weight])
		}
		c.solver.Add(clause...)
		c.clauses++
	}
	for _, b := range right {
		imply(b.weight, b.lit.Not())
	}
	for _, a := range left {
		imply(a.weight, a.lit.Not())
		for _, b := range right {
			// Larger terms imply this one, so one clause forbids them all.
			if imply(a.weight+b.weight, a.lit.Not(), b.lit.Not()); a.weight+b.weight > c.most {
				break
			}
		}
	}
	slices.SortFunc(sums, func(a, b term) int { return a.weight - b.weight })
	for i := 1; i < len(sums); i++ {
		c.solver.Add(sums[i].lit.Not(), sums[i-1].lit)
	}
	return sums
}

// atMost returns the assumptions that hold a sum to a bound.
func atMost(sums []term, bound int) []sat.Lit {
	if i := slices.IndexFunc(sums, func(t term) bool { return t.weight > bound }); i >= 0 {
		return []sat.Lit{sums[i].lit.Not()}
	}
	return nil
}
