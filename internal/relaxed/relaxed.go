// Package relaxed explores a task as if nothing were ever deleted. That gives
// each literal its additive distance from a state (Bonet and Geffner, 2001), and
// the goal a relaxed plan (Hoffmann and Nebel, 2001). The search uses them as
// guides only.
package relaxed

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/heap"
	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// Unreachable is the distance of a literal that no plan makes true.
const Unreachable = 1 << 30

// farthest caps sums, which can grow exponentially.
const farthest = 1 << 24

// A Graph joins literals to rules. A rule reaches its results once all its
// conditions are reached. The actions and triggers come first, in their order;
// then each gate has a rule to make it true, and one for each input to make it false.
type Graph struct {
	task                *boolean.Task
	conditions, results lists.Lists[sat.Lit]
	waiting             lists.Lists[int32] // by literal
	fresh               []progress
	free                []int32 // rules without conditions
}

// progress counts a rule's conditions down, and their distances up.
type progress struct{ missing, distance int32 }

// NewGraph indexes a task. The Graph can serve several explorers at once.
func NewGraph(task *boolean.Task) *Graph {
	g := &Graph{task: task}
	losses := lists.Group(int(task.End-task.FirstAction), func(emit func(int, sat.Lit)) {
		for atom := sat.Var(1); atom < task.FirstGate; atom++ {
			if task.ReadByGate(atom) && len(task.Domains.At(int(task.Slot(atom.Pos())))) > 2 {
				for _, v := range task.Achievers(atom.Neg()) {
					emit(int(v-task.FirstAction), atom.Neg())
				}
			}
		}
	})
	var conditions, results []sat.Lit
	for v := task.FirstAction; v < task.End; v++ {
		conditions = append(conditions[:0], task.Conditions(v)...)
		if action := task.ActionOf(v); action != v {
			conditions = append(conditions, task.Conditions(action)...)
		}
		results = append(append(results[:0], task.Effects(v)...), losses.At(int(v-task.FirstAction))...)
		g.addRule(1, conditions, results...)
	}
	for gate := task.FirstGate; gate < task.FirstAction; gate++ {
		g.addRule(0, task.Inputs(gate), gate.Pos())
		for _, input := range task.Inputs(gate) {
			g.addRule(0, append(conditions[:0], input.Not()), gate.Neg())
		}
	}
	g.waiting = lists.Group(int(task.FirstAction.Pos()), func(emit func(int, int32)) {
		for rule := range g.fresh {
			for _, lit := range g.conditions.At(rule) {
				emit(int(lit), int32(rule))
			}
		}
	})
	return g
}

func (g *Graph) addRule(cost int32, conditions []sat.Lit, results ...sat.Lit) {
	if len(conditions) == 0 {
		g.free = append(g.free, int32(len(g.fresh)))
	}
	g.fresh = append(g.fresh, progress{int32(len(conditions)), cost})
	g.conditions.Append(conditions...)
	g.results.Append(results...)
}

// Ticks estimates the work of one exploration, in the solver's unit.
func (g *Graph) Ticks() int64 {
	return int64(g.conditions.Total()+g.results.Total())/2 + 4*int64(g.waiting.Len())
}

// InitialDistances returns the distance of each literal from the initial state.
func (g *Graph) InitialDistances() []int32 {
	explorer := g.NewExplorer()
	explorer.Explore(g.task.Initial)
	return explorer.Distance
}

// An Explorer holds the result of the last exploration.
type Explorer struct {
	*Graph
	// Distance is by literal of an atom or a gate.
	Distance  []int32
	supporter []int32
	rules     []progress
	queue     heap.Heap[sat.Lit]

	open        []sat.Lit
	stamp       int32
	litStamps   []int32
	actionStamp []int32
}

// NewExplorer returns an Explorer that has explored nothing yet.
func (g *Graph) NewExplorer() *Explorer {
	lits := g.waiting.Len()
	return &Explorer{
		Graph: g, Distance: make([]int32, lits), supporter: make([]int32, lits), rules: slices.Clone(g.fresh),
		litStamps: make([]int32, lits), actionStamp: make([]int32, g.task.FirstTrigger-g.task.FirstAction),
	}
}

// Explore computes the distances from a state.
func (e *Explorer) Explore(state boolean.State) {
	copy(e.rules, e.fresh)
	for v := range e.task.FirstAction {
		holds := v.Neg()
		if e.task.Holds(state, v.Pos()) {
			holds = v.Pos()
		}
		e.Distance[holds], e.Distance[holds.Not()] = 0, Unreachable
	}
	for _, rule := range e.free {
		e.fire(rule)
	}
	for lit, distance := range e.Distance {
		if distance == 0 {
			e.reach(sat.Lit(lit), 0)
		}
	}
	for e.queue.Len() > 0 {
		if distance, lit := e.queue.Pop(); int32(distance) == e.Distance[lit] {
			e.reach(lit, int32(distance))
		}
	}
}

func (e *Explorer) reach(lit sat.Lit, distance int32) {
	rules := e.rules
	for _, rule := range e.waiting.At(int(lit)) {
		p := &rules[rule]
		p.distance = min(p.distance+distance, farthest)
		if p.missing--; p.missing == 0 {
			e.fire(rule)
		}
	}
}

func (e *Explorer) fire(rule int32) {
	distance := e.rules[rule].distance
	for _, lit := range e.results.At(int(rule)) {
		if distance < e.Distance[lit] {
			e.Distance[lit], e.supporter[lit] = distance, rule
			e.queue.Push(int64(distance), lit)
		}
	}
}

// Conditions returns what the cheapest way to a reachable literal rests on.
func (e *Explorer) Conditions(lit sat.Lit) []sat.Lit { return e.conditions.At(int(e.supporter[lit])) }

// PlanLength counts the actions of a relaxed plan, or returns Unreachable.
func (e *Explorer) PlanLength(goals []sat.Lit) (actions int) {
	e.stamp++
	e.open = append(e.open[:0], goals...)
	for i := 0; i < len(e.open); i++ {
		lit := e.open[i]
		if e.Distance[lit] == Unreachable {
			return Unreachable
		}
		if e.Distance[lit] == 0 || e.litStamps[lit] == e.stamp {
			continue
		}
		e.litStamps[lit] = e.stamp
		e.open = append(e.open, e.Conditions(lit)...)
		if v := e.task.FirstAction + sat.Var(e.supporter[lit]); v < e.task.End {
			if stamp := &e.actionStamp[e.task.ActionOf(v)-e.task.FirstAction]; *stamp != e.stamp {
				*stamp = e.stamp
				actions++
			}
		}
	}
	return actions
}
