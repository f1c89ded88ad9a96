package cert

// This file checks a closed set of states. Each has a need: what every plan from
// it is claimed to cost at least. The claims hold together by induction on the
// length of a plan, so free operators and cycles are no exception. Every state,
// listed or not, also needs what the pattern tables give it.
//
// A zone is a set of atoms with a goal among them. A plan from a state that
// holds none of them uses an operator that enters the zone. A state gives each
// of its zones a weight, which those operators pay out of their costs; so the
// sum of the weights bounds the cost of its plans. After an operator, the zones
// that it does not enter still count.

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/strata-planner/strata/sas"
)

type zone struct {
	atoms    []Atom
	landmark []int // the operators that enter it
}

type closedSet struct {
	*tables
	*body
	states []state
	needs  map[state]int64
	zones  []zone

	paid      []int64 // by operator, to the zones of the current state
	payers    []int   // those that have paid any
	applying  []int
	now, next []byte
}

// checkClosed proves that every plan costs at least the bound.
func (inv *invariants) checkClosed(kept []int, proof *body, costs []int64, bound int64) (err error) {
	c := closedSet{body: proof, needs: map[state]int64{}, paid: make([]int64, len(costs))}
	var ignored []sas.Var
	if proof.version > 1 {
		ignored = ascending[sas.Var](proof, "an ignored variable", 0, len(inv.init), len(inv.init))
	}
	if c.tables, err = newSpace(inv, kept, costs, ignored).readTables(proof); err != nil {
		return err
	}
	c.now, c.next = make([]byte, c.size), make([]byte, c.size)
	if err := c.readStates(); err != nil {
		return err
	}
	if need := c.needs[c.states[0]]; need < bound {
		return fmt.Errorf("the initial state needs %d, which is less than %d", need, bound)
	}
	for i, s := range c.states {
		copy(c.now, s)
		if err := c.check(c.now, c.needs[s]); err != nil {
			return fmt.Errorf("state %d: %w", i, err)
		}
	}
	return nil
}

// readStates takes each state but the first as an earlier one and an operator.
// That only describes it: the operator need not be applicable.
func (c *closedSet) readStates() error {
	more := c.number("the number of states", 0, math.MaxInt64)
	for s := c.initial(); ; s = state(c.next) {
		c.states, c.needs[s] = append(c.states, s), c.number("a need", 0, math.MaxInt64)
		if len(c.needs) < len(c.states) {
			return fmt.Errorf("state %d repeats an earlier one", len(c.needs))
		}
		if int64(len(c.states)) > more {
			return c.err
		}
		back := c.number("a parent", 1, int64(len(c.states)))
		operator := c.number("an operator", 0, int64(len(c.operators))-1)
		if c.err != nil {
			return c.err
		}
		copy(c.now, c.states[len(c.states)-int(back)])
		c.apply(c.next, c.now, int(operator))
	}
}

func (c *closedSet) readZone() error {
	atoms := ascending[Atom](c.body, "a zone", 0, len(c.bit), len(c.bit))
	for _, a := range atoms {
		if c.bit[a] == 0 {
			return fmt.Errorf("a zone holds %s, which nothing reads", c.name(a))
		} else if c.derived(a) {
			return fmt.Errorf("a zone holds %s, which is derived", c.name(a))
		}
	}
	if c.err == nil && !slices.ContainsFunc(c.goal, func(a Atom) bool { return slices.Contains(atoms, a) }) {
		return errors.New("a zone holds no goal")
	}
	c.zones = append(c.zones, zone{atoms, c.landmark(atoms)})
	return c.err
}

// readZones reads a state's zones, has their operators pay, and sums the weights.
func (c *closedSet) readZones(s []byte) (sum int64, err error) {
	for _, operator := range c.payers {
		c.paid[operator] = 0
	}
	for c.payers = c.payers[:0]; ; {
		number := int(c.number("a zone's number", 0, int64(len(c.zones))+1))
		if number == 0 {
			return sum, c.err
		}
		if number > len(c.zones) {
			if err := c.readZone(); err != nil {
				return 0, err
			}
		}
		z, weight := c.zones[number-1], c.number("a weight", 1, math.MaxInt64)
		if slices.ContainsFunc(z.atoms, func(a Atom) bool { return c.holds(s, a) }) {
			return 0, fmt.Errorf("it is not outside zone %d", number)
		}
		for _, operator := range z.landmark {
			if weight > c.costs[operator]-c.paid[operator] {
				return 0, fmt.Errorf("its zones weigh more than (%s) costs", c.source.Operators[operator].Name)
			}
			if c.paid[operator] == 0 {
				c.payers = append(c.payers, operator)
			}
			c.paid[operator] += weight
		}
		sum = min(sum, math.MaxInt64-weight) + weight
	}
}

// check is the step of the induction.
func (c *closedSet) check(s []byte, need int64) error {
	weight, err := c.readZones(s)
	if err != nil || weight >= need {
		return err
	}
	// Most listed states need more than the tables give, so those are asked last.
	if err = c.expand(s, need, weight); err != nil && c.estimate(s) >= need {
		return nil
	}
	return err
}

func (c *closedSet) expand(s []byte, need, weight int64) error {
	if c.holdAll(s, c.goal) {
		return errors.New("the goal holds in it")
	}
	c.applying = c.applicable(c.applying[:0], &c.index, s)
	for _, operator := range c.applying {
		if c.costs[operator]-c.paid[operator] >= need-weight {
			continue
		}
		c.apply(c.next, s, operator)
		if rest := need - c.costs[operator]; c.needs[state(c.next)] < rest && c.estimate(c.next) < rest {
			return fmt.Errorf("(%s) leads out of the set", c.source.Operators[operator].Name)
		}
	}
	return nil
}
