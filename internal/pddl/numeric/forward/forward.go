// Package forward searches the states of a numeric task, with the numbers in them. It needs no
// range, and cuts none off. So it may never end, but when it does, its answer is a proof.
package forward

import (
	"cmp"
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/pddl/exact"
	"github.com/strata-planner/strata/internal/pddl/meter"
	"github.com/strata-planner/strata/internal/pddl/numeric"
)

const (
	// finestScale is the number of units to a cost of 1 where no common denominator is smaller.
	finestScale = 1 << 20
	// firstWeight is that of the relaxed plan in the first search for a cheaper plan. Each gain lowers it.
	firstWeight = 5
	// headStart is that of the first variant, in steps.
	headStart = 1 << 20
	// eliminationSteps caps the shortening of a plan.
	eliminationSteps = 1 << 23
)

// Options say what is asked. The zero value asks for any plan.
type Options struct {
	// Optimal asks for the least cost or, with CountActions, for the fewest actions.
	Optimal, CountActions bool
	// Anytime, with Optimal, also looks for better plans that it cannot prove optimal.
	Anytime bool
	// Old is a plan to start from, by the names of its operators.
	Old []string
}

type searcher interface {
	// step returns nil unless it has found a plan.
	step() (plan []int32, ended bool)
	bytes() int64
}

type runner struct {
	searcher
	space *numeric.Space
	spent int64
}

// A Search lets several take turns by their effort.
type Search struct {
	// Plan is nil until there is one, and Value is then its cost or length.
	Plan  []string
	Value exact.Number
	// Lower is what every plan measures at least.
	Lower exact.Number
	// Done says that the question is answered: without a plan, there is none.
	Done bool

	task    *numeric.Task
	options Options
	meter   *meter.Meter
	graph   *graph
	runners []*runner
	astar   *bestFirst
	weight  int64
	// prices holds what each operator measures at least, times scale.
	prices []int64
	scale  exact.Number
}

// New prepares a search, which ends with the context.
func New(ctx context.Context, task *numeric.Task, options Options) (*Search, error) {
	s := &Search{task: task, options: options, Done: task.Skeleton.FalseGoal != "", weight: firstWeight}
	err := meter.Run(ctx, nil, func(m *meter.Meter) {
		if s.meter = m; s.Done {
			return
		}
		s.graph = newGraph(task, m)
		ones := slices.Repeat([]int64{1}, len(task.Operators))
		for i, v := range variants {
			g := newGreedy(newHeuristic(s.graph, task.NewSpace(m), ones, m), v)
			if s.add(g, g.space); i > 0 {
				s.runners[len(s.runners)-1].spent = headStart
			} else if len(options.Old) > 0 {
				g.follow(s.operators(options.Old))
			}
		}
		if s.prices, s.scale = ones, exact.Int(1); options.Optimal {
			s.setPrices()
			s.astar = s.newBestFirst(0)
			s.add(s.astar, s.astar.space)
		}
	})
	return s, err
}

func (s *Search) add(added searcher, space *numeric.Space) {
	r := &runner{searcher: added, space: space}
	if len(s.runners) > 0 {
		r.spent = s.next().spent
	}
	s.runners = append(s.runners, r)
}

func (s *Search) next() *runner {
	return slices.MinFunc(s.runners, func(a, b *runner) int { return cmp.Compare(a.spent, b.spent) })
}

func (s *Search) operators(names []string) (plan []int32) {
	byName := map[string]int32{}
	for i := range slices.Backward(s.task.Operators) {
		s.meter.Steps(16)
		byName[s.task.Name(&s.task.Operators[i])] = int32(i)
	}
	for _, name := range names {
		if o, known := byName[name]; known {
			plan = append(plan, o)
		}
	}
	return plan
}

func (s *Search) setPrices() {
	if s.options.CountActions {
		return
	}
	costs := make([]exact.Number, len(s.task.Operators))
	for i := range costs {
		var err error
		if costs[i], err = s.task.LeastCost(&s.task.Operators[i]); err != nil {
			meter.Abort(err)
		}
		if s.scale = exact.Scale(s.scale, costs[i]); !s.scale.Valid() || exact.Int(finestScale).Less(s.scale) {
			s.scale = exact.Int(finestScale)
		}
	}
	s.prices = make([]int64, len(costs))
	for i, cost := range costs {
		s.prices[i] = min(cost.Mul(s.scale).Floor(), dearest)
	}
}

// beats reports whether a plan that measures so much would be the best.
func (s *Search) beats(value exact.Number) bool { return s.Plan == nil || value.Less(s.Value) }

// Steps returns the work so far.
func (s *Search) Steps() int64 { return s.meter.Spent() }

// Bytes returns about how much memory the states and open lists take.
func (s *Search) Bytes() (total int64) {
	for _, r := range s.runners {
		total += r.bytes()
	}
	return total
}

// Run works for about so many steps of a few nanoseconds, or until it is done or has a better
// plan. After an error, which is the context's or [numeric.ErrTooLong], it must not be called again.
func (s *Search) Run(steps int64) (improved bool, err error) {
	err = meter.Catch(func() {
		for until := s.meter.Spent() + steps; !s.Done && !improved && s.meter.Spent() < until; {
			r, before := s.next(), s.meter.Spent()
			plan, ended := r.step()
			r.spent += s.meter.Spent() - before
			if ended {
				s.retire(r, plan != nil)
			}
			if plan != nil {
				improved = s.offer(plan)
			}
			s.raise()
		}
	})
	return improved, err
}

// retire takes a search that has found its plan, or has seen all states that could lead to one.
func (s *Search) retire(r *runner, found bool) {
	s.runners = slices.DeleteFunc(s.runners, func(other *runner) bool { return other == r })
	switch _, isGreedy := r.searcher.(*greedy); {
	case found:
	case r.space.CutOff && (isGreedy || r.searcher == s.astar):
		meter.Abort(numeric.ErrTooLong)
	case !r.space.CutOff:
		s.Done, s.Lower = true, s.Value
	}
}

func (s *Search) raise() {
	if s.Done || s.astar == nil || s.astar.open.Len() == 0 || s.astar.CutOff {
		return
	}
	if bound := s.astar.bound(); !s.beats(bound) {
		s.Done, s.Lower = true, s.Value
	} else if s.Lower.Less(bound) {
		s.Lower = bound
	}
}

func (s *Search) offer(plan []int32) (improved bool) {
	space := s.task.NewSpace(s.meter)
	space.Store()
	if len(s.options.Old) == 0 || s.options.Optimal {
		plan = s.shorten(space, plan)
	}
	value, _ := s.measure(space, plan)
	if !value.Valid() {
		meter.Abort(numeric.ErrTooLong)
	}
	if improved = s.beats(value); improved {
		s.Plan, s.Value = make([]string, len(plan)), value
		for i, o := range plan {
			s.Plan[i] = s.task.Name(&s.task.Operators[o])
		}
	}
	if s.Done = s.Done || !s.options.Optimal; !s.Done {
		s.runners = slices.DeleteFunc(s.runners, func(r *runner) bool { return r.searcher != s.astar })
		if s.options.Anytime {
			b := s.newBestFirst(s.weight)
			s.add(b, b.space)
			s.weight = max(1, s.weight-1)
		}
	}
	return improved
}

// measure executes what applies of a plan, and returns that part with its cost or length.
func (s *Search) measure(space *numeric.Space, plan []int32) (value exact.Number, applied []int32) {
	space.Load(0)
	for _, index := range plan {
		o, cost := &s.task.Operators[index], exact.Int(1)
		if !s.options.CountActions {
			cost = o.CostIn(space)
		}
		if space.Apply(o) {
			value, applied = value.Add(cost), append(applied, index)
		}
	}
	return value, applied
}

// shorten is action elimination (Nakhost and Müller, 2010): drop an action and all that then
// fail, if the rest is a plan that costs no more.
func (s *Search) shorten(space *numeric.Space, plan []int32) []int32 {
	best, _ := s.measure(space, plan)
	for i, until := 0, s.meter.Spent()+eliminationSteps; i < len(plan) && best.Valid() && s.meter.Spent() < until; {
		value, rest := s.measure(space, slices.Concat(plan[:i], plan[i+1:]))
		if numeric.AllHold(space, s.task.Goal) && value.Valid() && !best.Less(value) {
			plan, best = rest, value
		} else {
			i++
		}
	}
	return plan
}
