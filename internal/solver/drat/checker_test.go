package drat_test

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/strata-planner/strata/internal/solver/drat"
	"github.com/strata-planner/strata/sat"
)

// A checker is a slow and strict reading of LRAT, and of what Elaborate
// promises beyond it. It also writes the proof as text.
type checker struct {
	live      map[int64][]sat.Lit
	lastID    int64
	variables sat.Var
	uncited   map[int64]bool
	ratSteps  int
	text      bytes.Buffer
}

// elaborate runs Elaborate and checks its result.
func elaborate(t testing.TB, clauses [][]sat.Lit, proof []byte) (*checker, error) {
	c := &checker{live: map[int64][]sat.Lit{}, uncited: map[int64]bool{}}
	for _, clause := range clauses {
		c.lastID++
		c.live[c.lastID] = clause
		for _, lit := range clause {
			c.variables = max(c.variables, lit.Var()+1)
		}
	}
	switch err := drat.Elaborate(t.Context(), slices.Values(clauses), bytes.NewReader(proof), c.step); {
	case err != nil:
		return c, err
	case c.lastID == int64(len(clauses)) || len(c.live[c.lastID]) > 0:
		return c, errors.New("the last step is not the empty clause")
	case len(c.uncited) > 1:
		return c, fmt.Errorf("%d lemmas were not trimmed", len(c.uncited)-1)
	}
	return c, nil
}

func writeList[T any](text *bytes.Buffer, list []T) {
	for _, item := range list {
		fmt.Fprint(text, " ", item)
	}
	text.WriteString(" 0")
}

func (c *checker) step(step drat.Step) error {
	fmt.Fprint(&c.text, step.ID)
	defer c.text.WriteString("\n")
	if step.ID == 0 {
		c.text.WriteString(" d")
		writeList(&c.text, step.Deleted)
		for _, id := range step.Deleted {
			if _, live := c.live[id]; !live {
				return fmt.Errorf("clause %d is deleted twice", id)
			}
			delete(c.live, id)
		}
		return nil
	}
	writeList(&c.text, step.Clause)
	writeList(&c.text, step.Hints)
	if c.lastID++; step.ID != c.lastID {
		return fmt.Errorf("id %d in place of %d", step.ID, c.lastID)
	}
	for _, lit := range step.Clause {
		if lit.Var() > c.variables {
			return fmt.Errorf("literal %v skips a variable", lit)
		}
		c.variables = max(c.variables, lit.Var()+1)
	}
	check := c.implied
	if len(step.Hints) == 0 || step.Hints[0] < 0 {
		check = c.resolventsImplied
	}
	if err := check(step.Clause, step.Hints); err != nil {
		return fmt.Errorf("step %v: %w", step, err)
	}
	c.live[step.ID], c.uncited[step.ID] = slices.Clone(step.Clause), true
	return nil
}

func (c *checker) implied(clause []sat.Lit, hints []int64) error {
	isFalse := map[sat.Lit]bool{}
	for _, lit := range clause {
		isFalse[lit] = true
	}
	for i, id := range hints {
		hint, live := c.live[id]
		delete(c.uncited, id)
		open := slices.Compact(slices.DeleteFunc(slices.Clone(hint), func(lit sat.Lit) bool { return isFalse[lit] }))
		switch {
		case live && len(open) == 0 && i == len(hints)-1:
			return nil
		case !live || len(open) != 1 || isFalse[open[0].Not()]:
			return fmt.Errorf("hint %d is not a unit", id)
		}
		isFalse[open[0].Not()] = true
	}
	return errors.New("the hints end without a conflict")
}

func (c *checker) resolventsImplied(clause []sat.Lit, hints []int64) error {
	if len(clause) == 0 {
		return errors.New("there is no pivot")
	}
	c.ratSteps++
	opposite := clause[0].Not()
	for _, id := range slices.Sorted(maps.Keys(c.live)) {
		if !slices.Contains(c.live[id], opposite) {
			continue
		}
		if len(hints) == 0 || hints[0] != -id {
			return fmt.Errorf("candidate %d is missing", id)
		}
		delete(c.uncited, id)
		end := 1
		for end < len(hints) && hints[end] > 0 {
			end++
		}
		rest := slices.DeleteFunc(slices.Clone(c.live[id]), func(lit sat.Lit) bool { return lit == opposite })
		tautology := slices.ContainsFunc(rest, func(lit sat.Lit) bool { return slices.Contains(clause, lit.Not()) })
		if !tautology || end > 1 {
			if err := c.implied(append(rest, clause...), hints[1:end]); err != nil {
				return err
			}
		}
		hints = hints[end:]
	}
	if len(hints) > 0 {
		return fmt.Errorf("hints %v are left over", hints)
	}
	return nil
}
