package goals

import (
	"slices"

	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// maxOrderedGoals keeps the quadratic search for orderings to milliseconds.
const maxOrderedGoals = 512

// An agenda lists the goals so that each follows those it should wait for. A
// goal waits for another if reaching that one would undo it (Koehler and
// Hoffmann, 2000): the top of a tower waits for the bottom.
type agenda struct {
	task     *boolean.Task
	goals    []sat.Lit
	waitsFor [][]int // by goal: earlier goals
}

func newAgenda(task *boolean.Task) *agenda {
	a := &agenda{task: task}
	goals := conjuncts(task, task.Goal)
	index := make([]int, len(goals)) // by goal: its place plus 1, or -1 while its turn is being found
	var place func(g int)
	place = func(g int) {
		index[g] = -1
		var waitsFor []int
		for other := 0; other < len(goals) && len(goals) <= maxOrderedGoals; other++ {
			if other == g || !undoes(task, goals[other], goals[g]) || undoes(task, goals[g], goals[other]) {
				continue
			}
			if index[other] == 0 {
				place(other)
			}
			if index[other] > 0 {
				waitsFor = append(waitsFor, index[other]-1)
			}
		}
		a.goals, a.waitsFor = append(a.goals, goals[g]), append(a.waitsFor, waitsFor)
		index[g] = len(a.goals)
	}
	for g := range goals {
		if index[g] == 0 {
			place(g)
		}
	}
	return a
}

// conjuncts replaces true gates by their inputs.
func conjuncts(task *boolean.Task, lits []sat.Lit) (parts []sat.Lit) {
	seen := map[sat.Lit]bool{}
	for open := slices.Clone(lits); len(open) > 0; open = open[1:] {
		switch lit := open[0]; {
		case seen[lit]:
		case lit.Var() >= task.FirstGate && !lit.Negative():
			open = append(open, task.Inputs(lit.Var())...)
		default:
			parts = append(parts, lit)
		}
		seen[open[0]] = true
	}
	return parts
}

// undoes reports whether every achiever of a goal needs or makes the other false.
func undoes(task *boolean.Task, goal, other sat.Lit) bool {
	if goal.Var() >= task.FirstGate {
		return false
	}
	clashes := func(lit sat.Lit) bool { return task.Mutex(lit, other) }
	for _, v := range task.Achievers(goal) {
		action := task.ActionOf(v)
		if !slices.ContainsFunc(task.Conditions(action), clashes) && !slices.ContainsFunc(task.Effects(action), clashes) {
			return false
		}
		if slices.Contains(task.Effects(action), other) {
			return false
		}
	}
	return len(task.Achievers(goal)) > 0
}

// secure marks the goals that hold in a state together with all that they wait
// for, and counts the others.
func (a *agenda) secure(state boolean.State, secured []bool) (open int) {
	for g, goal := range a.goals {
		secured[g] = a.task.Holds(state, goal) && !slices.ContainsFunc(a.waitsFor[g], func(h int) bool { return !secured[h] })
		if !secured[g] {
			open++
		}
	}
	return open
}
