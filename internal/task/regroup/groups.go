package regroup

// This file chooses the groups. A member is the one value that is read of a binary
// variable, and no effect on it may depend on the state.

import (
	"slices"
	"strings"

	"github.com/strata-planner/strata/sas"
)

const alone = -1

// chooseGroups takes the hints in their order.
func (b *builder) chooseGroups() {
	b.groupOf, b.member = slices.Repeat([]int{alone}, len(b.Source.Init)), make([]sas.Value, len(b.Source.Init))
	sizes := make([]int, len(b.Source.Mutexes))
	for group, hint := range b.Source.Mutexes {
		var members []sas.Fact
		for _, fact := range hint {
			variable := &b.Source.Variables[fact.Var]
			if len(variable.Values) == 2 && !variable.Derived() && b.groupOf[fact.Var] == alone &&
				b.isRead(fact) && !b.isRead(sas.Fact{Var: fact.Var, Value: 1 - fact.Value}) &&
				!slices.ContainsFunc(members, func(other sas.Fact) bool { return other == fact || !b.Options.Mutex(fact, other) }) {
				members = append(members, fact)
			}
		}
		for i := 0; i < len(members) && len(members) > 1; i++ {
			b.groupOf[members[i].Var], b.member[members[i].Var], sizes[group] = group, members[i].Value, i+1
		}
	}
	for len(sizes) > 0 && b.evict(sizes) {
	}
}

// evict takes out the members that an operator changes under conditions, or deletes without
// knowing whether they hold, or adds beside another. It reports whether there were any.
func (b *builder) evict(sizes []int) (evicted bool) {
	for _, index := range b.out.Kept {
		o := &b.Source.Operators[index]
		precondition := b.precondition(o)
		for i, e := range o.Effects {
			group := b.groupOf[e.Var]
			if group == alone {
				continue
			}
			required := slices.ContainsFunc(precondition, func(fact sas.Fact) bool { return b.groupOf[fact.Var] == group })
			if len(b.EffectConditions(o, i)) > 0 || !required && !b.adds(o, group) || b.crowds(o, precondition, e) {
				b.groupOf[e.Var], evicted = alone, true
				sizes[group]--
			}
		}
	}
	for v, group := range b.groupOf {
		if group != alone && sizes[group] == 1 {
			b.groupOf[v] = alone
		}
	}
	return evicted
}

// crowds reports whether an effect may add a member beside another. A mutex may rest on an
// ignored variable, so then the operator itself must use a member up.
func (b *builder) crowds(o *sas.Operator, precondition []sas.Fact, e sas.Effect) bool {
	return len(b.Ignored) > 0 && e.New == b.member[e.Var] && !slices.ContainsFunc(precondition, func(fact sas.Fact) bool {
		return b.groupOf[fact.Var] == b.groupOf[e.Var] && slices.ContainsFunc(o.Effects, func(other sas.Effect) bool { return other.Var == fact.Var })
	})
}

func (b *builder) adds(o *sas.Operator, group int) bool {
	return slices.ContainsFunc(o.Effects, func(e sas.Effect) bool { return b.groupOf[e.Var] == group && e.New == b.member[e.Var] })
}

// WithHints returns the canonical grounding of a PDDL task, with the variables and mutex
// groups of another grounding as its mutex groups. They are matched by name.
func WithHints(canonical, other *sas.Task) *sas.Task {
	words := func(name string) string {
		return strings.Join(strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune("(), ", r) }), " ")
	}
	named := map[string]sas.Fact{}
	for v, variable := range canonical.Variables {
		named["Atom "+words(variable.Values[0])] = sas.Fact{Var: sas.Var(v)}
	}
	hinted := *canonical
	hint := func(names []string) {
		var group []sas.Fact
		for _, name := range names {
			if fact, found := named[words(name)]; found {
				group = append(group, fact)
			}
		}
		if len(group) > 1 {
			hinted.Mutexes = append(hinted.Mutexes, group)
		}
	}
	for _, variable := range other.Variables {
		hint(variable.Values)
	}
	for _, group := range other.Mutexes {
		names := make([]string, len(group))
		for i, fact := range group {
			names[i] = other.Variables[fact.Var].Values[fact.Value]
		}
		hint(names)
	}
	return &hinted
}
