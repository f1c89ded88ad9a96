package syntax

// This file gives objects other types, to see what would follow.

import (
	"slices"
	"strings"
)

// TypeNames lists the declared types, which the other methods know by their indices.
func (t *Task) TypeNames() (names []string) {
	for _, declared := range t.declared {
		names = append(names, declared.name)
	}
	return names
}

// DeclaredTypes returns the type that each object was declared with, or the last of several.
func (t *Task) DeclaredTypes() []int {
	types := make([]int, len(t.Objects))
	for index, declared := range t.declared {
		for _, o := range declared.objects {
			types[o] = index
		}
	}
	return types
}

// Covers marks the declared types whose objects belong to a type.
func (t *Task) Covers(typ *Type) []bool {
	var named []int32
	names := strings.Fields(strings.TrimSuffix(strings.TrimPrefix(typ.Name, "(either "), ")"))
	for index, declared := range t.declared {
		if slices.Contains(names, declared.name) {
			named = append(named, int32(index))
		}
	}
	return (&parser{typeTable: typeTable{declared: t.declared}}).below(named)
}

// Retyped returns a copy of the task in which some objects have the given types.
func (t *Task) Retyped(types map[Object][]int) *Task {
	copies := map[*Type]*Type{}
	retyped := func(old *Type) *Type {
		if copies[old] == nil {
			covers, fresh := t.Covers(old), &Type{Name: old.Name, bits: slices.Clone(old.bits)}
			fresh.Members = slices.DeleteFunc(slices.Clone(old.Members), func(o Object) bool { return types[o] != nil })
			for o := range types {
				if fresh.bits[o>>6] &^= 1 << (o & 63); slices.ContainsFunc(types[o], func(index int) bool { return covers[index] }) {
					fresh.Members, fresh.bits[o>>6] = append(fresh.Members, o), fresh.bits[o>>6]|1<<(o&63)
				}
			}
			slices.Sort(fresh.Members)
			copies[old] = fresh
		}
		return copies[old]
	}
	variables := func(old []Variable) (fresh []Variable) {
		for _, v := range old {
			v.Type = retyped(v.Type)
			fresh = append(fresh, v)
		}
		return fresh
	}
	other := *t
	other.Actions, other.Rules, other.Predicates = slices.Clone(t.Actions), slices.Clone(t.Rules), slices.Clone(t.Predicates)
	other.GoalVariables = variables(t.GoalVariables)
	for i := range other.Actions {
		other.Actions[i].Variables = variables(t.Actions[i].Variables)
	}
	for i := range other.Rules {
		other.Rules[i].Variables = variables(t.Rules[i].Variables)
	}
	for i := range other.Predicates {
		if p := &other.Predicates[i]; p.TestsType {
			members := retyped(t.declared[slices.Index(t.TypeNames(), p.Name)].set).Members
			p.Init = Tuples{Arity: 1, Count: len(members), Objects: members}
		}
	}
	return &other
}
