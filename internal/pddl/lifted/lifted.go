// Package lifted searches forward on a task without grounding its actions: it finds
// the applicable instances in each state by joins (Corrêa, Pommerening, Helmert and
// Francès, "Lifted successor generation using query optimization techniques",
// ICAPS 2020).
//
// The searches take shortcuts that may lose plans, so their failure proves nothing.
// They count actions and ignore costs.
package lifted

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

type status int

const (
	searching status = iota
	solved
	exhausted
)

type search struct {
	*tree
	step  func() status
	spent int64
}

// newSearches does without the heuristic if r is nil.
func newSearches(s *space, r *relaxation) []*search {
	w := newWidth(s, r)
	searches := []*search{{tree: w.tree, step: w.step}}
	if r != nil {
		whole, nearest := newGreedy(r, false), newGreedy(r, true)
		searches = append(searches, &search{tree: whole.tree, step: whole.step}, &search{tree: nearest.tree, step: nearest.step})
	}
	return searches
}

// Supports reports whether [Plan] can take the task.
func Supports(task *syntax.Task) bool {
	return len(task.Rules) == 0 && !task.SharesNames && !task.Numeric
}

// Plan lets three searches take turns by their effort, and returns the first plan as
// actions such as "(move a b)". Whenever they hold more than about that many bytes,
// the largest ends. Plan returns false when all have ended.
func Plan(task *syntax.Task, seed uint64, memory int64, m *meter.Meter) (plan []string, found bool) {
	s := newSpace(task, rand.New(rand.NewPCG(seed, 0)), m)
	r := newRelaxation(s)
	if r != nil && r.hopeless {
		return nil, false
	}
	searches := newSearches(s, r)
	end := func(ended *search) {
		searches = slices.DeleteFunc(searches, func(other *search) bool { return other == ended })
	}
	for len(searches) > 0 {
		next := slices.MinFunc(searches, func(a, b *search) int { return cmp.Compare(a.spent, b.spent) })
		before := m.Spent()
		m.Step()
		status := next.step()
		next.spent += m.Spent() - before
		bytes := s.bytes()
		for _, other := range searches {
			bytes += other.bytes()
		}
		switch {
		case status == solved:
			return s.format(s.shorten(next.plan())), true
		case status == exhausted:
			end(next)
		case bytes > memory:
			end(slices.MaxFunc(searches, func(a, b *search) int { return cmp.Compare(a.bytes(), b.bytes()) }))
		}
	}
	return nil, false
}
