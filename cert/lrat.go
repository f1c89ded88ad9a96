package cert

// This file checks an LRAT proof (Cruz-Filipe and others, "Efficient Certified
// RAT Verification") as a stream. Each lemma keeps the live clauses satisfiable
// if they were, so the empty clause shows that the formula is not.

import (
	"errors"
	"fmt"
	"slices"
)

type checker struct {
	formula *unrolled
	inputs  int64 // the formula's clauses have the ids up to this one
	lastID  int64
	deleted map[int64]bool // clauses of the formula
	lemmas  map[int64][]Lit
	// extra is how many more live clauses hold each literal than the formula's
	// did. Only RAT steps need it, so it is nil until the first.
	extra map[Lit]int

	isFalse []bool // by literal
	trail   []Lit  // the literals that are false
}

// refute checks the proof up to its first empty clause.
func refute(formula *unrolled, proof *body, out *exporter) error {
	c := checker{
		formula: formula, inputs: formula.size(), lastID: formula.size(),
		deleted: map[int64]bool{}, lemmas: map[int64][]Lit{},
		isFalse: make([]bool, 2*formula.Variables(formula.layers)+2),
	}
	var step proofStep
	for {
		if err := proof.next(&step); err != nil {
			return err
		}
		if step.id == 0 {
			if err := c.delete(step.ids); err != nil {
				return fmt.Errorf("deletion after clause %d: %w", c.lastID, err)
			}
		} else if err := c.add(step.id, step.lemma, step.ids); err != nil {
			return fmt.Errorf("lemma %d: %w", step.id, err)
		}
		if out != nil {
			out.step(&step, c.lastID)
		}
		if step.id != 0 && len(step.lemma) == 0 {
			return nil
		}
	}
}

// clause returns a live clause, as literals to which shift must be added.
func (c *checker) clause(id int64) (lits []Lit, shift Lit, err error) {
	if 0 < id && id <= c.inputs && !c.deleted[id] {
		lits, shift = c.formula.clause(id)
		return lits, shift, nil
	}
	if lits, live := c.lemmas[id]; live {
		return lits, 0, nil
	}
	return nil, 0, fmt.Errorf("clause %d does not exist or was deleted", id)
}

func (c *checker) delete(ids []int64) error {
	for _, id := range ids {
		if _, _, err := c.clause(id); err != nil {
			return err
		}
		c.tally(id, -1)
		if id <= c.inputs {
			c.deleted[id] = true
		}
		delete(c.lemmas, id)
	}
	return nil
}

func (c *checker) add(id int64, lemma []Lit, hints []int64) error {
	if id != c.lastID+1 {
		return fmt.Errorf("its id should be %d, so the proof is not for this formula", c.lastID+1)
	}
	defer c.undo(0)
	for _, lit := range lemma {
		if 2*lit.variable() == len(c.isFalse) {
			c.isFalse = append(c.isFalse, false, false)
		}
		if int(lit) >= len(c.isFalse) {
			return fmt.Errorf("variable %d is neither known nor the next new one", lit.variable())
		}
		if c.isFalse[lit] {
			return fmt.Errorf("it repeats variable %d", lit.variable())
		}
		c.falsify(lit)
	}
	units, groups := splitHints(hints)
	conflict, err := c.propagate(units)
	if err == nil && !conflict {
		err = c.resolve(lemma, groups)
	}
	if err != nil {
		return err
	}
	c.lastID, c.lemmas[id] = id, slices.Clone(lemma)
	c.tally(id, 1)
	return nil
}

// splitHints cuts the hints before the first negative one.
func splitHints(hints []int64) (units, rest []int64) {
	if i := slices.IndexFunc(hints, func(id int64) bool { return id < 0 }); i >= 0 {
		return hints[:i], hints[i:]
	}
	return hints, nil
}

func (c *checker) falsify(lit Lit) {
	if !c.isFalse[lit] {
		c.isFalse[lit] = true
		c.trail = append(c.trail, lit)
	}
}

func (c *checker) undo(length int) {
	for _, lit := range c.trail[length:] {
		c.isFalse[lit] = false
	}
	c.trail = c.trail[:length]
}

// propagate takes the hinted clauses in turn. Each may have one literal that
// is not false, which becomes true. One that has none is a conflict.
func (c *checker) propagate(hints []int64) (conflict bool, err error) {
	for _, id := range hints {
		lits, shift, err := c.clause(id)
		if err != nil {
			return false, err
		}
		var unit Lit
		for _, lit := range lits {
			if c.isFalse[lit+shift] {
				continue
			}
			if unit != 0 {
				return false, fmt.Errorf("it does not follow: hint %d is not a unit clause", id)
			}
			unit = lit + shift
		}
		if unit == 0 {
			return true, nil
		}
		c.falsify(unit.not())
	}
	return false, nil
}

var errNoConflict = errors.New("it does not follow: its hints end without a conflict")

// resolve checks a RAT step: the lemma's resolvent on its first literal with
// every live clause must follow. Each group of hints starts with the negated id
// of such a clause. The ids ascend, so counting shows that none is missing.
func (c *checker) resolve(lemma []Lit, groups []int64) error {
	if len(lemma) == 0 {
		return errNoConflict
	}
	opposite, previous, resolved := lemma[0].not(), int64(0), 0
	for ; len(groups) > 0; resolved++ {
		id := -groups[0]
		if id <= previous {
			return fmt.Errorf("RAT candidate %d is out of order", id)
		}
		var units []int64
		units, groups = splitHints(groups[1:])
		if err := c.resolveWith(id, opposite, units); err != nil {
			return fmt.Errorf("RAT candidate %d: %w", id, err)
		}
		previous = id
	}
	if all := c.occurrences(opposite); resolved != all {
		return fmt.Errorf("%w, and cover %d of %d RAT candidates", errNoConflict, resolved, all)
	}
	return nil
}

func (c *checker) resolveWith(id int64, opposite Lit, hints []int64) error {
	lits, shift, err := c.clause(id)
	if err != nil {
		return err
	}
	defer c.undo(len(c.trail))
	holdsOpposite, satisfied := false, false
	for _, lit := range lits {
		if lit += shift; lit == opposite {
			holdsOpposite = true
		} else {
			satisfied = satisfied || c.isFalse[lit.not()]
			c.falsify(lit)
		}
	}
	if !holdsOpposite {
		return errors.New("it does not hold the negated pivot")
	}
	if satisfied {
		return nil
	}
	conflict, err := c.propagate(hints)
	if err == nil && !conflict {
		return errNoConflict
	}
	return err
}

// occurrences returns how many live clauses hold the literal.
func (c *checker) occurrences(lit Lit) int {
	if c.extra == nil {
		c.extra = map[Lit]int{}
		for id := range c.lemmas {
			c.tally(id, 1)
		}
		for id := range c.deleted {
			c.tally(id, -1)
		}
	}
	return c.formula.occurrences(lit) + c.extra[lit]
}

// tally counts a live lemma, or any clause of the formula, in or out of extra.
func (c *checker) tally(id int64, change int) {
	if c.extra == nil {
		return
	}
	lits, shift := c.lemmas[id], Lit(0)
	if id <= c.inputs {
		lits, shift = c.formula.clause(id)
	}
	for _, lit := range lits {
		c.extra[lit+shift] += change
	}
}
