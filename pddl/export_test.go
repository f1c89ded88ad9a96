package pddl

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// An Oracle answers for a random task whose state and goal change, by exploring it afresh.
type Oracle struct {
	task   *randomTask
	worlds []*world // from the present state, or nil if they are many
	*generator
}

// NewOracle has no worlds if the task has too many states.
func NewOracle(seed uint64) *Oracle {
	task, _ := newRandomTask(seed)
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 2)), positive: basics, negative: basics}
	if task.strata != nil {
		g.positive = append([]string{"d", "e", "f"}, basics...)
		g.negative = g.positive
	}
	o := &Oracle{task: task, generator: g}
	o.explore()
	return o
}

func (o *Oracle) explore() {
	o.worlds = o.task.worlds(150)
	for _, w := range o.worlds {
		w.goal = w.atoms.holds(o.task.goal, nil)
	}
}

func (o *Oracle) Knows() bool { return o.worlds != nil }

func (o *Oracle) String() string { return o.task.String() }

func (o *Oracle) Atoms() []string { return slices.Sorted(maps.Keys(o.worlds[0].basic)) }

// Moves returns the actions that apply, and those that do not.
func (o *Oracle) Moves() (applicable, blocked []string) {
	return slices.Sorted(maps.Keys(o.worlds[0].moves)), o.worlds[0].blocked
}

func (o *Oracle) Execute(action string) {
	o.task.init = slices.Collect(maps.Keys(o.worlds[0].moves[strings.Trim(action, "()")].to.basic))
	o.explore()
}

// Disturb changes the state, static atoms too, and says how.
func (o *Oracle) Disturb() (truths, falsehoods []string) {
	atoms := o.Atoms()
	if len(atoms) > 0 && o.IntN(3) > 0 {
		falsehoods = append(falsehoods, pick(o.generator, atoms))
	}
	if atom := o.atom(pick(o.generator, append([]string{"s", "link"}, fluents...)), nil).String(); o.IntN(3) > 0 && !slices.Contains(falsehoods, atom) {
		truths = append(truths, atom)
	}
	o.task.init = append(slices.DeleteFunc(atoms, func(atom string) bool { return slices.Contains(falsehoods, atom) }), truths...)
	o.explore()
	return truths, falsehoods
}

// ChangeGoal returns the new one.
func (o *Oracle) ChangeGoal() string {
	o.depth = o.IntN(4)
	o.chooseGoal(o.task, o.worlds)
	return o.task.goal.String()
}

// Cost returns that of a plan, or -1 for what is none.
func (o *Oracle) Cost(plan []string) (cost int64) {
	w := o.worlds[0]
	for _, action := range plan {
		m, applies := w.moves[strings.Trim(action, "()")]
		if w, cost = m.to, cost+m.cost; !applies {
			return -1
		}
	}
	if !w.goal {
		return -1
	}
	return cost
}

// Optimum returns the least cost of a plan without the forbidden actions, and without one
// action of each earlier plan, or -1.
func (o *Oracle) Optimum(forbidden []string, earlier [][]string) int64 {
	best := int64(-1)
	if len(earlier) > 0 {
		for _, action := range earlier[0] {
			if cost := o.Optimum(append(slices.Clip(forbidden), action), earlier[1:]); cost >= 0 && (best < 0 || cost < best) {
				best = cost
			}
		}
		return best
	}
	copies := map[*world]*world{}
	var worlds []*world
	for _, w := range o.worlds {
		copies[w] = &world{goal: w.goal, moves: map[string]move{}}
		worlds = append(worlds, copies[w])
	}
	for _, w := range o.worlds {
		for name, m := range w.moves {
			if !slices.Contains(forbidden, "("+name+")") {
				copies[w].moves[name] = move{copies[m.to], m.cost}
			}
		}
	}
	return optimum(worlds, func(m move) int64 { return m.cost })
}

// RandomTasks is the value of the flag.
func RandomTasks() uint64 { return *randomTasks }
