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
	"bytes"
	"errors"
	"fmt"
	"hash/maphash"
	"math"
	"slices"

	"github.com/strata-planner/strata/sas"
)

type zone struct {
	atoms    []Atom
	landmark []int // the operators that enter it
}

// A slot holds a state's number, from 1, and a part of its hash, which spares most comparisons.
type slot struct{ number, tag uint32 }

type closedSet struct {
	*tables
	*body
	states []byte // end to end
	needs  []int64
	slots  []slot // a hash table of the states
	seed   maphash.Seed
	zones  []zone

	paid     []int64 // by operator, to the zones of the current state
	payers   []int   // those that have paid any
	applying []int
	next     []byte
}

// checkClosed proves that every plan costs at least the bound.
func (inv *invariants) checkClosed(kept []int, proof *body, costs []int64, bound int64) (err error) {
	c := closedSet{body: proof, seed: maphash.MakeSeed(), paid: make([]int64, len(costs))}
	var ignored []sas.Var
	if proof.version > 1 {
		ignored = ascending[sas.Var](proof, "an ignored variable", 0, len(inv.init), len(inv.init))
	}
	if c.tables, err = newSpace(inv, kept, costs, ignored).readTables(proof); err != nil {
		return err
	}
	if err := c.readStates(); err != nil {
		return err
	}
	if c.needs[0] < bound {
		return fmt.Errorf("the initial state needs %d, which is less than %d", c.needs[0], bound)
	}
	for i, need := range c.needs {
		if err := c.check(c.state(i), need); err != nil {
			return fmt.Errorf("state %d: %w", i, err)
		}
	}
	return nil
}

func (c *closedSet) state(i int) []byte { return c.states[i*c.size:][:c.size] }

// slot returns the one that holds a state, or else the free one for it, and the state's tag.
func (c *closedSet) slot(s []byte) (*slot, uint32) {
	for at := maphash.Bytes(c.seed, s); ; at++ {
		found, tag := &c.slots[at&uint64(len(c.slots)-1)], uint32(at>>32)
		if found.number == 0 || found.tag == tag && bytes.Equal(c.state(int(found.number)-1), s) {
			return found, tag
		}
	}
}

// readStates takes each state but the first as an earlier one and an operator.
// That only describes it: the operator need not be applicable.
func (c *closedSet) readStates() error {
	c.next = make([]byte, c.size)
	for _, a := range c.init {
		c.set(c.next, a)
	}
	c.derive(c.next)
	for more, entered := c.number("the number of states", 0, math.MaxInt64), 0; ; more-- {
		c.states, c.needs = append(c.states, c.next...), append(c.needs, c.number("a need", 0, math.MaxInt64))
		if 2*len(c.needs) > len(c.slots) {
			c.slots, entered = make([]slot, max(4*len(c.slots), 64)), 0
		}
		for ; entered < len(c.needs); entered++ {
			free, tag := c.slot(c.state(entered))
			if free.number != 0 {
				return fmt.Errorf("state %d repeats an earlier one", entered)
			}
			*free = slot{uint32(entered + 1), tag}
		}
		if more == 0 {
			return c.err
		} else if int64(entered) == math.MaxUint32 {
			return errors.New("the set has too many states")
		}
		back, operator := c.number("a parent", 1, int64(entered)), c.number("an operator", 0, int64(len(c.operators))-1)
		if c.err != nil {
			return c.err
		}
		c.apply(c.next, c.state(entered-int(back)), int(operator))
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
			c.paid[operator] += weight
		}
		sum, c.payers = min(sum, math.MaxInt64-weight)+weight, append(c.payers, z.landmark...)
	}
}

// check is the step of the induction.
func (c *closedSet) check(s []byte, need int64) error {
	weight, err := c.readZones(s)
	if err != nil || weight >= need {
		return err
	}
	if c.holdAll(s, c.goal) && !c.reaches(s, need, true) {
		return errors.New("the goal holds in it")
	}
	c.applying = c.index.applicable(c.applying[:0], s)
	for _, operator := range c.applying {
		if c.costs[operator]-c.paid[operator] >= need-weight {
			continue
		}
		c.apply(c.next, s, operator)
		listed, _ := c.slot(c.next)
		number, rest := listed.number, need-c.costs[operator]
		// The tables are asked last, and about the state before its successor, which differs little.
		if (number == 0 || c.needs[number-1] < rest) && !c.reaches(s, need, true) && !c.reaches(c.next, rest, false) {
			return fmt.Errorf("(%s) leads out of the set", c.source.Operators[operator].Name)
		}
	}
	return nil
}
