package sas

import (
	"errors"
	"fmt"
	"strings"
)

// MaxCost is the highest cost that an operator may have.
const MaxCost = 1 << 40

// Validate returns the first reason why the task is not well formed, or nil.
// Everything else in this package assumes a well-formed task:
//
//   - Every name is one line that is not blank.
//   - Every variable and value is in range, and Init covers every variable.
//   - The goal names a variable at most once.
//   - An operator costs from 0 to [MaxCost], changes no derived variable, and
//     has at most one unconditional effect on each variable.
//   - A derived variable has two values. An axiom derives the one that is not
//     the default; it reads no higher layer, and no default in its own layer.
func (t *Task) Validate() error {
	if t == nil {
		return errors.New("the task is nil")
	}
	if len(t.Init) != len(t.Variables) {
		return fmt.Errorf("the initial state has %d values for %d variables", len(t.Init), len(t.Variables))
	}
	c := newChecker(t)
	for v := range t.Variables {
		if err := t.Variables[v].check(); err != nil {
			return err
		}
		if err := c.inRange(Fact{Var(v), t.Init[v]}); err != nil {
			return fmt.Errorf("initial state: %w", err)
		}
	}
	for i, group := range t.Mutexes {
		if err := c.inRange(group...); err != nil {
			return fmt.Errorf("mutex group %d: %w", i, err)
		}
	}
	if err := c.goal(); err != nil {
		return err
	}
	for i := range t.Operators {
		if err := c.operator(&t.Operators[i]); err != nil {
			return err
		}
	}
	for i := range t.Axioms {
		if err := c.axiom(&t.Axioms[i]); err != nil {
			return fmt.Errorf("axiom %d: %w", i, err)
		}
	}
	return nil
}

func isName(name string) bool {
	return strings.IndexByte(name, '\n') < 0 && strings.ContainsFunc(name, func(r rune) bool { return r > ' ' })
}

func (v *Variable) check() error {
	switch {
	case !isName(v.Name):
		return fmt.Errorf("a variable's name must be one line, not %q", v.Name)
	case v.AxiomLayer < NotDerived:
		return fmt.Errorf("variable %s has the axiom layer %d", v.Name, v.AxiomLayer)
	case len(v.Values) == 0:
		return fmt.Errorf("variable %s has no values", v.Name)
	case v.Derived() && len(v.Values) != 2:
		return fmt.Errorf("derived variable %s must have 2 values, not %d", v.Name, len(v.Values))
	}
	for _, name := range v.Values {
		if !isName(name) {
			return fmt.Errorf("variable %s: a value's name must be one line, not %q", v.Name, name)
		}
	}
	return nil
}

// isDefault reports whether the fact holds unless an axiom derives its opposite.
func (t *Task) isDefault(fact Fact) bool {
	return t.Variables[fact.Var].Derived() && t.Init[fact.Var] == fact.Value
}

// A checker checks the parts of a task one at a time, so that the reader can
// name the line of a fault.
type checker struct {
	*Task
	seenIn []int // for each variable, the last part that named it
	part   int
}

func newChecker(t *Task) checker { return checker{Task: t, seenIn: make([]int, len(t.Variables))} }

func (c *checker) repeats(v Var) bool {
	seen := c.seenIn[v] == c.part
	c.seenIn[v] = c.part
	return seen
}

func (c *checker) inRange(facts ...Fact) error {
	for _, fact := range facts {
		if fact.Var < 0 || int(fact.Var) >= len(c.Variables) {
			return fmt.Errorf("there is no variable %d", fact.Var)
		}
		if v := &c.Variables[fact.Var]; fact.Value < 0 || int(fact.Value) >= len(v.Values) {
			return fmt.Errorf("variable %s has no value %d", v.Name, fact.Value)
		}
	}
	return nil
}

func (c *checker) goal() error {
	if err := c.inRange(c.Goal...); err != nil {
		return fmt.Errorf("goal: %w", err)
	}
	c.part++
	for _, fact := range c.Goal {
		if c.repeats(fact.Var) {
			return fmt.Errorf("the goal names variable %s twice", c.Variables[fact.Var].Name)
		}
	}
	return nil
}

func (c *checker) operator(o *Operator) error {
	c.part++
	err := c.inRange(o.Prevail...)
	for i := 0; i < len(o.Effects) && err == nil; i++ {
		err = c.effect(&o.Effects[i])
	}
	if o.Cost < 0 || o.Cost > MaxCost {
		err = fmt.Errorf("the cost must be from 0 to %d, not %d", int64(MaxCost), o.Cost)
	}
	if !isName(o.Name) {
		err = errors.New("the name must be one line")
	}
	if err != nil {
		return fmt.Errorf("operator %q: %w", o.Name, err)
	}
	return nil
}

func (c *checker) effect(e *Effect) error {
	if err := c.inRange(e.Conditions...); err != nil {
		return err
	}
	if err := c.inRange(Fact{e.Var, e.New}); err != nil {
		return err
	}
	if e.Old != Any {
		if err := c.inRange(Fact{e.Var, e.Old}); err != nil {
			return err
		}
	}
	switch v := &c.Variables[e.Var]; {
	case v.Derived():
		return fmt.Errorf("it changes the derived variable %s", v.Name)
	case len(e.Conditions) == 0 && c.repeats(e.Var):
		return fmt.Errorf("it has two unconditional effects on variable %s", v.Name)
	}
	return nil
}

func (c *checker) axiom(a *Axiom) error {
	if err := errors.Join(c.inRange(a.Head), c.inRange(a.Conditions...)); err != nil {
		return err
	}
	head := &c.Variables[a.Head.Var]
	if !head.Derived() {
		return fmt.Errorf("the rule sets variable %s, which is not derived", head.Name)
	}
	if c.isDefault(a.Head) {
		return fmt.Errorf("the rule derives the default value of variable %s", head.Name)
	}
	for _, condition := range a.Conditions {
		switch read := &c.Variables[condition.Var]; {
		case read.AxiomLayer > head.AxiomLayer:
			return fmt.Errorf("the rule for %s reads %s from a higher layer", head.Name, read.Name)
		case read.AxiomLayer == head.AxiomLayer && c.isDefault(condition):
			return fmt.Errorf("the rule for %s reads the default value of %s in its own layer", head.Name, read.Name)
		}
	}
	return nil
}
