package replay

// Where two actions have one name, or one has locals, a step has several readings, so a
// plan may lead to several states. Otherwise there is just one branch.

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
)

const maxBranches = 1000

// ErrTooManyStates says that a plan, valid or not, cannot be followed further.
var ErrTooManyStates = fmt.Errorf("can lead to more than the limit of %d states; give each action a name of its own", maxBranches)

// ErrTooCostly says the same of a plan whose cost no result can hold.
var ErrTooCostly = errors.New("takes the plan's cost past the limit of 63 bits; use smaller costs")

// A branch is a state that the steps so far can lead to, with its least cost.
type branch struct {
	flipped []*atom              // where it differs from the store, by ascending id
	values  map[*fluent]*big.Rat // likewise
	cost    *big.Rat
}

// flip moves the store to a branch, or back.
func (m *Machine) flip(b branch) {
	for _, a := range b.flipped {
		a.holds = !a.holds
		m.version++
	}
	for f, value := range b.values {
		f.value, b.values[f] = value, f.value
		m.version++
	}
}

// difference returns the atoms that are in just one of two sets.
func difference(a, b []*atom) (rest []*atom) {
	both := slices.Concat(a, b)
	slices.SortFunc(both, func(a, b *atom) int { return cmp.Compare(a.id, b.id) })
	rest = both[:0]
	for _, atom := range both {
		if last := len(rest) - 1; last >= 0 && rest[last] == atom {
			rest = rest[:last]
		} else {
			rest = append(rest, atom)
		}
	}
	return rest
}

// Cost returns the cost of the steps so far.
func (m *Machine) Cost() *big.Rat { return m.branches[0].cost }

// Goal returns the plan's cost if the goal holds, and else a [FalseCondition].
func (m *Machine) Goal() (cost *big.Rat, err error) {
	for _, b := range m.branches {
		m.flip(b)
		why := m.require(&m.task.Goal, newFrame(m.task.GoalVariables, nil))
		if m.flip(b); why == nil && m.refusal == nil {
			return b.cost, nil
		}
		err = cmp.Or(m.refusal, err, why)
	}
	return nil, err
}

// Apply takes a step such as "move a b". If it cannot, the state stays, and the error continues
// a sentence about the step, unless it is a [syntax.Refusal].
func (m *Machine) Apply(step string) error {
	actions, args, err := m.named(step)
	if err != nil {
		return err
	}
	var next []branch
	for _, b := range m.branches {
		var found []outcome
		m.flip(b)
		for _, action := range actions {
			err = cmp.Or(err, m.outcomes(action, args, func(o outcome) { found = append(found, o) }))
		}
		m.flip(b)
		for _, o := range found {
			cost := new(big.Rat).Add(b.cost, o.cost)
			if cost.IsInt() && !cost.Num().IsInt64() {
				m.refusal = ErrTooCostly
			} else if next = addBranch(next, branch{difference(b.flipped, o.flipped), overlay(b.values, o.values), cost}); len(next) > maxBranches {
				return ErrTooManyStates
			}
		}
	}
	if m.refusal != nil || len(next) == 0 {
		return cmp.Or(m.refusal, err, m.ctx.Err())
	}
	slices.SortStableFunc(next, func(a, b branch) int { return a.cost.Cmp(b.cost) })
	base := next[0]
	m.flip(base) // its values are now those from before
	for i := 1; i < len(next); i++ {
		next[i].flipped, next[i].values = difference(next[i].flipped, base.flipped), overlay(base.values, next[i].values)
	}
	next[0], m.branches = branch{cost: base.cost}, next
	return nil
}

// overlay returns the later values, or else the earlier, where they differ from the store.
func overlay(earlier, later map[*fluent]*big.Rat) map[*fluent]*big.Rat {
	if len(earlier)+len(later) == 0 {
		return nil
	}
	both := map[*fluent]*big.Rat{}
	maps.Copy(both, earlier)
	maps.Copy(both, later)
	maps.DeleteFunc(both, func(f *fluent, value *big.Rat) bool { return same(f.value, value) })
	return both
}

func addBranch(branches []branch, added branch) []branch {
	for i, b := range branches {
		if slices.Equal(b.flipped, added.flipped) && maps.EqualFunc(b.values, added.values, same) {
			if added.cost.Cmp(b.cost) < 0 {
				branches[i].cost = added.cost
			}
			return branches
		}
	}
	return append(branches, added)
}
