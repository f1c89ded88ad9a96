package explain

// This file finds repairs of several changes, on a task with an operator for each change. A live
// solver assumes that none is made, and gives up the assumptions that fail, as in core-guided
// MaxSAT (Marques-Silva and Planes, 2007). That speaks of one horizon. So the planner then
// decides, for all lengths, whether one change fewer would do.

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/strata-planner/strata/incremental"
	"github.com/strata-planner/strata/internal/engine/whole"
	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/internal/pddl/why"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

const (
	// maxOpen is how many changes are open at once, the likeliest.
	maxOpen = 1 << 12
	// firstHorizon counts the step of the changes too.
	firstHorizon = 4
	// ticksPerStep has the horizons grow with the budget.
	ticksPerStep = firstBudget / 32
	// ticksPerOperator is about what one costs the solver in a layer.
	ticksPerOperator = 200
)

type several struct {
	changes []change
	// partial says that other changes might matter too.
	partial bool
	// open has an operator for each change; see [changeOf].
	open *sas.Task
	// found has the smallest repair so far, and then any that mends the roots.
	found, roots []finding
	// done says that no fewer of the changes give a plan, and proved that no others do.
	done, proved bool
}

// changeOf returns the index of the change that an operator makes, or -1.
func changeOf(name string) int {
	number, is := strings.CutPrefix(name, why.EditPrefix)
	if index, err := strconv.Atoi(number); is && err == nil {
		return index
	}
	return -1
}

// room returns how many changes a better repair may have.
func (s *several) room() int {
	if len(s.found) == 0 {
		return len(s.changes)
	}
	return len(s.found[0].changes) - 1
}

func (x *Explainer) combine(s *several) {
	for x.begin(); s.open == nil && !x.spent(); {
		size := min(len(s.changes), maxOpen)
		read, task, err := x.subject.open(x.ctx, s.changes[:size])
		if s.partial = s.partial || size < len(s.changes) || task == nil; task == nil {
			s.changes, x.err = s.changes[:size/growth], err
		} else {
			s.changes, s.open = read, x.planner.Usable(task)
		}
	}
	if s.open == nil || s.done {
		return
	}
	x.begin()
	x.byCores(s)
	for x.begin(); !s.done; {
		outcome := Outcome{Decided: true}
		if s.room() > 0 {
			outcome = x.solve(Task{Ground: s.limited()}, x.budget)
		}
		if !outcome.Decided {
			return
		} else if s.done, s.proved = !outcome.Solved, !outcome.Solved && !s.partial; outcome.Solved {
			x.take(s, outcome.Plan)
		}
	}
}

// take checks a plan of the open task.
func (x *Explainer) take(s *several, actions []string) {
	var indices []int
	plan := slices.DeleteFunc(actions, func(action string) bool {
		index := changeOf(planfile.Bare(action))
		if index >= 0 {
			indices = append(indices, index)
		}
		return index >= 0
	})
	var changes []change
	for _, index := range slices.Compact(slices.Sorted(slices.Values(indices))) {
		changes = append(changes, s.changes[index])
	}
	if len(changes) == 0 { // the task has a plan after all
		s.done = true
	} else if err := x.planner.Validate(x.ctx, x.subject.edited(changes), plan); err != nil && !x.spent() {
		x.err = errors.New("the repair that was found is wrong: " + err.Error())
	} else if err == nil {
		s.found = append([]finding{x.finding(changes, plan)}, s.roots...)
	}
}

// limited returns the open task with a counter of the changes that are left, which any other
// operator sets to 0.
func (s *several) limited() *sas.Task {
	task, left, step := *s.open, sas.Value(s.room()), sas.Value(1)
	if len(s.found) == 0 {
		left, step = 1, 0
	}
	counter := sas.Var(len(task.Variables))
	task.Variables = append(slices.Clip(task.Variables), sas.Variable{Name: "changes", AxiomLayer: sas.NotDerived})
	for value := range left + 1 {
		task.Variables[counter].Values = append(task.Variables[counter].Values, fmt.Sprint(value))
	}
	task.Init, task.Operators, task.Metric = append(slices.Clip(task.Init), left), nil, false
	for _, o := range s.open.Operators {
		add := func(from, to sas.Value) {
			counted := o
			counted.Effects = append(slices.Clip(o.Effects), sas.Effect{Var: counter, Old: from, New: to})
			task.Operators = append(task.Operators, counted)
		}
		if changeOf(o.Name) < 0 {
			add(sas.Any, 0)
		}
		for value := left; value > 0 && changeOf(o.Name) >= 0; value-- {
			add(value, value-step)
		}
	}
	return &task
}

// byCores has the changes in step 0, and all else later.
func (x *Explainer) byCores(s *several) {
	u, err := incremental.Unroll(x.ctx, s.open, incremental.UnrollingOptions{})
	if err != nil {
		x.err = err
		return
	}
	defer func() { _ = u.Close() }() // the built-in solver holds only memory
	var unchanged []sat.Lit
	for horizon := firstHorizon; s.room() > 0 && int64(horizon) <= x.budget/ticksPerStep; horizon *= 2 {
		from := u.Horizon()
		if x.ticks += int64((horizon - from) * len(s.open.Operators) * ticksPerOperator); x.spent() {
			return
		} else if x.err = u.Extend(x.ctx, horizon); x.err != nil {
			return
		}
		for i, o := range s.open.Operators {
			for step := from; step < horizon; step++ {
				if unused := u.Operator(i, step).Not(); (changeOf(o.Name) >= 0) != (step == 0) {
					u.Add(unused)
				} else if step == 0 {
					unchanged = append(unchanged, unused)
				}
			}
		}
		x.relax(s, u, unchanged)
	}
}

// relax allows one more of the changes in the cores so far, until there is a plan.
func (x *Explainer) relax(s *several, u *incremental.Unrolling, unchanged []sat.Lit) {
	var blamed []sat.Lit
	kept := slices.Clone(unchanged)
	for allowed := 0; allowed <= s.room() && !x.spent(); allowed++ {
		limit, conflicts := atMost(u, blamed, allowed), u.Conflicts()
		status, err := u.Solve(x.ctx, slices.Concat(u.Facts(s.open.Goal, u.Horizon()), kept, []sat.Lit{limit}), sat.Budget(x.budget/whole.TicksPerConflict))
		x.ticks, x.err = x.ticks+(u.Conflicts()-conflicts)*whole.TicksPerConflict+int64(len(blamed)*allowed*ticksPerOperator), err
		if status == sat.Satisfiable {
			x.take(s, planfile.Actions(s.open, slices.Concat(u.Steps(u.Horizon())...)))
		}
		if status != sat.Unsatisfiable {
			return
		}
		failed, before := slices.Sorted(slices.Values(u.Failed())), len(blamed)
		kept = slices.DeleteFunc(kept, func(lit sat.Lit) bool {
			_, is := slices.BinarySearch(failed, lit)
			if is {
				blamed = append(blamed, lit.Not())
			}
			return is
		})
		if len(blamed) == before && !slices.Contains(failed, limit) {
			return // no changes help within this horizon
		}
	}
}

// atMost returns a literal that allows only so many of some others, by a sequential counter (Sinz, 2005).
func atMost(u *incremental.Unrolling, lits []sat.Lit, most int) sat.Lit {
	var counts []sat.Lit // more than so many hold
	for _, lit := range lits {
		next := make([]sat.Lit, min(len(counts), most)+1)
		for i := range next {
			if next[i] = u.NewLit(); i == 0 {
				u.Add(lit.Not(), next[i])
			} else {
				u.Add(lit.Not(), counts[i-1].Not(), next[i])
			}
			if i < len(counts) {
				u.Add(counts[i].Not(), next[i])
			}
		}
		counts = next
	}
	if len(counts) <= most {
		return u.NewLit()
	}
	return counts[most].Not()
}
