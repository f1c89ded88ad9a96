package statespace

// This file writes a set of states as the body of a certificate, in the form
// that docs/certificate-format.md specifies.

import (
	"bufio"
	"encoding/binary"
	"io"
)

// evidence is a set of states, each with what any plan from it costs at least.
type evidence struct {
	*estimator
	states *registry
	need   func(id) int64
	shares func(id, []share) []share
}

// WriteEvidence proves that every plan costs at least [Bounder.Lower], which
// must be positive, or after the outcome Unsolvable that there is none. It needs
// [Options.Proving].
func (b *Bounder) WriteEvidence(w io.Writer) error {
	e := evidence{&b.estimator, b.states, func(s id) int64 { return max(b.Lower()-b.nodes[s].reached, 0) }, b.sharesOf}
	if b.outcome == Unsolvable {
		e.need = func(id) int64 { return 1 }
		e.shares = func(s id, shares []share) []share {
			if shares = b.sharesOf(s, shares); total(shares) == infinite {
				return shares
			}
			return shares[:0]
		}
	}
	return e.write(w)
}

// Weights returns each atom's weight, if a counting argument made the outcome
// Unsolvable, and else nil.
func (c *Closure) Weights() []uint32 {
	if c.weights == nil {
		return nil
	}
	atoms := 0
	for _, bits := range c.bits {
		atoms += len(bits)
	}
	weights := make([]uint32, atoms)
	for b, atom := range c.atoms() {
		weights[atom] = c.weights[b]
	}
	return weights
}

// WriteEvidence proves that there is no plan, after the outcome Unsolvable and
// unless there are [Closure.Weights].
func (c *Closure) WriteEvidence(w io.Writer) error {
	shares := func(s id, shares []share) []share {
		if c.verdicts[s] == alive {
			return shares
		}
		return append(shares, share{c.verdicts[s], infinite})
	}
	return evidence{&c.estimator, c.states, func(id) int64 { return 1 }, shares}.write(w)
}

func (e evidence) write(to io.Writer) error {
	w := bufio.NewWriterSize(to, 16<<10)
	var err error
	put := func(numbers ...int64) {
		text := w.AvailableBuffer()
		for _, n := range numbers {
			text = binary.AppendUvarint(text, uint64(n))
		}
		_, err = w.Write(text) // after one error, every write fails
	}
	put(int64(e.states.len()-1), e.need(0))
	for s := id(1); int(s) < e.states.len() && err == nil; s++ {
		origin := e.states.origins[s]
		put(int64(s-origin.parent), int64(e.space.operators[origin.operator].source), e.need(s))
	}
	atoms := e.atoms()
	// Zones are numbered from 1 as they come up, and spelled out the first time.
	numbers, used := make([]int32, len(e.pool.zones)), int32(0)
	var shares []share
	var zone []int64
	for s := id(0); int(s) < e.states.len() && err == nil; s++ {
		shares = e.shares(s, shares[:0])
		for _, share := range shares {
			if numbers[share.landmark] != 0 {
				put(int64(numbers[share.landmark]))
			} else {
				used++
				numbers[share.landmark], zone = used, appendZone(zone[:0], e.pool.zones[share.landmark], atoms)
				put(int64(used), int64(len(zone)))
				put(zone...)
			}
			put(min(share.weight, max(e.need(s), 1)))
		}
		put(0)
	}
	return w.Flush()
}

// atoms returns each bit's number in a certificate.
func (s *space) atoms() (atoms []int64) {
	var atom int64
	for _, bits := range s.bits {
		for _, b := range bits {
			if b != noBit {
				atoms = append(atoms, atom)
			}
			atom++
		}
	}
	return atoms
}

// appendZone turns gaps between bits into gaps between atoms.
func appendZone(gaps []int64, zone string, atoms []int64) []int64 {
	var b uint64
	var last int64
	for text := []byte(zone); len(text) > 0; {
		gap, size := binary.Uvarint(text)
		text, b = text[size:], b+gap
		gaps, last = append(gaps, atoms[b]-last), atoms[b]
	}
	return gaps
}
