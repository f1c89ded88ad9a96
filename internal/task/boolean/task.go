// Package boolean holds the compiled task: the finite-domain task (Helmert, 2009)
// over the propositional variables of one time point. Every encoding, heuristic
// and engine reads this one form.
//
// The variables are, in order: the constant true; atoms, which make up the
// state; gates, which compute the derived facts from it; and actions and
// triggers, which belong to the step that leads to the time point. A trigger is
// true when a conditional effect takes place.
package boolean

import (
	"context"
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/task/analysis"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// The constants.
const (
	True  sat.Lit = 0
	False sat.Lit = 1
)

// A Slot holds one literal of a [State]. The atoms of a finite-domain variable
// share a slot, and every gate has its own.
type Slot int32

// A Task is a pruned task in Boolean form. It never changes once compiled.
type Task struct {
	Source     *sas.Task
	Invariants *analysis.Invariants

	// The atoms start at variable 1, and each kind ends where the next starts.
	FirstGate, FirstAction, FirstTrigger, End sat.Var

	Goal    []sat.Lit
	Initial State

	// Kept lists the source's operators that were compiled: those of the actions,
	// in order, and then those that turned out never to change a state.
	Kept []int

	// Domains lists the values of each slot of atoms. Two values are the two
	// literals of one atom; more are positive literals of an atom each.
	Domains lists.Lists[sat.Lit]

	facts     lists.Lists[sat.Lit] // by variable and value of the source
	meanings  []sas.Fact           // by literal of an atom; the negation of one of many values has none
	slots     []Slot               // by atom or gate
	gates     lists.Lists[sat.Lit]
	operators []int     // by action
	triggers  []sat.Var // by action: its first trigger; and then End
	// These are by action, and then by trigger.
	conditions, effects        lists.Lists[sat.Lit]
	guards                     lists.Lists[sat.Lit] // by trigger
	achievers                  lists.Lists[sat.Var] // by literal of an atom
	readByGate, deletersListed []bool               // by atom
	read                       []bool               // by literal of an atom or a gate
}

// Compile analyses a well-formed task, and keeps what can matter to a plan.
func Compile(ctx context.Context, source *sas.Task) (*Task, error) {
	invariants, err := analysis.Analyze(ctx, source)
	if err != nil {
		return nil, err
	}
	return Restrict(ctx, source, invariants, invariants.Relevant())
}

// Restrict compiles the given operators, which are in ascending order.
func Restrict(ctx context.Context, source *sas.Task, invariants *analysis.Invariants, operators []int) (*Task, error) {
	t := &Task{Source: source, Invariants: invariants}
	t.addAtoms()
	if err := t.addGates(ctx, operators); err != nil {
		return nil, err
	}
	t.addActions(operators)
	t.indexAchievers()
	t.markRead()
	for _, fact := range source.Goal {
		if lit := t.Lit(fact); lit != True {
			t.Goal = append(t.Goal, lit)
		}
	}
	t.Derive(t.Initial)
	return t, ctx.Err()
}

// Part compiles some operators, which are in ascending order, from a reachable state. It
// shares only the numbers of operators with the task.
func (t *Task) Part(ctx context.Context, operators []int, start State) (*Task, error) {
	source := *t.Source
	source.Init = slices.Clone(source.Init)
	for _, value := range start[1:t.Domains.Len()] {
		source.Init[t.Fact(value).Var] = t.Fact(value).Value
	}
	return Restrict(ctx, &source, t.Invariants.Within(&source, operators), operators)
}

// Restart is [Task.From] for a source that differs only in its goal, and in a start that the
// invariants admit. It fails if that goal asks for something that was pruned.
func (t *Task) Restart(source *sas.Task) (_ *Task, ok bool) {
	other := t.From(slices.Clone(t.Initial), nil)
	other.Source = source
	for v, value := range source.Init {
		if lit := t.Lit(sas.Fact{Var: sas.Var(v), Value: value}); !source.Variables[v].Derived() && lit > False {
			other.Initial[t.Slot(lit)] = lit
		}
	}
	other.Derive(other.Initial)
	for _, fact := range source.Goal {
		lit := t.Lit(fact)
		if derived := source.Variables[fact.Var].Derived(); derived && !slices.Contains(t.Source.Goal, fact) || !derived && lit > False && !t.Read(lit) {
			return nil, false
		} else if lit != True {
			other.Goal = append(other.Goal, lit)
		}
	}
	return other, true
}

// From returns the same task with another start state and goal. Its pruning holds
// only if the start is reachable and each goal is [Task.Read].
func (t *Task) From(start State, goal []sat.Lit) *Task {
	other := *t
	other.Initial, other.Goal = start, goal
	return &other
}

func (t *Task) addAtoms() {
	t.slots, t.Initial = []Slot{0}, State{True}
	t.Domains.Append(True)
	var reachable []sas.Value
	var lits, domain []sat.Lit
	for v := range t.Source.Variables {
		variable := &t.Source.Variables[v]
		reachable, lits, domain = reachable[:0], lits[:0], domain[:0]
		for value := range sas.Value(len(variable.Values)) {
			lits = append(lits, False)
			if !variable.Derived() && t.Invariants.Reachable(sas.Fact{Var: sas.Var(v), Value: value}) {
				reachable = append(reachable, value)
			}
		}
		for i, value := range reachable {
			switch {
			case len(reachable) == 1:
				lits[value] = True
			case len(reachable) == 2 && i == 1:
				lits[value] = domain[0].Not()
			default:
				lits[value] = sat.Var(len(t.slots)).Pos()
				t.slots = append(t.slots, Slot(len(t.Initial)))
			}
			domain = append(domain, lits[value])
		}
		t.facts.Append(lits...)
		if len(domain) > 1 {
			t.Domains.Append(domain...)
			t.Initial = append(t.Initial, lits[t.Source.Init[v]])
		}
	}
	t.FirstGate = sat.Var(len(t.slots))
	t.meanings = slices.Repeat([]sas.Fact{{Value: sas.Any}}, int(t.FirstGate.Pos()))
	for v := range t.facts.Len() {
		for value, lit := range t.facts.At(v) {
			if lit > False {
				t.meanings[lit] = sas.Fact{Var: sas.Var(v), Value: sas.Value(value)}
			}
		}
	}
}

// Lit returns the literal of a fact of the source. A derived fact that neither
// the goal nor an action depends on has no meaningful literal.
func (t *Task) Lit(fact sas.Fact) sat.Lit { return t.facts.At(int(fact.Var))[fact.Value] }

// Fact is the inverse of [Task.Lit], for a value of a slot of atoms.
func (t *Task) Fact(value sat.Lit) sas.Fact { return t.meanings[value] }

// Slot returns the slot of an atom's or a gate's literal.
func (t *Task) Slot(lit sat.Lit) Slot { return t.slots[lit.Var()] }

// Inputs returns the literals whose conjunction a gate is. They come before it.
func (t *Task) Inputs(gate sat.Var) []sat.Lit { return t.gates.At(int(gate - t.FirstGate)) }

// Operator returns the index in the source of an action's operator.
func (t *Task) Operator(action sat.Var) int { return t.operators[action-t.FirstAction] }

// Operators returns those of some actions.
func (t *Task) Operators(actions []sat.Var) []int {
	operators := make([]int, len(actions))
	for i, action := range actions {
		operators[i] = t.Operator(action)
	}
	return operators
}

// Actions is the inverse of [Task.Operators]. It leaves out those that were pruned.
func (t *Task) Actions(operators []int) (actions []sat.Var) {
	for _, operator := range operators {
		if action, kept := t.Action(operator); kept {
			actions = append(actions, action)
		}
	}
	return actions
}

// ActionAt returns the action at a place among them all, from 0.
func (t *Task) ActionAt(place int32) sat.Var { return t.FirstAction + sat.Var(place) }

// ActionCount returns the number of actions.
func (t *Task) ActionCount() int { return len(t.operators) }

// Action is the inverse of [Task.Operator]. It is false for an operator that was
// pruned, which any plan can do without.
func (t *Task) Action(operator int) (sat.Var, bool) {
	index, kept := slices.BinarySearch(t.operators, operator)
	return t.FirstAction + sat.Var(index), kept
}

// Conditions returns what an action or a trigger needs in the state before it.
func (t *Task) Conditions(v sat.Var) []sat.Lit { return t.conditions.At(int(v - t.FirstAction)) }

// Effects returns the values that an action or a trigger always sets.
func (t *Task) Effects(v sat.Var) []sat.Lit { return t.effects.At(int(v - t.FirstAction)) }

// Triggers returns the range of an action's triggers.
func (t *Task) Triggers(action sat.Var) (from, to sat.Var) {
	return t.triggers[action-t.FirstAction], t.triggers[action-t.FirstAction+1]
}

// Guards returns what a trigger needs in its own step: first its action, then
// the negations of the triggers that would overwrite it, which come before it.
// A trigger is the conjunction of its guards and its conditions.
func (t *Task) Guards(trigger sat.Var) []sat.Lit { return t.guards.At(int(trigger - t.FirstTrigger)) }

// ValueIn returns the literal among lits that belongs to a slot.
func (t *Task) ValueIn(lits []sat.Lit, slot Slot) (sat.Lit, bool) {
	for _, lit := range lits {
		if t.Slot(lit) == slot {
			return lit, true
		}
	}
	return 0, false
}

// GoalImpossible reports whether the invariants rule the goal out.
func (t *Task) GoalImpossible() bool {
	for i, fact := range t.Source.Goal {
		if t.Lit(fact) == False {
			return true
		}
		for _, other := range t.Source.Goal[:i] {
			if t.Invariants.Mutex(fact, other) {
				return true
			}
		}
	}
	return false
}

// Mutex is true if two literals of atoms or gates are known never to hold together.
func (t *Task) Mutex(a, b sat.Lit) bool {
	if max(a, b).Var() >= t.FirstGate || t.meanings[a].Value == sas.Any || t.meanings[b].Value == sas.Any {
		return a == b.Not()
	}
	return t.Invariants.Mutex(t.meanings[a], t.meanings[b])
}
