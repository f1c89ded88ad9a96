package explain

// A subset of a set of goals with a plan has one too. This file looks for a minimal set without
// a plan, by deletion, and for a largest one with a plan, by hitting sets of those without.

import (
	"slices"
)

type goalSets struct {
	all []int
	// All lists of goals ascend.
	solvable         []solvedGoals
	unsolvable       [][]int
	conflict         []int
	most             solvedGoals
	minimal, maximal bool
}

type solvedGoals struct {
	goals []int
	plan  []string
}

func (x *Explainer) openGoalSets() {
	for goal := range x.subject.goals() {
		if x.all = append(x.all, goal); !x.subject.inReach(goal) {
			x.unsolvable = append(x.unsolvable, []int{goal})
		} else if x.planner.Validate(x.ctx, x.subject.only([]int{goal}), nil) == nil && x.ctx.Err() == nil {
			x.most.goals = append(x.most.goals, goal)
		}
	}
	x.solvable, x.unsolvable = []solvedGoals{x.most}, append(x.unsolvable, x.all)
	x.conflict = x.unsolvable[0]
}

func isIn(list []int) func(int) bool {
	return func(goal int) bool {
		_, found := slices.BinarySearch(list, goal)
		return found
	}
}

func without(list, others []int) []int { return slices.DeleteFunc(slices.Clone(list), isIn(others)) }

func within(small, large []int) bool {
	return !slices.ContainsFunc(small, func(goal int) bool { return !isIn(large)(goal) })
}

func (x *Explainer) ask(goals []int) Outcome {
	x.ticks += int64(len(x.solvable)+len(x.unsolvable)) * 16
	if slices.ContainsFunc(x.solvable, func(known solvedGoals) bool { return within(goals, known.goals) }) {
		return Outcome{Decided: true, Solved: true}
	} else if slices.ContainsFunc(x.unsolvable, func(known []int) bool { return within(known, goals) }) {
		return Outcome{Decided: true}
	}
	outcome := x.solve(x.subject.only(goals), x.budget)
	if outcome.Solved {
		if x.solvable = append(x.solvable, solvedGoals{goals: goals}); len(goals) > len(x.most.goals) {
			x.most = solvedGoals{goals, outcome.Plan}
		}
	} else if outcome.Decided {
		x.unsolvable = append(slices.DeleteFunc(x.unsolvable, func(known []int) bool { return within(goals, known) }), goals)
	}
	return outcome
}

func (x *Explainer) findConflict() {
	if x.begin(); !x.minimal {
		x.conflict, x.minimal = x.shrink(x.conflict)
	}
}

// shrink drops ever shorter runs of goals, for as long as the rest has no plan.
func (x *Explainer) shrink(goals []int) (conflict []int, minimal bool) {
	for size := len(goals); ; {
		size, minimal = (min(size, len(goals))+1)/2, true
		for end := len(goals); end > 0; end -= size {
			rest := slices.Concat(goals[:max(end-size, 0)], goals[end:])
			if outcome := x.ask(rest); !outcome.Decided {
				minimal = false
			} else if !outcome.Solved {
				goals = rest
			}
		}
		if size <= 1 {
			return goals, minimal
		}
	}
}

func (x *Explainer) findMostGoals() {
	if x.begin(); x.maximal {
		return
	}
	x.grow(slices.DeleteFunc(without(x.all, x.most.goals), func(goal int) bool { return !x.subject.inReach(goal) }))
	for !x.spent() {
		dropped, found := x.hit(nil, len(x.all)-len(x.most.goals)-1)
		if !found {
			x.maximal = !x.spent()
			return
		}
		goals := without(x.all, dropped)
		if outcome := x.ask(goals); !outcome.Decided {
			return
		} else if !outcome.Solved {
			if conflict, minimal := x.shrink(goals); minimal && (!x.minimal || len(conflict) < len(x.conflict)) {
				x.conflict, x.minimal = conflict, true
			}
		}
	}
}

// grow adds to the most goals so far: all of some, or else what it can of each half.
func (x *Explainer) grow(goals []int) {
	if len(goals) > 0 && !x.ask(slices.Sorted(slices.Values(slices.Concat(x.most.goals, goals)))).Solved && len(goals) > 1 {
		x.grow(goals[:len(goals)/2])
		x.grow(goals[len(goals)/2:])
	}
}

// hit adds at most so many goals to some, such that they hold one of each set without a plan.
func (x *Explainer) hit(chosen []int, most int) (_ []int, found bool) {
	var missed []int
	for _, goals := range x.unsolvable {
		if x.ticks += int64(len(goals)); (missed == nil || len(goals) < len(missed)) && !slices.ContainsFunc(goals, isIn(chosen)) {
			missed = goals
		}
	}
	if missed == nil {
		return chosen, most >= 0
	}
	for i := 0; i < len(missed) && most > 0 && !x.spent(); i++ {
		at, _ := slices.BinarySearch(chosen, missed[i])
		if more, found := x.hit(slices.Insert(slices.Clone(chosen), at, missed[i]), most-1); found {
			return more, true
		}
	}
	return nil, false
}
