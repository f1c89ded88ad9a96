package boolean

import (
	"slices"

	"github.com/strata-planner/strata/internal/container/lists"
	"github.com/strata-planner/strata/sas"
	"github.com/strata-planner/strata/sat"
)

// An effect is one of an operator's, without the conditions that always hold.
type effect struct {
	conditions []sat.Lit
	value      sat.Lit
}

// A trigger is an effect that waits for its variable, which follows all actions.
type trigger struct {
	effect
	action      sat.Var
	overwritten []int // by these other triggers
}

// actionBuilder holds scratch space for the operator at hand.
type actionBuilder struct {
	*Task
	facts        []sas.Fact
	precondition []sat.Lit
	possible     []effect
	certain      []sat.Lit
	waiting      []trigger
	// bySlot lists the operator's triggers so far, for the slots that have any.
	bySlot map[Slot][]int
}

func (t *Task) addActions(relevant []int) {
	b := actionBuilder{Task: t, bySlot: map[Slot][]int{}}
	conditions, effects := 0, 0
	for _, index := range relevant {
		effects += len(t.Source.Operators[index].Effects)
		conditions += len(t.Source.Operators[index].Prevail)
	}
	t.conditions = lists.WithCapacity[sat.Lit](len(relevant), conditions+effects)
	t.effects = lists.WithCapacity[sat.Lit](len(relevant), effects)
	t.triggers = make([]sat.Var, 1, len(relevant)+1)
	t.operators = make([]int, 0, len(relevant))
	var idle []int
	for _, index := range relevant {
		if b.add(&t.Source.Operators[index]) {
			t.operators = append(t.operators, index)
			t.triggers = append(t.triggers, sat.Var(len(b.waiting)))
		} else {
			idle = append(idle, index)
		}
	}
	t.Kept = append(t.operators, idle...)
	t.FirstTrigger = t.FirstAction + sat.Var(len(t.operators))
	t.End = t.FirstTrigger + sat.Var(len(b.waiting))
	for i := range t.triggers {
		t.triggers[i] += t.FirstTrigger
	}
	var guards []sat.Lit
	for _, w := range b.waiting {
		t.conditions.Append(w.conditions...)
		t.effects.Append(w.value)
		guards = append(guards[:0], w.action.Pos())
		for _, other := range w.overwritten {
			guards = append(guards, (t.FirstTrigger + sat.Var(other)).Neg())
		}
		t.guards.Append(guards...)
	}
}

// add reports whether the operator can ever change a state.
func (b *actionBuilder) add(operator *sas.Operator) bool {
	b.facts = operator.AppendPrecondition(b.facts[:0])
	var possible bool
	if b.precondition, possible = b.conjoin(b.precondition[:0], nil, b.facts); !possible {
		return false
	}
	b.possible = b.possible[:0]
	for i := range operator.Effects {
		e := &operator.Effects[i]
		value := b.Lit(sas.Fact{Var: e.Var, Value: e.New})
		if conditions, possible := b.conjoin(nil, b.precondition, e.Conditions); possible && value > False {
			b.possible = append(b.possible, effect{conditions, value})
		}
	}
	before := len(b.waiting)
	b.certain = b.certain[:0]
	if len(b.bySlot) > 0 {
		clear(b.bySlot)
	}
	// The last effect on a variable wins, so the later ones are settled first.
	for _, e := range slices.Backward(b.possible) {
		b.addEffect(e)
	}
	b.certain = slices.DeleteFunc(b.certain, func(value sat.Lit) bool {
		return slices.Contains(b.precondition, value)
	})
	if len(b.certain) == 0 && len(b.waiting) == before {
		return false
	}
	b.conditions.Append(b.precondition...)
	b.effects.Append(b.certain...)
	return true
}

func (b *actionBuilder) addEffect(e effect) {
	slot := b.Slot(e.value)
	if _, settled := b.ValueIn(b.certain, slot); settled {
		return
	}
	var overwritten []int
	for _, later := range b.bySlot[slot] {
		if other := &b.waiting[later]; other.value != e.value && b.compatible(e.conditions, other.conditions) {
			overwritten = append(overwritten, later)
		}
	}
	if len(e.conditions) == 0 && len(overwritten) == 0 {
		b.certain = append(b.certain, e.value)
		return
	}
	b.bySlot[slot] = append(b.bySlot[slot], len(b.waiting))
	b.waiting = append(b.waiting, trigger{e, b.FirstAction + sat.Var(len(b.operators)), overwritten})
}

// conjoin appends the literals of facts that are not known already. It reports
// whether they can hold together with the given ones.
func (b *actionBuilder) conjoin(lits, given []sat.Lit, facts []sas.Fact) ([]sat.Lit, bool) {
	for _, fact := range facts {
		lit := b.Lit(fact)
		known, ok := b.ValueIn(lits, b.Slot(lit))
		if !ok {
			known, ok = b.ValueIn(given, b.Slot(lit))
		}
		switch {
		case lit == False || ok && known != lit:
			return lits, false
		case lit != True && !ok:
			lits = append(lits, lit)
		}
	}
	return lits, true
}

func (t *Task) compatible(these, those []sat.Lit) bool {
	for _, lit := range these {
		if other, ok := t.ValueIn(those, t.Slot(lit)); ok && other != lit {
			return false
		}
	}
	return true
}

// ActionOf returns an action itself, or the action of a trigger.
func (t *Task) ActionOf(v sat.Var) sat.Var {
	if v < t.FirstTrigger {
		return v
	}
	return t.Guards(v)[0].Var()
}

// OldValue returns the value that a slot must have before an action or a trigger.
func (t *Task) OldValue(v sat.Var, slot Slot) (sat.Lit, bool) {
	old, ok := t.ValueIn(t.Conditions(v), slot)
	if !ok && v >= t.FirstTrigger {
		return t.ValueIn(t.Conditions(t.ActionOf(v)), slot)
	}
	return old, ok
}
