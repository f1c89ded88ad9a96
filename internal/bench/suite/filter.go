package suite

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Filter chooses tasks. The zero Filter keeps all.
type Filter struct {
	// Include and Exclude are regular expressions, searched for in a task's name.
	Include, Exclude []string
	// Where holds conditions on a table's columns, such as "features=strips"
	// or "operators<1000", all of which must hold.
	Where []string
	// PerDomain, unless zero, keeps only that many of each domain's first tasks.
	PerDomain int
}

// Apply returns the tasks that pass. It is an error if none does.
func (f Filter) Apply(tasks []Task) (kept []Task, err error) {
	if f.PerDomain < 0 {
		return nil, errors.New("the number of tasks a domain must not be negative")
	}
	included, err := nameTest(f.Include)
	if err != nil {
		return nil, err
	}
	excluded, err := nameTest(f.Exclude)
	if err != nil {
		return nil, err
	}
	tests := []func(Task) bool{func(t Task) bool { return (len(f.Include) == 0 || included(t)) && !excluded(t) }}
	for _, condition := range f.Where {
		column, test, err := columnTest(condition, tasks)
		if err == nil && !slices.ContainsFunc(tasks, test) {
			err = fmt.Errorf("no row meets it; the column has %q", someValues(column, tasks))
		}
		if err != nil {
			return nil, fmt.Errorf("condition %q: %w", condition, err)
		}
		tests = append(tests, test)
	}
	taken := map[string]int{}
	for _, task := range tasks {
		fails := slices.ContainsFunc(tests, func(test func(Task) bool) bool { return !test(task) })
		if !fails && (f.PerDomain == 0 || taken[task.Domain] < f.PerDomain) {
			kept = append(kept, task)
			taken[task.Domain]++
		}
	}
	if len(kept) == 0 {
		return nil, fmt.Errorf("none of the %d tasks passes the filters", len(tasks))
	}
	return kept, nil
}

func nameTest(patterns []string) (func(Task) bool, error) {
	var expressions []*regexp.Regexp
	for _, pattern := range patterns {
		expression, err := regexp.Compile(pattern)
		if err != nil {
			return nil, fmt.Errorf("filter %q: %w", pattern, err)
		}
		expressions = append(expressions, expression)
	}
	return func(t Task) bool {
		return slices.ContainsFunc(expressions, func(e *regexp.Regexp) bool { return e.MatchString(t.Name()) })
	}, nil
}

func someValues(column string, tasks []Task) (values []string) {
	const enough = 5
	for _, task := range tasks {
		if value := task.Columns[column]; len(values) < enough && !slices.Contains(values, value) {
			values = append(values, value)
		}
	}
	return values
}

// columnTest also returns the column that the condition is about.
func columnTest(condition string, tasks []Task) (string, func(Task) bool, error) {
	parts := regexp.MustCompile(`^\s*(.+?)\s*(!=|<=|>=|==?|<|>)\s*(.*?)\s*$`).FindStringSubmatch(condition)
	if parts == nil {
		return "", nil, errors.New("write a column, one of = != < <= > >=, and a value")
	}
	column, operator, value := strings.ToLower(parts[1]), parts[2], parts[3]
	known := map[string]string{}
	for _, task := range tasks {
		maps.Copy(known, task.Columns)
	}
	if len(known) == 0 {
		return "", nil, errors.New("the tasks come from no table, so they have no columns")
	}
	if _, ok := known[column]; !ok {
		return "", nil, fmt.Errorf("no such column; there are %s", strings.Join(slices.Sorted(maps.Keys(known)), ", "))
	}
	if !strings.ContainsAny(operator, "<>") {
		return column, func(t Task) bool { return strings.EqualFold(t.Columns[column], value) == (operator != "!=") }, nil
	}
	bound, err := strconv.ParseFloat(value, 64)
	if err != nil {
		return "", nil, fmt.Errorf("%q is not a number", value)
	}
	for _, task := range tasks {
		cell := task.Columns[column]
		if _, err := strconv.ParseFloat(cell, 64); err != nil && cell != "" {
			return "", nil, fmt.Errorf("%s has %q there, which is not a number such as 1234.5", task.Name(), cell)
		}
	}
	return column, func(t Task) bool {
		number, err := strconv.ParseFloat(t.Columns[column], 64)
		return err == nil && (operator[0] == '<' && number < bound || operator[0] == '>' && number > bound ||
			len(operator) == 2 && number == bound)
	}, nil
}
