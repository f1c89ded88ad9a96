package explicit

// This file writes a set of states as the body of a certificate, in the form
// that docs/certificate-format.md specifies.

import (
	"bufio"
	"encoding/binary"
	"io"
	"slices"

	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// writeClosedSet takes, for each state, what any plan from it costs at least, and its shares.
func (s *space) writeClosedSet(to io.Writer, need func(states.ID) int64, appendShares func([]relaxed.Share, states.ID) []relaxed.Share) error {
	w := bufio.NewWriterSize(to, 16<<10)
	var err error
	put := func(numbers ...int64) {
		text := w.AvailableBuffer()
		for _, n := range numbers {
			text = binary.AppendUvarint(text, uint64(n))
		}
		_, err = w.Write(text) // after one error, every write fails
	}
	count := states.ID(s.registry.Len())
	put(int64(count-1), need(0))
	for id := states.ID(1); id < count && err == nil; id++ {
		origin := s.registry.Origin(id)
		put(int64(id-origin.Parent), int64(s.Operator(origin.Action)), need(id))
	}
	// Zones are numbered from 1 as they come up, and spelled out the first time.
	numbers, atoms := map[int32]int64{}, s.atomsByLiteral()
	var shares []relaxed.Share
	for id := states.ID(0); id < count && err == nil; id++ {
		shares = appendShares(shares[:0], id)
		for _, share := range shares {
			if number, known := numbers[share.Landmark]; known {
				put(number)
			} else {
				numbers[share.Landmark] = int64(len(numbers) + 1)
				gaps := gapsOf(s.lmCut.Zone(share.Landmark), atoms)
				put(int64(len(numbers)), int64(len(gaps)))
				put(gaps...)
			}
			put(min(share.Weight, max(need(id), 1)))
		}
		put(0)
	}
	return w.Flush()
}

// atomsByLiteral lists the atoms that are read. Only false has more than one.
func (s *space) atomsByLiteral() [][]int64 {
	atoms, listed := make([][]int64, s.FirstAction.Pos()), make([]bool, s.Invariants.Atoms())
	s.VisitRead(func(fact sas.Fact) {
		if atom := s.Invariants.Atom(fact); !listed[atom] {
			listed[atom], atoms[s.Lit(fact)] = true, append(atoms[s.Lit(fact)], int64(atom))
		}
	})
	return atoms
}

// gapsOf returns the atoms of a zone in ascending order, each less the one before.
func gapsOf(zone []sat.Lit, atoms [][]int64) (gaps []int64) {
	for _, lit := range zone {
		gaps = append(gaps, atoms[lit]...)
	}
	slices.Sort(gaps)
	for i := len(gaps) - 1; i > 0; i-- {
		gaps[i] -= gaps[i-1]
	}
	return gaps
}
