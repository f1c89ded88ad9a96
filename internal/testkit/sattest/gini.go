package sattest

import (
	"context"
	"slices"
	"time"

	"github.com/strata-planner/strata/sat"
)

// A GiniLit is a literal as gini numbers it: variables start at 1.
type GiniLit uint32

func (m GiniLit) lit() sat.Lit { return sat.Lit(m - 2) }

// A GiniDouble has the methods and the documented quirks of *gini.Gini, on top
// of another solver. It panics wherever gini may panic or end the process.
type GiniDouble struct {
	solver          sat.Solver
	variables       GiniLit
	seen            map[sat.Var]bool
	clause, assumed []sat.Lit
	last            sat.Status
	// refuted says that a call failed without assumptions, and forgotten that a clause followed.
	refuted, forgotten bool
}

// NewGiniDouble returns a double that solves with the given solver.
func NewGiniDouble(solver sat.Solver) *GiniDouble {
	return &GiniDouble{solver: solver, seen: map[sat.Var]bool{}}
}

// Lit returns a fresh variable.
func (g *GiniDouble) Lit() GiniLit {
	g.variables++
	return g.variables << 1
}

func (g *GiniDouble) see(m GiniLit) sat.Lit {
	if m < 2 {
		panic("gini: not a literal")
	}
	g.variables = max(g.variables, m>>1)
	g.seen[m.lit().Var()] = true
	return m.lit()
}

// Add adds a literal to the open clause; 0 ends it and discards the last model.
func (g *GiniDouble) Add(m GiniLit) {
	if m != 0 {
		g.clause = append(g.clause, g.see(m))
		return
	}
	g.solver.Add(g.clause...)
	g.clause, g.last, g.forgotten = g.clause[:0], sat.Unknown, g.refuted
}

// Assume queues assumptions for the next solve only.
func (g *GiniDouble) Assume(ms ...GiniLit) {
	for _, m := range ms {
		g.assumed = append(g.assumed, g.see(m))
	}
}

// Try solves for a time. Without any, it leaves the assumptions queued.
func (g *GiniDouble) Try(d time.Duration) int {
	if d <= 0 {
		return 0
	}
	if g.forgotten {
		panic("gini: a clause has made it forget a conflict at level 0")
	} else if g.last == sat.Unsatisfiable && !g.refuted {
		panic("gini: it analyses the stale conflict of a refutation under assumptions")
	}
	ctx, cancel := context.WithTimeout(context.Background(), d)
	defer cancel()
	g.last, _ = g.solver.Solve(ctx, g.assumed, sat.Unlimited)
	g.assumed, g.refuted = nil, g.last == sat.Unsatisfiable && len(g.solver.Failed()) == 0
	return map[sat.Status]int{sat.Satisfiable: 1, sat.Unsatisfiable: -1}[g.last]
}

// Value reads the model.
func (g *GiniDouble) Value(m GiniLit) bool {
	if g.last != sat.Satisfiable || !g.seen[m.lit().Var()] {
		panic("gini: no value")
	}
	return g.solver.Value(m.lit())
}

// Why appends the failed assumptions, in no useful order.
func (g *GiniDouble) Why(buf []GiniLit) []GiniLit {
	for _, lit := range slices.Backward(g.solver.Failed()) {
		buf = append(buf, GiniLit(lit+2))
	}
	return buf
}
