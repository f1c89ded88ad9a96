package cert

// This file keeps operators apart, and values, in clauses of linear size.

import "slices"

// maxPending is how many literals a chain compares with the next one directly.
const maxPending = 3

// A chain excludes literals from those that were gathered before them.
type chain struct {
	*stepEncoder
	pending []Lit // one of these is true if a gathered literal is
}

func (c *chain) gather(lits ...Lit) { c.pending = append(c.pending, lits...) }

// exclude says that no gathered literal is true, or else one of the alternatives.
func (c *chain) exclude(alternatives ...Lit) {
	if len(c.pending) > maxPending {
		link := c.fresh()
		for _, earlier := range c.pending {
			c.step.add(earlier.not(), link)
		}
		c.pending = append(c.pending[:0], link)
	}
	clause := append(make([]Lit, 1, 3), alternatives...)
	for _, earlier := range c.pending {
		clause[0] = earlier.not()
		c.step.add(clause...)
	}
}

// atMostOne says that each of lits excludes the rest of them, and the others.
func (s *stepEncoder) atMostOne(others, lits []Lit) {
	c := chain{s, others}
	for _, lit := range lits {
		c.exclude(lit.not())
		c.gather(lit)
	}
}

// interference says that no operator changes the variable while another guards it.
func (s *stepEncoder) interference(v int) {
	if !s.conditional[v] {
		// Every use sets the variable, and one that guards it changes it.
		var others, guards []Lit
		for _, u := range s.uses[v] {
			if u.guards {
				guards = append(guards, u.operator)
			} else {
				others = append(others, u.operator)
			}
		}
		s.atMostOne(others, guards)
		return
	}
	changes := s.fresh()
	for a := s.task.first[v]; a < s.task.first[v+1]; a++ {
		s.step.add(s.atoms[a].not(), s.next(a), changes)
	}
	for range 2 { // forward, then backward
		c := chain{s, nil}
		for _, u := range s.uses[v] {
			if u.guards {
				c.exclude(u.operator.not(), changes.not())
			}
			c.gather(u.effects...)
		}
		slices.Reverse(s.uses[v])
	}
}
