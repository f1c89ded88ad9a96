package cert

// This file checks a closed set of states. Each has a need: what every plan from
// it is claimed to cost at least. The claims hold together by induction on the
// length of a plan, so free operators and cycles are no exception.
//
// A zone is a set of atoms with a goal among them. A plan from a state that
// holds none of them uses an operator that enters the zone. A state gives each
// of its zones a weight, which those operators pay out of their costs; so the
// sum of the weights bounds the cost of its plans. After an operator, the zones
// that it does not enter still count.

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
)

type zone struct {
	atoms    []Atom
	landmark []int // the operators that enter it
}

type closedSet struct {
	*space
	body   *body
	err    error // the first in reading
	cost   func(operator int) int64
	states []state
	needs  map[state]int64
	zones  []zone

	paid   []int64 // by operator, to the zones of the current state
	payers []int   // those that have paid any
	// Scratch space.
	applying []int
	next     []byte
}

// checkClosed proves that every plan costs at least the bound.
func (t *task) checkClosed(facts Facts, proof *body, cost func(int) int64, bound int64) error {
	kept, err := t.keep(facts)
	if err != nil {
		return err
	}
	c := closedSet{space: newSpace(t, kept), body: proof, cost: cost, needs: map[state]int64{}, paid: make([]int64, len(t.operators))}
	c.next = make([]byte, c.size)
	if err := c.readStates(); err != nil {
		return err
	}
	if need := c.needs[c.states[0]]; need < bound {
		return fmt.Errorf("the initial state needs %d, which is less than %d", need, bound)
	}
	for i, s := range c.states {
		if err := c.check(s); err != nil {
			return fmt.Errorf("state %d: %w", i, err)
		}
	}
	return nil
}

// number reads one from low to high. After an error it returns low.
func (c *closedSet) number(what string, low, high int64) int64 {
	if c.err != nil {
		return low
	}
	n, err := binary.ReadUvarint(c.body.Reader)
	if err != nil {
		c.err = damaged(err)
	} else if n > math.MaxInt64 || int64(n) < low || int64(n) > high {
		c.err = fmt.Errorf("malformed proof: %s is out of range", what)
	} else {
		return int64(n)
	}
	return low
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
		c.apply(c.next, c.states[len(c.states)-int(back)], int(operator))
	}
}

func (c *closedSet) readZone() error {
	var atoms []Atom
	var a, least int64
	for n := c.number("a zone's size", 0, int64(len(c.bit))); n > 0; n-- {
		if a += c.number("a zone's atom", least, int64(len(c.bit))-1-a); c.err != nil {
			return c.err
		}
		if c.bit[a] == 0 {
			return fmt.Errorf("a zone holds %s, which nothing reads", c.name(Atom(a)))
		}
		atoms, least = append(atoms, Atom(a)), 1
	}
	if c.err == nil && !slices.ContainsFunc(c.goal, func(a Atom) bool { return slices.Contains(atoms, a) }) {
		return errors.New("a zone holds no goal")
	}
	c.zones = append(c.zones, zone{atoms, c.landmark(atoms)})
	return c.err
}

// estimate reads a state's zones, has their operators pay, and sums the weights.
func (c *closedSet) estimate(s state) (sum int64, err error) {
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
			if weight > c.cost(operator)-c.paid[operator] {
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
func (c *closedSet) check(s state) error {
	estimate, err := c.estimate(s)
	need := c.needs[s]
	if err != nil || estimate >= need {
		return err
	}
	if c.holdAll(s, c.goal) {
		return errors.New("the goal holds in it")
	}
	c.applying = c.applicable(c.applying[:0], &c.index, s)
	for _, operator := range c.applying {
		if c.cost(operator)-c.paid[operator] >= need-estimate {
			continue
		}
		// A state that is not listed needs 0.
		if c.apply(c.next, s, operator); c.needs[state(c.next)] < need-c.cost(operator) {
			return fmt.Errorf("(%s) leads out of the set", c.source.Operators[operator].Name)
		}
	}
	return nil
}
