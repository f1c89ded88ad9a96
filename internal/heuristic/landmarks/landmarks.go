// Package landmarks finds what every plan must make true at some point, by backchaining
// from the goal (Richter, Helmert and Westphal, 2008), and in which order that is
// reasonable (Hoffmann, Porteous and Sebastia, 2004). The landmark count is the number
// that a path has yet to achieve.
package landmarks

import (
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/heuristic/relaxed"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sat"
)

// widestDisjunction is the most literals in a landmark. Wider ones say little.
const widestDisjunction = 4

// A Landmark is some literals of which every plan makes one true, or starts with it.
type Landmark struct {
	Lits []sat.Lit
	Goal bool
	// Enables lists the landmarks that need this one just before they first hold: the
	// greedy-necessary orders.
	Enables []int32
	// WaitsFor lists the landmarks whose achievement would undo this one: the reasonable
	// orders.
	WaitsFor []int32

	firstAchievers []int32
}

// A Graph holds the landmarks of a start state and a goal. It never changes.
type Graph struct {
	task *boolean.Task
	// Landmarks starts with the goals, each after those that it waits for.
	Landmarks []Landmark
	Goals     int
	// Ticks is the work of finding them.
	Ticks int64

	numbers   []int32 // by literal: its landmark plus 1, if it is one on its own
	disjuncts []int32 // by literal: the same for a disjunction
}

type builder struct {
	*Graph
	*labelling
	predicates map[string]int32
	kinds      []int32 // by literal: its predicate plus 1, once that is known
}

// New finds the landmarks of a task, whose relaxation is given.
func New(task *boolean.Task, graph *relaxed.Graph) *Graph {
	literals := task.FirstAction.Pos()
	b := builder{
		Graph:     &Graph{task: task, numbers: make([]int32, literals), disjuncts: make([]int32, literals)},
		labelling: newLabelling(task, graph), kinds: make([]int32, literals), predicates: map[string]int32{},
	}
	for _, goal := range task.Conjuncts(task.Goal) {
		b.Landmarks[b.add(goal)].Goal = true
	}
	b.Goals = len(b.Landmarks)
	for i := 0; i < len(b.Landmarks); i++ {
		b.backchain(int32(i))
	}
	b.order()
	b.Ticks = graph.Size() + int64(b.effort/2)
	return b.Graph
}

func (b *builder) add(lit sat.Lit) int32 {
	if b.numbers[lit] == 0 {
		b.Landmarks = append(b.Landmarks, Landmark{Lits: []sat.Lit{lit}})
		b.numbers[lit] = int32(len(b.Landmarks))
	}
	return b.numbers[lit] - 1
}

// backchain adds what all first achievers of a landmark need.
func (b *builder) backchain(child int32) {
	lits := b.Landmarks[child].Lits
	if b.holds(child, b.Graph.task.Initial) {
		return
	}
	if len(lits) == 1 {
		for _, earlier := range b.labels[lits[0]] {
			b.add(earlier)
		}
	}
	rules := b.firstAchievers(lits)
	if b.Landmarks[child].firstAchievers = rules; len(rules) == 0 {
		return
	}
	enable := func(parent int32) {
		if enables := &b.Landmarks[parent].Enables; !slices.Contains(*enables, child) {
			*enables = append(*enables, child)
		}
	}
	var kinds []int32
	for _, lit := range b.RuleConditions(rules[0]) {
		lacks := func(rule int32) bool { b.effort++; return !slices.Contains(b.RuleConditions(rule), lit) }
		if !slices.ContainsFunc(rules, lacks) {
			enable(b.add(lit))
		} else if !slices.Contains(kinds, b.kind(lit)) {
			kinds = append(kinds, b.kind(lit))
		}
	}
	for _, kind := range kinds {
		if parent, ok := b.addDisjunction(rules, kind); ok {
			enable(parent)
		}
	}
}

// addDisjunction succeeds if each rule has a condition of some kind, and they are few,
// false at the start and in no other landmark.
func (b *builder) addDisjunction(rules []int32, kind int32) (landmark int32, ok bool) {
	var lits []sat.Lit
	for _, rule := range rules {
		found := false
		for _, lit := range b.RuleConditions(rule) {
			if b.effort++; b.numbers[lit] == 0 && b.kind(lit) == kind {
				if found = true; !slices.Contains(lits, lit) {
					lits = append(lits, lit)
				}
			}
		}
		if !found || len(lits) > widestDisjunction {
			return 0, false
		}
	}
	slices.Sort(lits)
	if known := b.disjuncts[lits[0]] - 1; known >= 0 {
		return known, slices.Equal(b.Landmarks[known].Lits, lits)
	}
	if slices.ContainsFunc(lits, func(lit sat.Lit) bool { return b.disjuncts[lit] != 0 || len(b.labels[lit]) == 0 }) {
		return 0, false
	}
	b.Landmarks = append(b.Landmarks, Landmark{Lits: lits})
	for _, lit := range lits {
		b.disjuncts[lit] = int32(len(b.Landmarks))
	}
	return int32(len(b.Landmarks) - 1), true
}

// kind numbers the predicates, as far as the names of values show them. Any grouping
// gives true landmarks, and this one gives meaningful ones.
func (b *builder) kind(lit sat.Lit) int32 {
	task := b.Graph.task
	if b.kinds[lit] == 0 {
		name := ""
		if lit.Var() < task.FirstGate && lit > boolean.False && task.Fact(lit).Value >= 0 {
			fact := task.Fact(lit)
			variable := &task.Source.Variables[fact.Var]
			var isAtom bool
			if name, _, isAtom = strings.Cut(variable.Values[fact.Value], "("); !isAtom {
				name = variable.Name
			}
		}
		if b.predicates[name] == 0 {
			b.predicates[name] = int32(len(b.predicates) + 1)
		}
		b.kinds[lit] = b.predicates[name]
	}
	return b.kinds[lit]
}

func (g *Graph) holds(landmark int32, state boolean.State) bool {
	for _, lit := range g.Landmarks[landmark].Lits {
		if g.task.Holds(state, lit) {
			return true
		}
	}
	return false
}
