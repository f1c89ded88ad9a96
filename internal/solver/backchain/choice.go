package backchain

import (
	"math"

	"github.com/strata-planner/strata/internal/solver/cdcl"
	"github.com/strata-planner/strata/sat"
)

// achiever walks back in time from a needed atom. It returns a true achiever, or
// else the best possible one where the atom is false. If the atom can last from
// time 0 there is none.
func (c *Chainer) achiever(n need) (choice need, found bool) {
	achievers := c.task.Achievers(n.lit)
	for lit := c.at(n); n.time > 0; lit, n.time = lit-c.stride, n.time-1 {
		c.ticks++
		before := c.values[lit-c.stride]
		if before != cdcl.True && c.values[lit] == cdcl.True {
			c.ticks += int64(len(achievers) / 2)
			values := c.values[sat.Lit(n.time)*c.stride:]
			for _, v := range achievers {
				if values[v.Pos()] == cdcl.True {
					return need{v.Pos(), n.time, n.goal}, true
				}
			}
		}
		if before == cdcl.False {
			return need{c.easiest(achievers, n.time).Pos(), n.time, n.goal}, true
		}
	}
	return need{}, false
}

// easiest returns the possible achiever whose conditions ask least of the steps
// before. The frame axiom leaves at least one. Ties are broken at random.
func (c *Chainer) easiest(achievers []sat.Var, time int32) (best sat.Var) {
	c.ticks += int64(len(achievers) / 2)
	ties := 0
	values, least := c.values[sat.Lit(time)*c.stride:], int64(math.MaxInt64)
	for _, v := range achievers {
		if values[v.Pos()] == cdcl.False {
			continue
		}
		effort := c.effort(c.task.Conditions(v), time-1)
		if action := c.task.ActionOf(v); action != v && values[action.Pos()] != cdcl.True {
			effort += 1 + c.effort(c.task.Conditions(action), time-1)
		}
		if effort < least {
			best, least, ties = v, effort, 1
		} else if effort == least {
			if ties++; c.random.IntN(ties) == 0 {
				best = v
			}
		}
	}
	return best
}

func (c *Chainer) effort(conditions []sat.Lit, time int32) (sum int64) {
	c.ticks += 2
	for _, lit := range conditions {
		if c.value(lit, time) != cdcl.True {
			sum += 1 + int64(c.Distance[lit])
		}
	}
	return sum
}

// falseInput returns the negation of the input that best makes a gate false.
func (c *Chainer) falseInput(gate need) (choice need) {
	least := int64(math.MaxInt64)
	inputs := c.task.Inputs(gate.lit.Var())
	c.ticks += int64(len(inputs))
	for _, input := range inputs {
		effort := int64(c.Distance[input.Not()])
		switch c.value(input, gate.time) {
		case cdcl.True:
			continue
		case cdcl.Unassigned:
			effort += math.MaxInt32
		case cdcl.False:
		}
		if effort < least {
			choice, least = need{input.Not(), gate.time, gate.goal}, effort
		}
	}
	return choice
}
