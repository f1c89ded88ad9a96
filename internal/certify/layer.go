package certify

// This file restates the checker's step as a layer of the built-in solver, and finds the
// way back. The variables are numbered as in the compiled task, so that the decision
// heuristic can read them, and those that only the checker has follow.

import (
	"slices"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/internal/encode"
	"github.com/strata-planner/strata/internal/encode/layered"
	"github.com/strata-planner/strata/internal/task/boolean"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// A translation pairs the checker's formula with a layer. The checker's literals are
// written as by solverLit. Its step t belongs to the layer's time point t+1.
type translation struct {
	task    *boolean.Task
	formula *cert.Formula
	// The checker has width literals to a step, of which stateSize are atoms, and the layer stride.
	width, stateSize, stride sat.Lit
	places                   []sat.Lit // by literal of the checker's first step
	origins                  []sat.Lit // the inverse
	goals                    []sat.Lit // places
	chains

	// The rest serves proofs, and waits for the first.
	perStep  int64
	long     []int32              // the layer's long clauses, as indices into the step
	partners lists.Lists[partner] // by literal of the layer
}

// A partner is the other literal of a binary clause, or that of a unit.
type partner struct {
	lit    sat.Lit
	clause int32
}

func newTranslation(task *boolean.Task, formula *cert.Formula) *translation {
	t := &translation{task: task, formula: formula, stateSize: sat.Var(formula.Variables(0)).Pos(), stride: (task.End + 1).Pos()}
	t.width = sat.Var(formula.Variables(1)).Pos() - t.stateSize
	t.findLinks()
	t.places = make([]sat.Lit, t.width)
	var atom sat.Lit
	for v, variable := range task.Source.Variables {
		values := len(variable.Values)
		if values == 2 { // they are a literal and its negation
			values = 1
		}
		for value := range sas.Value(values) {
			if lit := task.Lit(sas.Fact{Var: sas.Var(v), Value: value}); !lit.Negative() {
				t.places[atom] = lit
			}
			atom += 2
		}
	}
	for action := task.FirstAction; action < task.FirstTrigger; action++ {
		if lit, kept := formula.Operator(task.Operator(action), 0); kept {
			t.places[solverLit(lit)] = action.Pos()
		}
	}
	for lit := sat.Lit(0); lit < t.width; lit += 2 {
		if t.places[lit] == boolean.True && t.linkOf[lit.Var()] == 0 {
			t.places[lit], t.stride = t.stride, t.stride+2
		}
		t.places[lit.Not()] = t.places[lit].Not()
	}
	t.origins = make([]sat.Lit, t.stride)
	for lit, place := range t.places {
		t.origins[place] = sat.Lit(lit)
	}
	for _, goal := range formula.Goal(0) {
		t.goals = append(t.goals, t.places[solverLit(goal)])
	}
	t.readChains()
	return t
}

func (t *translation) template() *encode.Template {
	var others []sat.Lit
	for _, lit := range t.formula.Initial() {
		if place := t.places[solverLit(lit)]; place.Var() > t.task.End {
			others = append(others, place)
		}
	}
	layer := layered.Layer{Variables: int(t.stride.Var()), Clauses: t.clauses, Chains: t.layerChains}
	return encode.Around(layer, t.task, encode.Forall, t.goals, others)
}

// clauses yields the layer. Only the checker's clauses share a variable with each other, and
// those of the goal switch with them.
func (t *translation) clauses(yield func([]sat.Lit) bool) {
	for _, clause := range t.step {
		if !yield(clause) {
			return
		}
	}
	own := [][]sat.Lit{{t.stride + boolean.True}}
	for trigger := t.task.FirstTrigger; trigger < t.task.End; trigger++ {
		own = append(own, []sat.Lit{t.stride + trigger.Neg()})
	}
	for _, goal := range t.goals {
		own = append(own, []sat.Lit{t.stride + t.task.End.Neg(), t.stride + goal})
	}
	slices.Values(own)(yield)
}

// step yields the checker's clauses with their indices, except tautologies and those with a link.
func (t *translation) step(yield func(int32, []sat.Lit) bool) {
	var clause []sat.Lit
	index := int32(-1)
next:
	for lits := range t.formula.Step(0) {
		if index, clause = index+1, clause[:0]; t.hasLink(lits) {
			continue
		}
		for _, lit := range lits {
			place := t.place(lit)
			if len(clause) > 0 && clause[len(clause)-1] == place.Not() {
				continue next
			}
			clause = append(clause, place)
		}
		if !yield(index, clause) {
			return
		}
	}
	t.perStep = int64(index) + 1
}

// place returns the layer's literal for one of the checker's first step.
func (t *translation) place(lit cert.Lit) sat.Lit {
	switch lit := solverLit(lit); {
	case lit < t.stateSize:
		return t.places[lit]
	case lit < t.width:
		return t.stride + t.places[lit]
	default:
		return t.stride + t.places[lit-t.width]
	}
}

// guidable reports whether the task's actions do just what the formula's operators do, and
// the formula's others nothing. The decision heuristic relies on that.
func (t *translation) guidable() bool {
	var precondition []sas.Fact
	for i := range t.task.Source.Operators {
		operator := &t.task.Source.Operators[i]
		_, kept := t.formula.Operator(i, 0)
		_, isAction := t.task.Action(i)
		if isAction && !kept {
			return false
		} else if !kept {
			continue
		}
		precondition = operator.AppendPrecondition(precondition[:0])
		for k, e := range operator.Effects {
			fact := sas.Fact{Var: e.Var, Value: e.New}
			twice := slices.ContainsFunc(operator.Effects[:k], func(other sas.Effect) bool { return other.Var == e.Var })
			idle := t.task.Lit(fact) == boolean.True || slices.Contains(precondition, fact)
			if len(e.Conditions) > 0 || twice || t.task.Lit(fact) == boolean.False || !isAction && !idle {
				return false
			}
		}
	}
	return true
}

func (t *translation) indexClauses() {
	if t.partners.Len() > 0 {
		return
	}
	t.indexMembers(int(2 * t.stride))
	t.partners = lists.Group(int(2*t.stride), func(emit func(int, partner)) {
		t.long = t.long[:0]
		for index, clause := range t.step {
			if len(clause) > 2 {
				t.long = append(t.long, index)
				continue
			}
			a, b := clause[0], clause[len(clause)-1]
			emit(int(a), partner{b, index})
			emit(int(b), partner{a, index})
		}
	})
}

// literal returns the checker's for one of the solver that is no switch.
func (t *translation) literal(time int, place sat.Lit) sat.Lit {
	origin := t.origins[place]
	if origin >= t.stateSize {
		time--
	}
	return origin + sat.Lit(time)*t.width
}

// clauseID returns the checker's id of a clause of the step that leads to a time point.
func (t *translation) clauseID(time int, index int32) int64 {
	return int64(t.stateSize.Var()) + int64(time-1)*t.perStep + int64(index) + 1
}

// shortClause returns the index of the step's clause of two literals, or of one that is given twice.
func (t *translation) shortClause(a, b sat.Lit) (index int32, found bool) {
	these, those := t.partners.At(int(a)), t.partners.At(int(b))
	if len(those) < len(these) {
		these, b = those, a
	}
	for _, p := range these {
		if p.lit == b {
			return p.clause, true
		}
	}
	return 0, false
}

// initialID returns the id of the unit for an atom at time 0.
func (t *translation) initialID(place sat.Lit) int64 { return int64(t.origins[place].Var()) + 1 }

// goalID returns that of the first goal, in a formula of so many steps.
func (t *translation) goalID(layers int) int64 { return t.clauseID(layers+1, 0) }
