package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/bench/score"
	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/bench/suite"
)

func summaryTable(grid *score.Grid) *table {
	t := &table{Header: []string{"Configuration", "Tasks", "Solved", "PAR-2 (s)", "Agile", "Quality"}}
	var all []score.Totals
	for _, config := range grid.Configs {
		totals := grid.Totals(config, grid.Tasks)
		all = append(all, totals)
		t.add(text(config), count(float64(totals.Tasks)), count(totals.Solved()), number(-totals.PAR2, significant(totals.PAR2)),
			number(totals.Agile, fmt.Sprintf("%.2f", totals.Agile)), number(totals.Quality, fmt.Sprintf("%.2f", totals.Quality)))
	}
	for column := 2; column < len(t.Header); column++ {
		t.markBestInColumn(column)
	}
	for _, column := range []struct {
		status store.Status
		title  string
	}{
		{store.Solved, "Plans"}, {store.Unsolvable, "Unsolvable"}, {store.Timeout, "Timeout"}, {store.OutOfMemory, "Memory"},
		{store.Refuted, "Refuted"}, {store.GaveUp, "Gave up"}, {store.Unsupported, "Unsupported"},
		{store.Failed, "Error"}, {store.Invalid, "Invalid"}, {score.Disproved, "Disproved"},
	} {
		occurs := func(totals score.Totals) bool { return totals.ByStatus[column.status] > 0 }
		if column.status == store.Solved { // "Plans" would only repeat "Solved"
			occurs = func(totals score.Totals) bool { return totals.ByStatus[store.Unsolvable] > 0 }
		}
		if slices.ContainsFunc(all, occurs) {
			t.Header = append(t.Header, column.title)
			for i, totals := range all {
				t.Rows[i] = append(t.Rows[i], count(totals.ByStatus[column.status]))
			}
		}
	}
	return t
}

// ratioTable compares pairs on the tasks that both solved and on which one
// took over the given time. It is nil if there are none.
func ratioTable(grid *score.Grid, overSeconds float64) *table {
	t := &table{Header: []string{"First", "Second", "Tasks", "Time", "Quartiles", "Memory", "Actions", "Cost"}}
	mean := func(ratio score.Ratio) cell {
		if ratio.Tasks == 0 {
			return missing()
		}
		return number(ratio.Mean, significant(ratio.Mean))
	}
	for _, pair := range grid.Pairs() {
		if c := grid.Compare(pair[0], pair[1], grid.Tasks, overSeconds); c.Time.Tasks > 0 {
			spread := number(1, significant(c.Time.Low)+"–"+significant(c.Time.High))
			t.add(text(pair[0]), text(pair[1]), count(float64(c.Time.Tasks)), mean(c.Time), spread, mean(c.Memory), mean(c.Actions), mean(c.Cost))
		}
	}
	return t.unlessEmpty()
}

func (t *table) unlessEmpty() *table {
	if len(t.Rows) == 0 {
		return nil
	}
	return t
}

func coverageTable(grid *score.Grid) *table {
	t := &table{Header: append([]string{"Domain", "Tasks"}, grid.Configs...), Totals: true}
	for _, domain := range append(score.Domains(grid.Tasks), score.Domain{Name: "All", Tasks: grid.Tasks}) {
		var cells []cell
		for _, config := range grid.Configs {
			if totals := grid.Totals(config, domain.Tasks); totals.Tasks > 0 {
				cells = append(cells, count(totals.Solved()))
			} else {
				cells = append(cells, missing())
			}
		}
		t.add(append([]cell{text(domain.Name), count(float64(len(domain.Tasks)))}, markBest(cells)...)...)
	}
	return t
}

// winsTable lists by domain the tasks that only one of a pair solved.
func winsTable(grid *score.Grid, pair [2]string) *table {
	t := &table{Header: []string{"Domain", "Won", "Lost", "Only " + pair[0], "Only " + pair[1]}}
	problems := func(tasks []suite.Task) cell {
		var names []string
		for _, task := range tasks {
			names = append(names, task.Problem)
		}
		return text(strings.Join(names, ", "))
	}
	for _, domain := range score.Domains(grid.Tasks) {
		if c := grid.Compare(pair[0], pair[1], domain.Tasks, 0); len(c.Won)+len(c.Lost) > 0 {
			t.add(text(domain.Name), count(float64(len(c.Won))), count(float64(len(c.Lost))), problems(c.Won), problems(c.Lost))
		}
	}
	return t.unlessEmpty()
}

// stageTable gives each of Strata's configurations' total time in each stage.
func stageTable(results *store.Results) *table {
	stages := stageNames(results.Runs)
	t := &table{Header: append([]string{"Configuration"}, stages...)}
	for _, config := range results.Configs {
		seconds := map[string]float64{}
		for _, run := range results.Runs {
			for _, stage := range run.Stages {
				if run.Config == config.Name {
					seconds[stage.Name] += stage.Seconds
				}
			}
		}
		row := []cell{text(config.Name)}
		for _, stage := range stages {
			row = append(row, number(seconds[stage], significant(seconds[stage])))
		}
		if len(seconds) > 0 {
			t.add(row...)
		}
	}
	return t.unlessEmpty()
}

// stageNames lists the stages in the order in which runs go through them.
func stageNames(runs []store.Run) (names []string) {
	for _, run := range runs {
		next := 0
		for _, stage := range run.Stages {
			if i := slices.Index(names, stage.Name); i >= 0 {
				next = i
			} else {
				names = slices.Insert(names, next, stage.Name)
			}
			next++
		}
	}
	return names
}

// formulaTable counts the fixed-horizon formulas that were decided, with a row
// for each group of runs. It is nil if no run had a fixed horizon.
func formulaTable(results *store.Results, title string, group func(*store.Run) string) *table {
	counts := score.CountFormulas(results, group)
	totals := score.CountFormulas(results, func(*store.Run) string { return "All" })
	var configs, groups []string
	for _, config := range results.Configs {
		for name := range counts[config.Name] {
			groups = append(groups, name)
		}
		if counts[config.Name] != nil {
			configs = append(configs, config.Name)
		}
	}
	if len(configs) == 0 {
		return nil
	}
	t := &table{Header: append([]string{title, "Formulas"}, configs...), Totals: true}
	addRow := func(name string, from map[string]map[string]score.Formulas) {
		var cells []cell
		tried := 0.0
		for _, config := range configs {
			f := from[config][name]
			tried = max(tried, f.Tried)
			if f.Tried == 0 {
				cells = append(cells, missing())
				continue
			}
			cells = append(cells, number(count(f.Satisfiable+f.Unsatisfiable).value, count(f.Satisfiable).Text+" / "+count(f.Unsatisfiable).Text))
		}
		t.add(append([]cell{text(name), count(tried)}, markBest(cells)...)...)
	}
	slices.Sort(groups)
	for _, name := range slices.SortedStableFunc(slices.Values(slices.Compact(groups)), suite.CompareNames) {
		addRow(name, counts)
	}
	addRow("All", totals)
	return t
}

// taskTable shows each configuration's typical run on one task.
func taskTable(grid *score.Grid, task suite.Task) *table {
	t := &table{Header: []string{"Configuration", "Status", "Time (s)", "Memory (MB)", "Actions", "Cost"}}
	for _, config := range grid.Configs {
		run := grid.Typical(config, task)
		if run == nil {
			continue
		}
		memory, actions, cost := missing(), missing(), missing()
		if run.PeakBytes > 0 {
			memory = number(1, significant(megabytes(run.PeakBytes)))
		}
		if plan, ok := run.Best(); ok {
			actions, cost = count(float64(plan.Actions)), count(plan.Cost)
		}
		t.add(text(config), text(string(run.Status)), number(1, significant(run.Seconds())), memory, actions, cost)
	}
	return t
}

func megabytes(bytes int64) float64 { return float64(bytes) / (1 << 20) }
