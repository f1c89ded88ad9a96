// Package relaxed holds the heuristics of the delete relaxation, in which nothing
// that was true ever becomes false: h^add and h^max (Bonet and Geffner, 2001), h^FF
// (Hoffmann and Nebel, 2001) and LM-cut (Helmert and Domshlak, 2009).
package relaxed

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// A Graph is the relaxed task. A rule reaches its results once all its conditions
// are reached. It never changes.
//
// The rules follow the source's operators, even effects that compiling found idle,
// since the checker of a certificate counts those. Each operator has a rule for its
// unconditional effects and one for each other effect. A gate has a rule to make it
// true, and one for each input to make it false.
type Graph struct {
	task *boolean.Task
	// Operators holds indices into the source's. An owner is an index into this
	// list, or for the rules of gates its length.
	Operators []int

	conditions, results lists.Lists[sat.Lit]
	owners              []int32
	firstRules          []int32            // by owner, and then the number of rules
	waiting             lists.Lists[int32] // by literal: the rules with that condition
	free                []int32            // the rules without conditions

	slots     []boolean.Slot // those that a state is read from
	inScope   []bool         // by slot; nil for all
	negations []sat.Lit      // of the values, among more than two, that a gate reads
}

// NewGraph relaxes a whole task. The owner of an action is its place among them.
func NewGraph(task *boolean.Task) *Graph {
	g := &Graph{task: task, Operators: task.Kept}
	for slot := range task.Initial {
		g.slots = append(g.slots, boolean.Slot(slot))
	}
	for atom := sat.Var(1); atom < task.FirstGate; atom++ {
		if task.ReadByGate(atom) && len(task.Domains.At(int(task.Slot(atom.Pos())))) > 2 {
			g.negations = append(g.negations, atom.Neg())
		}
	}
	g.addOperators(nil)
	for gate := task.FirstGate; gate < task.FirstAction; gate++ {
		g.addRule(len(g.Operators), task.Inputs(gate), gate.Pos())
		for _, input := range task.Inputs(gate) {
			g.addRule(len(g.Operators), []sat.Lit{input.Not()}, gate.Neg())
		}
	}
	return g.indexed()
}

// NewSubgraph relaxes some actions, which own rules in their order, on some slots
// of atoms. The other atoms keep their values of the given state, and every
// condition on a gate is taken to hold.
func NewSubgraph(task *boolean.Task, actions []sat.Var, slots []boolean.Slot, others boolean.State) *Graph {
	g := &Graph{task: task, Operators: task.Operators(actions), slots: slots, inScope: make([]bool, len(others))}
	for _, slot := range slots {
		g.inScope[slot] = true
	}
	g.addOperators(others)
	return g.indexed()
}

func (g *Graph) covers(lit sat.Lit) bool { return g.inScope == nil || g.inScope[g.task.Slot(lit)] }

func (g *Graph) addOperators(others boolean.State) {
	losable := lists.Group(g.task.Domains.Len(), func(emit func(int, sat.Lit)) {
		for _, negation := range g.negations {
			emit(int(g.task.Slot(negation)), negation.Not())
		}
	})
	appendResults := func(results []sat.Lit, effect *sas.Effect) []sat.Lit {
		value := g.task.Lit(sas.Fact{Var: effect.Var, Value: effect.New})
		if value != boolean.True && g.covers(value) && (g.inScope != nil || g.task.Read(value)) {
			results = append(results, value)
		}
		for _, lost := range losable.At(int(g.task.Slot(value))) {
			if lost != value && (effect.Old == sas.Any || lost == g.task.Lit(sas.Fact{Var: effect.Var, Value: effect.Old})) {
				results = append(results, lost.Not())
			}
		}
		return results
	}
	var facts []sas.Fact
	var precondition, conditions, results []sat.Lit
	for owner, index := range g.Operators {
		operator := &g.task.Source.Operators[index]
		facts = operator.AppendPrecondition(facts[:0])
		precondition, _ = g.appendConditions(precondition[:0], facts, others)
		results = results[:0]
		for i := range operator.Effects {
			if len(g.task.EffectConditions(operator, i)) == 0 {
				results = appendResults(results, &operator.Effects[i])
			}
		}
		g.firstRules = append(g.firstRules, int32(len(g.owners)))
		g.addRule(owner, precondition, results...)
		for i := range operator.Effects {
			if facts := g.task.EffectConditions(operator, i); len(facts) > 0 {
				var possible bool
				conditions, possible = g.appendConditions(append(conditions[:0], precondition...), facts, others)
				if results = appendResults(results[:0], &operator.Effects[i]); possible && len(results) > 0 {
					g.addRule(owner, conditions, results...)
				}
			}
		}
	}
	g.firstRules = append(g.firstRules, int32(len(g.owners)))
}

// appendConditions reports whether the facts that the graph does not cover hold.
func (g *Graph) appendConditions(lits []sat.Lit, facts []sas.Fact, others boolean.State) (_ []sat.Lit, possible bool) {
	possible = true
	for _, fact := range facts {
		if lit := g.task.Lit(fact); !g.covers(lit) {
			possible = possible && (lit.Var() >= g.task.FirstGate || g.task.Holds(others, lit))
		} else if lit != boolean.True && !slices.Contains(lits, lit) {
			lits = append(lits, lit)
		}
	}
	return lits, possible
}

func (g *Graph) addRule(owner int, conditions []sat.Lit, results ...sat.Lit) {
	if len(conditions) == 0 {
		g.free = append(g.free, int32(len(g.owners)))
	}
	g.owners = append(g.owners, int32(owner))
	g.conditions.Append(conditions...)
	g.results.Append(results...)
}

func (g *Graph) indexed() *Graph {
	g.waiting = g.invert(&g.conditions)
	return g
}

// invert lists, for each literal, the rules whose lists hold it.
func (g *Graph) invert(byRule *lists.Lists[sat.Lit]) lists.Lists[int32] {
	return lists.Group(int(g.task.FirstAction.Pos()), func(emit func(int, int32)) {
		for rule := range g.owners {
			for _, lit := range byRule.At(rule) {
				emit(int(lit), int32(rule))
			}
		}
	})
}

// Rules returns the number of rules.
func (g *Graph) Rules() int { return len(g.owners) }

// RuleConditions returns what a rule needs.
func (g *Graph) RuleConditions(rule int32) []sat.Lit { return g.conditions.At(int(rule)) }

// Results returns what a rule reaches.
func (g *Graph) Results(rule int32) []sat.Lit { return g.results.At(int(rule)) }

// Waiting returns the rules that need a literal.
func (g *Graph) Waiting(lit sat.Lit) []int32 { return g.waiting.At(int(lit)) }

// Achievers builds the lists of the rules that reach each literal.
func (g *Graph) Achievers() lists.Lists[int32] { return g.invert(&g.results) }

// Size counts conditions, results and literals. Building a graph and exploring it
// take time in proportion.
func (g *Graph) Size() int64 {
	return int64(g.conditions.Total() + g.results.Total() + g.waiting.Len())
}

// AppendTrue appends the literals of a state that a rule may wait for.
func (g *Graph) AppendTrue(lits []sat.Lit, state boolean.State) []sat.Lit {
	for _, slot := range g.slots {
		lits = append(lits, state[slot])
	}
	for _, negation := range g.negations {
		if g.task.Holds(state, negation) {
			lits = append(lits, negation)
		}
	}
	return lits
}
