package replay

// This file is for those who execute actions, and then go on from there.

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// Present returns the task with the machine's state as its initial one.
func (m *Machine) Present() (*syntax.Task, error) {
	if len(m.branches) > 1 {
		return nil, errors.New("actions share a name or have :vars, so these steps can lead to several states")
	}
	task := *m.task
	task.Predicates = slices.Clone(task.Predicates)
	for symbol := range task.Predicates {
		if predicate := &task.Predicates[symbol]; predicate.Changed && m.loaded[symbol] {
			predicate.Init = syntax.Tuples{Arity: predicate.Init.Arity}
			for _, a := range m.ofKind[symbol] {
				if a.holds {
					predicate.Init.Add(a.args)
				}
			}
		}
	}
	if task.Numeric {
		task.Functions = m.presentValues()
	}
	return &task, nil
}

// Holds evaluates an atom, which may be derived.
func (m *Machine) Holds(predicate int, args []syntax.Object) bool {
	return m.atomHolds(predicate, args, nil)
}

// Check is the part of [Machine.Apply] that does not depend on the state.
func (m *Machine) Check(step string) error {
	actions, args, err := m.named(step)
	for _, action := range actions {
		if _, err = m.bind(action, args); err == nil {
			break
		}
	}
	return err
}

// Spell returns a step that has passed [Machine.Check] as plans name it.
func (m *Machine) Spell(step string) string {
	actions, args, _ := m.named(step)
	return strings.Join(append([]string{actions[0].Name}, args...), " ")
}

// named splits a step, and returns the actions that it may mean.
func (m *Machine) named(step string) (actions []*syntax.Action, args []string, err error) {
	var words []string
	for word := range strings.FieldsSeq(strings.ToLower(step)) {
		if _, isObject := m.objects[word]; isObject || m.actions[word] != nil {
			words = append(words, word)
		} else { // a comma that is no part of a name separates two
			words = append(words, strings.FieldsFunc(word, func(char rune) bool { return char == ',' })...)
		}
	}
	if len(words) == 0 {
		return nil, nil, errors.New("names no action")
	}
	if actions = m.actions[words[0]]; actions == nil {
		return nil, nil, unknown("action", words[0], source.DidYouMean(words[0], maps.Keys(m.actions)))
	}
	return actions, words[1:], nil
}
