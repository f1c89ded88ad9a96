package planfile

// This file finds operators by name, outside any plan.

import (
	"errors"
	"slices"
	"strings"

	"github.com/strata-planner/strata/sas"
)

// Find appends each operator to the list of its [Name], if there is one.
func Find(task *sas.Task, operators map[string][]int) {
	var line []byte
	for i := range task.Operators {
		if name := task.Operators[i].Name; isTidyASCII(name) && !strings.ContainsAny(name, "();") {
			line = append(append(append(line[:0], '('), name...), ')')
		} else {
			line = append(line[:0], Name(name)...)
		}
		if found, wanted := operators[string(line)]; wanted {
			operators[string(line)] = append(found, i)
		}
	}
}

// Spell returns the [Name] that each action means.
func Spell(task *sas.Task, actions []string) (lines []string, err error) {
	names := newNameIndex(task)
	for _, action := range actions {
		operators := names.find(action)
		if len(operators) == 0 {
			return nil, errors.New(strings.TrimPrefix(names.unknown(0, action).Error(), "step 1: "))
		}
		lines = append(lines, Name(task.Operators[operators[0]].Name))
	}
	return lines, nil
}

// Without returns the task without the operators of some names.
func Without(task *sas.Task, lines []string) *sas.Task {
	if len(lines) == 0 {
		return task
	}
	other, sorted := *task, slices.Sorted(slices.Values(lines))
	other.Operators = slices.DeleteFunc(slices.Clone(task.Operators), func(o sas.Operator) bool {
		_, found := slices.BinarySearch(sorted, Name(o.Name))
		return found
	})
	return &other
}
