// Package backchain makes a SAT solver decide like a planner: it chains back from
// the goals, and picks an action only where a needed fact has no support yet
// (Rintanen, "Planning as satisfiability: heuristics", 2012).
//
// The traversal goes on from where it stood until the solver takes values back,
// so a descent without conflicts costs time linear in the plan. An action may
// break a support found before it, so the answer waits for a pass that finds no gap.
package backchain

import (
	"math/rand/v2"
	"slices"

	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// A need is a literal that must be true at a time point.
type need struct {
	lit  sat.Lit
	time int32
	goal int32 // the index of the goal that it serves
}

// A Chainer is a [cdcl.Decider] for a solver whose layers follow a task's
// numbering, and whose state at time 0 is fixed.
type Chainer struct {
	task   *boolean.Task
	solver *cdcl.Solver
	stride sat.Lit
	random *rand.Rand

	// Distance estimates, by literal of an atom or a gate, how hard it is to reach.
	Distance []int32

	goals   []sat.Lit
	horizon int32

	values  []cdcl.Truth
	pass    traversal
	current int32   // the goal of the last decision, or -1
	decided bool    // since the pass began
	support []need  // the actions that the pass has met
	settled int32   // time points whose actions all have values
	cursor  sat.Var // the next action to look at, one time point later
	ticks   int64
}

// New returns a Chainer for a solver with the given variables per time point.
func New(task *boolean.Task, solver *cdcl.Solver, variables int, seed uint64) *Chainer {
	return &Chainer{task: task, solver: solver, stride: sat.Lit(2 * variables), random: rand.New(rand.NewPCG(seed, 0))}
}

// Aim sets the goals, which must be true at the horizon whenever Decide is called.
func (c *Chainer) Aim(goals []sat.Lit, horizon int) {
	c.goals, c.horizon = append(c.goals[:0], goals...), int32(horizon)
	c.values = c.solver.Values()
	c.pass.grow(len(c.values) / 2)
	c.settled, c.cursor, c.current = 0, c.task.FirstAction, -1
	c.beginPass()
}

// Goals returns the goals in their present order, the most urgent last.
func (c *Chainer) Goals() []sat.Lit { return c.goals }

// Work returns the ticks spent since the last call, in the solver's unit.
func (c *Chainer) Work() int64 {
	ticks := c.ticks
	c.ticks = 0
	return ticks
}

func (c *Chainer) at(n need) sat.Lit { return n.lit + sat.Lit(n.time)*c.stride }

func (c *Chainer) value(lit sat.Lit, time int32) cdcl.Truth {
	return c.values[lit+sat.Lit(time)*c.stride]
}

func (c *Chainer) beginPass() {
	c.pass.clear()
	c.support, c.decided = c.support[:0], false
	for i, goal := range c.goals {
		c.push(need{goal, c.horizon, int32(i)})
	}
}

// Add adds a goal, which is true or about to be decided so.
func (c *Chainer) Add(goal sat.Lit) {
	c.goals = append(c.goals, goal)
	c.push(need{goal, c.horizon, int32(len(c.goals) - 1)})
}

// Decide implements [cdcl.Decider].
func (c *Chainer) Decide(undone bool) (sat.Lit, bool) {
	if undone {
		// The goal that ran into a conflict gets the first pick from now on.
		if c.current >= 0 {
			goal := c.goals[c.current]
			c.goals = append(slices.Delete(c.goals, int(c.current), int(c.current)+1), goal)
		}
		c.Aim(c.goals, int(c.horizon))
	}
	for {
		if lit, ok := c.Support(); ok {
			return lit, true
		}
		// A trigger without a value might yet destroy a support.
		if c.task.FirstTrigger == c.task.End || c.settled == c.horizon {
			return 0, false
		}
		if lit, ok := c.idleAction(); ok {
			return lit, true
		}
		c.beginPass()
	}
}

// Support returns a decision that closes a gap, or false if there is no gap.
func (c *Chainer) Support() (sat.Lit, bool) {
	for {
		if choice, ok := c.nextGap(); ok {
			c.decided, c.current = true, choice.goal
			return c.at(choice), true
		}
		if !c.decided {
			return 0, false
		}
		c.beginPass()
	}
}

// idleAction returns the negation of an unassigned action of the earliest step
// that is not settled, or else calls that step settled.
func (c *Chainer) idleAction() (sat.Lit, bool) {
	for ; c.cursor < c.task.FirstTrigger; c.cursor++ {
		if c.value(c.cursor.Pos(), c.settled+1) == cdcl.Unassigned {
			return c.at(need{lit: c.cursor.Neg(), time: c.settled + 1}), true
		}
	}
	c.ticks += int64(c.cursor-c.task.FirstAction) / 4
	c.settled, c.cursor = c.settled+1, c.task.FirstAction
	return 0, false
}

// Steps returns the plan, after Decide has returned false. After Support has, it
// is a plan unless a trigger interferes. The actions of a step are in no order.
func (c *Chainer) Steps() [][]sat.Var {
	steps := make([][]sat.Var, c.horizon)
	if c.task.FirstTrigger == c.task.End || c.settled < c.horizon {
		for _, action := range c.support {
			steps[action.time-1] = append(steps[action.time-1], action.lit.Var())
		}
		return steps
	}
	for i := range steps {
		for action := c.task.FirstAction; action < c.task.FirstTrigger; action++ {
			if c.value(action.Pos(), int32(i+1)) == cdcl.True {
				steps[i] = append(steps[i], action)
			}
		}
	}
	return steps
}
