package lifted

// Novelty (Lipovetzky and Geffner, AAAI 2017) is the size of the smallest set of atoms
// that a state is the first of its class to have. Here only sets with an atom that the
// last action added count, and atoms share bits, so it is approximate.

import "github.com/strata-planner/strata/internal/pddl/datalog"

const (
	summaryWords = 16
	notNovel     = 3
)

// A summary is a set of atoms, folded into a fixed number of bits.
type summary [summaryWords]uint64

func (s *summary) flip(a atom) { s[a/64%summaryWords] ^= 1 << (a % 64) }

type novelty struct {
	seen     datalog.Relation // of a class's two numbers and an atom
	together []*summary       // for each row, the atoms seen with that one
	parent   summary
}

// enter prepares for the successors of the loaded state.
func (v *novelty) enter(s *space) {
	v.seen.Arity, v.parent = 3, summary{}
	s.eachTrue(v.parent.flip)
}

// of returns the novelty of a successor in the class (x, y), and remembers it.
func (v *novelty) of(s *space, x, y int32, flips []atom) int32 {
	state, least := v.parent, int32(notNovel)
	for _, a := range flips {
		state.flip(a)
	}
	for _, a := range flips {
		if s.atoms[a].holds {
			continue
		}
		s.meter.Steps(2)
		row, isNew := v.seen.Intern([]int32{x, y, a})
		if isNew {
			v.together, least = append(v.together, new(state)), 1
			continue
		}
		fresh, together := uint64(0), v.together[row]
		for i, word := range state {
			fresh |= word &^ together[i]
			together[i] |= word
		}
		if fresh != 0 {
			least = min(least, 2)
		}
	}
	return least
}
