package why

// More edits never bring less within reach. So this file tests them in groups (Dorfman, 1943).

import (
	"context"
	"slices"
)

const largestGroup = 512

// A Sieve passes the edits that bring the goal within reach, each alone.
type Sieve struct {
	doctor *Doctor
	goals  []int
	rest   []Edit
	groups [][]Edit // the last is next
	size   int
}

// NewSieve keeps the order of the edits. With some goals given, it asks only for those.
func (d *Doctor) NewSieve(edits []Edit, goals ...int) *Sieve {
	return &Sieve{doctor: d, goals: goals, rest: edits, size: 1}
}

// Done reports whether no edit is left.
func (s *Sieve) Done() bool { return len(s.rest)+len(s.groups) == 0 }

// Next tests one group, and may have an edit then.
func (s *Sieve) Next(ctx context.Context) (_ Edit, passed bool) {
	if len(s.groups) == 0 {
		size := min(s.size, len(s.rest))
		if i := slices.IndexFunc(s.rest[:size], Edit.goesAlone); i >= 0 {
			size = max(i, 1)
		}
		s.groups, s.rest, s.size = append(s.groups, s.rest[:size]), s.rest[size:], min(2*s.size, largestGroup)
	}
	group := s.groups[len(s.groups)-1]
	s.groups = s.groups[:len(s.groups)-1]
	r := s.doctor.allowing(ctx, group...)
	if r != nil && !r.attains(s.goals...) {
		return Edit{}, false
	}
	alone := len(group) == 1
	if r != nil {
		group = slices.DeleteFunc(slices.Clone(group), r.ignores)
	}
	if alone && r != nil && len(group) == 1 {
		return group[0], true
	}
	for _, half := range [][]Edit{group[len(group)/2:], group[:len(group)/2]} {
		if len(half) > 0 && !alone {
			s.groups = append(s.groups, half)
		}
	}
	return Edit{}, false
}

// goesAlone keeps an action from losing several preconditions, which gives it too many instances.
func (e Edit) goesAlone() bool { return e.Kind == DropPrecondition || e.Kind == Retype && e.Score > 0 }

// Follows returns a test of whether an edit of the initial state is within reach after others.
func (d *Doctor) Follows(ctx context.Context, edits ...Edit) func(Edit) bool {
	r := d.allowing(ctx, edits...)
	return func(e Edit) bool { return r != nil && r.gives(e) }
}

// Affordable returns the edits of the initial state that anything reads, if the task with all of
// them is small enough to ground.
func (d *Doctor) Affordable(ctx context.Context, edits []Edit) (read []Edit, ok bool) {
	r := d.allowing(ctx, edits...)
	if r == nil {
		return nil, false
	}
	return slices.DeleteFunc(slices.Clone(edits), r.ignores), true
}
