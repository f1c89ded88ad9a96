package statespace

// This file gathers the reachable states, breadth first, but for those beyond a
// dead end. A dead end is a state outside a zone that no operator enters. Such a
// zone is learned once, and then rules out many states at little cost.

import (
	"context"

	"github.com/strata-planner/strata/sas"
)

const (
	// maxTraps is how many zones a state is compared with.
	maxTraps = 96
	// A test by the relaxation costs as much as dozens of states. It gets one
	// tick for each that goes elsewhere while it finds dead ends, and else one in
	// idleTestShare.
	idleTestShare = 16
	// testPatience is how many tests in a row may fail before they count as idle.
	testPatience = 32
)

// A trap is a zone that no operator enters.
type trap struct {
	number int32
	masks  []mask
}

// A Closure finds out whether a task has a plan at all. It is not safe for
// concurrent use.
type Closure struct {
	options Options
	task    *sas.Task
	estimator
	states *registry // nil until the first work
	// verdicts holds, for each state that has had its turn, the number of the zone
	// that makes it a dead end, or alive.
	verdicts []int32
	traps    []trap // those that were useful lately come first
	nextTest int64  // in ticks
	failed   int    // tests since the last dead end
	// balance takes turns with the states while it may yet give weights.
	balance     *balance
	balanceLead int64    // in ticks
	weights     []uint32 // by bit
	outcome     Outcome
	plan        sas.Plan

	next       state
	applicable []int32
}

const alive = -1

// NewClosure does no work yet. The task must be well formed.
func NewClosure(task *sas.Task, options Options) *Closure {
	return &Closure{options: options, task: task}
}

// Plan returns the plan that made the outcome Solved.
func (c *Closure) Plan() sas.Plan { return c.plan }

// Work is like [Bounder.Work].
func (c *Closure) Work(ctx context.Context, ticks int64) (Outcome, int64) {
	var before int64
	if c.states != nil {
		before = c.ticks
	} else if relaxation, err := newRelaxation(ctx, c.task, c.options.Operators); err != nil {
		return Open, 0
	} else {
		c.estimator = estimator{relaxation: relaxation, pool: pool{proving: true}}
		c.states, c.next = newRegistry(c.initial), c.newState()
		c.balance = newBalance(c.space, c.options)
	}
	for c.outcome == Open && c.ticks-before < ticks && ctx.Err() == nil {
		switch start := c.ticks; {
		case c.balance != nil && c.balanceLead <= 0:
			c.count()
			c.balanceLead += c.ticks - start
		case len(c.verdicts) == c.states.len():
			c.outcome = Unsolvable
		case !c.options.fits(c.states.len(), c.states.bytes()+c.pool.bytes+int64(4*cap(c.verdicts))):
			c.outcome = Full
		default:
			c.visit(id(len(c.verdicts)))
			c.balanceLead -= c.ticks - start
		}
	}
	return c.outcome, c.ticks - before
}

func (c *Closure) count() {
	var ended bool
	if c.weights, ended = c.balance.step(); ended {
		c.balance = nil
	}
	if c.weights != nil {
		c.outcome = Unsolvable
	}
}

func (c *Closure) visit(s id) {
	at := c.states.at(s)
	if at.hasAll(c.goal) {
		c.outcome, c.plan = Solved, c.path(s, func(s id) edge { return c.states.origins[s] })
		return
	}
	verdict := c.knownTrap(at)
	if verdict == alive && c.ticks >= c.nextTest {
		verdict = c.test(at)
	}
	if c.verdicts = append(c.verdicts, verdict); verdict != alive {
		return
	}
	c.applicable = c.appendApplicable(c.applicable[:0], at)
	for _, operator := range c.applicable {
		c.apply(c.next, at, operator)
		c.states.insert(c.next, edge{s, operator})
	}
}

func (c *Closure) knownTrap(at state) int32 {
	c.ticks += int64(1 + len(c.traps)/2)
traps:
	for i := range c.traps {
		for _, m := range c.traps[i].masks {
			if at[m.word]&m.bits != 0 {
				continue traps
			}
		}
		c.traps[i], c.traps[i/2] = c.traps[i/2], c.traps[i]
		return c.traps[i/2].number
	}
	return alive
}

func (c *Closure) test(at state) (verdict int32) {
	before := c.ticks
	c.explore(at)
	verdict, c.failed = alive, c.failed+1
	if goal, cost := c.dearest(c.goals); cost == infinite {
		c.zone, c.landmark = c.cut(goal, c.zone, c.landmark)
		verdict, c.failed = c.pool.number(c.zone, nil), 0 // which sorts the zone
		c.traps = append(c.traps[:min(len(c.traps), maxTraps-1)], trap{verdict, masksOf(c.zone)})
		last := len(c.traps) - 1
		c.traps[last], c.traps[last/2] = c.traps[last/2], c.traps[last]
	}
	pause := c.ticks - before
	if c.failed > testPatience {
		pause *= idleTestShare
	}
	c.nextTest = c.ticks + pause
	return verdict
}

// Closing returns how near the end seems: 0 while the states that wait are many
// beside those that are done, 1 once they are few, and 2 once they are very few.
func (c *Closure) Closing() int {
	if c.states == nil {
		return 0
	}
	switch done, waiting := len(c.verdicts), c.states.len()-len(c.verdicts); {
	case done > 12*waiting:
		return 2
	case done > 3*waiting:
		return 1
	}
	return 0
}
