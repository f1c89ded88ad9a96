package explicit

// This file writes a set of states as the body of a certificate, in the form
// that docs/certificate-format.md specifies.

import (
	"bufio"
	"context"
	"encoding/binary"
	"io"
	"slices"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/engine"
	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/states"
	"github.com/strata-planner/strata/sat"
)

// A closedSet is the first so many states of a space.
type closedSet struct {
	*space
	count int
	// need is what any plan from a state costs at least. It is 0 if the tables show as much.
	need         func(states.ID) int64
	appendShares func([]relaxed.Share, states.ID) []relaxed.Share
	bound        int64
	// deadEndsOnly writes every finite entry of a table as 0.
	deadEndsOnly bool
}

// A numberWriter writes varints. After one error, every write fails.
type numberWriter struct {
	*bufio.Writer
	err error
}

func newNumberWriter(to io.Writer) *numberWriter {
	return &numberWriter{Writer: bufio.NewWriterSize(to, 64<<10)}
}

func (w *numberWriter) put(numbers ...int64) {
	text := w.AvailableBuffer()
	for _, n := range numbers {
		text = binary.AppendUvarint(text, uint64(n))
	}
	_, w.err = w.Write(text)
}

// putAscending sorts the numbers, and writes how many they are and their gaps.
func (w *numberWriter) putAscending(numbers []int64) {
	slices.Sort(numbers)
	for i := len(numbers) - 1; i > 0; i-- {
		numbers[i] -= numbers[i-1]
	}
	w.put(int64(len(numbers)))
	w.put(numbers...)
}

// evidence is of version 1 if that can hold it.
func (c closedSet) evidence(header cert.Header) *engine.Evidence {
	header.Facts.Omitted = c.omitted
	second := func() bool {
		return c.hasTables() || header.Weights != nil || !c.hasZones() || c.omitted != nil || len(c.ignored) > 0
	}
	return &engine.Evidence{Header: header, Version2: second, Body: func(_ context.Context, to io.Writer) error {
		w := newNumberWriter(to)
		if second() {
			if header.Claim.Kind == cert.GoalUnreachable && header.Weights == nil {
				w.put(0) // no terms
			}
			c.writeTables(w)
		}
		c.writeStates(w)
		return w.Flush()
	}}
}

func (c closedSet) writeTables(w *numberWriter) {
	ignored := make([]int64, len(c.ignored))
	for i, v := range c.ignored {
		ignored[i] = int64(v)
	}
	if w.putAscending(ignored); c.tables == nil {
		w.put(0, 0, 0)
		return
	}
	for n := range c.tables.Numbers(c.atom, c.deadEndsOnly) {
		if w.put(n); w.err != nil {
			return
		}
	}
}

// listed returns the states that need anything, and those by which they are described.
func (c closedSet) listed() (ids []states.ID, places []int32) {
	places = make([]int32, c.count)
	places[0] = 1
	for id := states.ID(c.count - 1); id > 0; id-- {
		if places[id] > 0 || c.need(id) > 0 {
			places[id], places[c.registry.Origin(id).Parent] = 1, 1
		}
	}
	for id, mark := range places {
		if mark > 0 {
			places[id], ids = int32(len(ids)), append(ids, states.ID(id))
		}
	}
	return ids, places
}

func (c closedSet) writeStates(w *numberWriter) {
	ids, places := c.listed()
	w.put(int64(len(ids)-1), c.bound)
	for i := 1; i < len(ids) && w.err == nil; i++ {
		origin := c.registry.Origin(ids[i])
		w.put(int64(i)-int64(places[origin.Parent]), int64(c.operator(origin.Action)), c.need(ids[i]))
	}
	// Zones are numbered from 1 as they come up, and spelled out the first time.
	numbers := map[int32]int64{}
	var shares []relaxed.Share
	for i := 0; i < len(ids) && w.err == nil; i++ {
		need := c.need(ids[i])
		if shares = shares[:0]; need > 0 {
			shares = c.appendShares(shares, ids[i])
		}
		for _, share := range shares {
			if number, known := numbers[share.Landmark]; known {
				w.put(number)
			} else {
				numbers[share.Landmark] = int64(len(numbers) + 1)
				w.put(int64(len(numbers)))
				w.putAscending(c.atomsOf(c.lmCut.Zone(share.Landmark)))
			}
			w.put(min(share.Weight, need))
		}
		w.put(0)
	}
}

func (c closedSet) atomsOf(zone []sat.Lit) []int64 {
	atoms := make([]int64, len(zone))
	for i, value := range zone {
		atoms[i] = c.atom(value)
	}
	return atoms
}
