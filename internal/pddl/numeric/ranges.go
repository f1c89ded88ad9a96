package numeric

// The values that each fluent may take: a fixpoint that ignores the atoms, within the bounds.
// Where that does not end, the states themselves may be few enough to list.

import (
	"slices"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/meter"
)

const (
	// MaxValues is the largest range that a fluent of a finite task may have.
	MaxValues = 4096
	// A guard on more fluents than widestGuard is too costly to narrow a range with.
	widestGuard = 3
	// explorationSteps caps the listing of states at about a second, and glanceSteps a first try.
	explorationSteps, glanceSteps = 1 << 27, 1 << 20
)

// ranges holds the values of each fluent, the initial one first.
type ranges struct {
	values  [][]exact.Number
	indices []map[exact.Number]int32
	most    int
	long    bool // values need not be short
	// overflow is a fluent that has more values than most, or -1.
	overflow int32
}

func (t *Task) newRanges(most int) *ranges {
	r := &ranges{most: most, overflow: -1}
	for _, f := range t.Fluents {
		r.values, r.indices = append(r.values, []exact.Number{f.Initial}), append(r.indices, map[exact.Number]int32{f.Initial: 0})
	}
	return r
}

// add reports whether the value is new, and was taken.
func (r *ranges) add(f int32, value exact.Number) bool {
	if _, known := r.indices[f][value]; known {
		return false
	}
	if len(r.values[f]) == r.most || !value.Short() && !r.long {
		r.overflow = f
		return false
	}
	r.indices[f][value], r.values[f] = int32(len(r.values[f])), append(r.values[f], value)
	return true
}

// widest returns the fluent that is most to blame for the size.
func (r *ranges) widest() (f int32) {
	if r.overflow >= 0 {
		return r.overflow
	}
	for other := range r.values {
		if len(r.values[other]) > len(r.values[f]) {
			f = int32(other)
		}
	}
	return f
}

// A source is an assignment, with the guards that narrow what it reads.
type source struct {
	operator   *Operator
	assignment *Assignment
	guards     []*Comparison
}

// relaxedRanges returns all reachable values and perhaps more, unless it is not done. With cut, it
// goes on after an overflow.
func (t *Task) relaxedRanges(most, nodes int, cut bool, m *meter.Meter) (r *ranges, done bool) {
	r = t.newRanges(most)
	s := t.newSplitter(r.values, m)
	s.nodes = nodes
	type arrival struct{ fluent, index int32 }
	var queue []arrival
	fire := func(from *source) {
		f := from.assignment.Fluent
		s.within(from.operator, func() {
			s.eachResult(from.assignment, func(value exact.Number, outcome Outcome) {
				if _, known := r.indices[f][value]; outcome == Sets && !known && (value == exact.TooLong || t.bounds[f].has(value)) &&
					!slices.ContainsFunc(from.guards, func(c *Comparison) bool { return !s.mayHold(c) }) && r.add(f, value) {
					queue = append(queue, arrival{f, r.indices[f][value]})
				}
			})
		})
	}
	// The fluent at hand has only its new value, and the others those that came before it.
	s.values = make([][]exact.Number, len(t.Fluents))
	for f := range s.values {
		s.values[f] = r.values[f][:1]
	}
	sources, readers := s.sources()
	for _, from := range sources {
		fire(from)
	}
	for ; len(queue) > 0 && s.nodes >= 0 && (cut || r.overflow < 0); queue = queue[1:] {
		next := queue[0]
		s.values[next.fluent], s.chosen[next.fluent] = r.values[next.fluent][:next.index+1], next.index
		for _, from := range readers[next.fluent] {
			fire(from)
		}
		s.chosen[next.fluent] = open
	}
	return r, s.nodes >= 0 && r.overflow < 0
}

// sources also lists, for each fluent, those that a new value of it may give more results.
func (s *splitter) sources() (all []*source, readers [][]*source) {
	t := s.Task
	readers = make([][]*source, len(t.Fluents))
	for i := range t.Operators {
		o := &t.Operators[i]
		for j := range o.Assignments {
			from := &source{operator: o, assignment: &o.Assignments[j]}
			if s.meter.Steps(16); from.assignment.Fluent == Unread {
				continue
			}
			inputs := s.inputs(from.assignment)
			watched := slices.Clone(inputs)
			for _, l := range o.Precondition {
				c := t.ComparisonOf(l.Atom())
				if c != nil && len(c.Fluents) <= widestGuard && slices.ContainsFunc(c.Fluents, func(f int32) bool { return slices.Contains(inputs, f) }) {
					from.guards, watched = append(from.guards, c), c.Difference.AppendFluents(watched)
				}
			}
			for _, f := range watched {
				readers[f] = append(readers[f], from)
			}
			all = append(all, from)
		}
	}
	return all, readers
}

// exploredRanges returns exactly the reachable values, unless it is not done.
func (t *Task) exploredRanges(steps int64, m *meter.Meter) (r *ranges, done bool) {
	r = t.newRanges(MaxValues)
	r.long = true
	s, until := t.NewSpace(m), m.Spent()+steps
	s.Store()
	for id := int32(0); int(id) < s.Len(); id++ {
		s.EachSuccessor(id, func(operator int32, _ exact.Number) bool {
			if _, isNew := s.Store(); isNew {
				for _, a := range t.Operators[operator].Assignments {
					if a.Fluent != Unread {
						r.add(a.Fluent, s.Value(a.Fluent))
					}
				}
			}
			return true
		})
		if r.overflow >= 0 || s.CutOff || m.Spent() > until {
			return r, false
		}
	}
	return r, true
}
