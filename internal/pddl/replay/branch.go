package replay

// Where a domain defines two actions of one name, a step may mean either, so a
// plan may lead to several states. Otherwise there is just one branch.

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

const maxBranches = 1000

// ErrTooManyStates says that a plan, valid or not, cannot be followed further.
var ErrTooManyStates = fmt.Errorf("can lead to more than the limit of %d states; give each action a name of its own", maxBranches)

// A branch is a state that the steps so far can lead to, with its least cost.
type branch struct {
	flipped []*atom // where it differs from the store, by ascending id
	cost    int64
}

// flip moves the store to a branch, or back.
func (m *Machine) flip(atoms []*atom) {
	for _, a := range atoms {
		a.holds = !a.holds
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
func (m *Machine) Cost() int64 { return m.branches[0].cost }

// Goal returns the plan's cost if the goal holds, and else a [FalseCondition].
func (m *Machine) Goal() (cost int64, err error) {
	for _, b := range m.branches {
		m.flip(b.flipped)
		why := m.require(&m.task.Goal, newFrame(m.task.GoalVariables, nil))
		m.flip(b.flipped)
		if why == nil {
			return b.cost, nil
		}
		err = cmp.Or(err, why)
	}
	return 0, err
}

// Apply takes a step such as "move a b". If it cannot, the state stays, and the
// error continues a sentence about the step.
func (m *Machine) Apply(step string) error {
	actions, args, err := m.named(step)
	if err != nil {
		return err
	}
	var next []branch
	for _, b := range m.branches {
		m.flip(b.flipped)
		for _, action := range actions {
			flipped, cost, why := m.outcome(action, args)
			if why == nil && b.cost > math.MaxInt64-cost {
				why = errors.New("takes the plan's cost past 64 bits")
			}
			if err = cmp.Or(err, why); why == nil {
				next = addBranch(next, branch{difference(b.flipped, flipped), b.cost + cost})
			}
		}
		if m.flip(b.flipped); len(next) > maxBranches {
			return ErrTooManyStates
		}
	}
	if len(next) == 0 {
		return err
	}
	slices.SortStableFunc(next, func(a, b branch) int { return cmp.Compare(a.cost, b.cost) })
	base := next[0].flipped
	m.flip(base)
	for i := range next {
		next[i].flipped = difference(next[i].flipped, base)
	}
	m.branches = next
	return nil
}

func addBranch(branches []branch, added branch) []branch {
	for i, b := range branches {
		if slices.Equal(b.flipped, added.flipped) {
			branches[i].cost = min(b.cost, added.cost)
			return branches
		}
	}
	return append(branches, added)
}
