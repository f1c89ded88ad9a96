package cdcl

import (
	"context"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/encode/layered"
	"github.com/strata-planner/strata/sat"
)

// A Stencil is a [layered.Layer] indexed for propagation. It never changes, so any
// number of solvers can share it, concurrently too.
//
// Its tables are keyed by a literal's place within its time point. The literals
// in implied and excluded are offsets from the first literal of that time point.
type Stencil struct {
	stride sat.Lit // literals per time point

	units    []sat.Lit
	implied  lists.Lists[sat.Lit] // through binary clauses
	spans    lists.Lists[span]    // what a literal implies through chains
	excluded []sat.Lit
	duties   []duties

	long        lists.Lists[sat.Lit] // longer clauses, as the layer wrote them
	occurrences lists.Lists[occurrence]
	atTimeZero  []bool // by long clause
}

// A span is a part of Stencil.excluded.
type span struct{ from, to uint32 }

// An occurrence is a place in a long clause that holds a literal's negation.
type occurrence struct {
	clause   uint32
	position uint32
}

// watchPair holds the positions that one copy of a long clause watches.
type watchPair [2]uint32

// absent marks a long clause that time point 0 does not have.
var absent = watchPair{^uint32(0), ^uint32(0)}

// maxStencilLits keeps every place in the tables, and every reason, within 32 bits.
const maxStencilLits = 1 << 31

// NewStencil indexes a layer. The error is the context's, or [sat.ErrFull].
func NewStencil(ctx context.Context, layer *layered.Layer) (*Stencil, error) {
	return newStencil(ctx, layer, maxStencilLits)
}

func newStencil(ctx context.Context, layer *layered.Layer, maxLits int) (*Stencil, error) {
	st := &Stencil{stride: sat.Lit(2 * layer.Variables)}
	if err := st.indexClauses(ctx, layer, maxLits); err != nil {
		return nil, err
	}
	st.indexChains(layer)
	st.duties = make([]duties, st.stride)
	for place := range st.duties {
		if len(st.implied.At(place))+len(st.spans.At(place)) > 0 {
			st.duties[place] = impliesInLayers
		}
	}
	return st, nil
}

// place splits a literal of the layer into its place within its time point and
// that time point's first literal.
func (st *Stencil) place(lit sat.Lit) (place int, base sat.Lit) {
	if lit >= st.stride {
		return int(lit - st.stride), st.stride
	}
	return int(lit), 0
}

func (st *Stencil) indexClauses(ctx context.Context, layer *layered.Layer, maxLits int) (err error) {
	const litsPerLook = 1 << 16 // at the context
	firstPass := true
	st.implied, err = lists.TryGroup(int(st.stride), func(emit func(int, sat.Lit)) error {
		lits, nextLook := 0, 0
		for clause := range layer.Clauses {
			if lits += len(clause); lits > maxLits {
				return sat.ErrFull
			} else if lits > nextLook {
				if nextLook = lits + litsPerLook; ctx.Err() != nil {
					return ctx.Err()
				}
			}
			switch {
			case len(clause) == 2:
				place, base := st.place(clause[0].Not())
				emit(place, clause[1]-base)
				place, base = st.place(clause[1].Not())
				emit(place, clause[0]-base)
			case !firstPass:
			case len(clause) == 1:
				st.units = append(st.units, clause[0]-st.stride)
			default:
				st.long.Append(clause...)
				st.atTimeZero = append(st.atTimeZero, layer.Own(clause))
			}
		}
		firstPass = false
		return nil
	})
	if err != nil {
		return err
	}
	st.occurrences = lists.Group(int(st.stride), func(emit func(int, occurrence)) {
		for clause := range st.long.Len() {
			for position, lit := range st.long.At(clause) {
				place, base := st.place(lit.Not())
				found := occurrence{uint32(clause), uint32(position)}
				if base == 0 {
					found.clause |= inNextLayer
				}
				emit(place, found)
			}
		}
	})
	return nil
}

// inNextLayer marks an occurrence in the copy one time point after the literal's.
const inNextLayer = 1 << 31

// indexChains lists each chain's blocked and blocking links once. A link then
// excludes a suffix of the first list and a prefix of the second, with no
// helper variable.
func (st *Stencil) indexChains(layer *layered.Layer) {
	st.spans = lists.Group(int(st.stride), func(emit func(int, span)) {
		st.excluded = st.excluded[:0]
		for chain := range layer.Chains {
			later := st.exclude(chain, func(link layered.Link) bool { return link.Blocked })
			earlier := st.exclude(chain, func(link layered.Link) bool { return link.Blocks })
			earlier.to = earlier.from
			for _, link := range chain {
				place := int(link.Lit - st.stride)
				if link.Blocked {
					later.from++
					if earlier.from < earlier.to {
						emit(place, earlier)
					}
				}
				if link.Blocks {
					earlier.to++
					if later.from < later.to {
						emit(place, later)
					}
				}
			}
		}
	})
}

func (st *Stencil) exclude(chain []layered.Link, chosen func(layered.Link) bool) span {
	from := len(st.excluded)
	for _, link := range chain {
		if chosen(link) {
			st.excluded = append(st.excluded, link.Lit.Not()-st.stride)
		}
	}
	return span{uint32(from), uint32(len(st.excluded))}
}
