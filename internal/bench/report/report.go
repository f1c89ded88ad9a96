// Package report presents a benchmark's results: as a summary for the
// terminal, as results.csv, and as report.html with its plots.
package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/strata-planner/strata/internal/bench/score"
	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/input/source"
)

// The files of a report.
const (
	CSVFile  = "results.csv"
	HTMLFile = "report.html"
)

// longRun is the time in seconds above which start-up no longer decides a comparison.
const longRun = 1

// A Report is ready to be printed or written.
type Report struct {
	// Alarms describes the invalid plans and contradictions.
	Alarms  []string
	results *store.Results
	grid    *score.Grid
}

// New sorts the results' runs and prepares a report of them.
func New(results *store.Results) *Report {
	configs, tasks := map[string]int{}, map[string]int{}
	for i, config := range results.Configs {
		configs[config.Name] = i
	}
	for i, task := range results.Tasks {
		tasks[task.Name()] = i
	}
	slices.SortFunc(results.Runs, func(a, b store.Run) int {
		return cmp.Or(tasks[a.Task]-tasks[b.Task], a.Horizon-b.Horizon, a.Seed-b.Seed, configs[a.Config]-configs[b.Config])
	})
	return &Report{Alarms: score.Alarms(results), results: results, grid: score.NewGrid(results)}
}

// Print writes the summary.
func (r *Report) Print(w io.Writer) {
	say := func(line string) { _, _ = fmt.Fprintln(w, source.Printable(strings.ReplaceAll(line, "\n", " "))) }
	if warnings := slices.Concat(r.Alarms, r.caveats()); len(warnings) > 0 {
		for _, warning := range warnings {
			say(warning)
		}
		say("")
	}
	show := func(title string, t *table) {
		if t != nil {
			say(title)
			t.print(w)
		}
	}
	if len(r.grid.Configs) > 0 {
		show(r.scope(), summaryTable(r.grid))
		show("First over second on the tasks that both solved, geometric means", ratioTable(r.grid, 0))
		show("The same where either took over a second", ratioTable(r.grid, longRun))
	}
	show("Formulas decided: satisfiable / unsatisfiable", formulaTable(r.results, "Domain", r.domainOf()))
}

// Write writes results.csv, report.html and the plots into a folder.
func (r *Report) Write(folder store.Folder) error {
	rows, err := resultsCSV(r.results)
	if err != nil {
		return err
	}
	if err := folder.Write(CSVFile, rows); err != nil {
		return err
	}
	return r.writeHTML(folder)
}

func (r *Report) domainOf() func(*store.Run) string {
	domains := map[string]string{}
	for _, task := range r.results.Tasks {
		domains[task.Name()] = task.Domain
	}
	return func(run *store.Run) string { return domains[run.Task] }
}

func (r *Report) scope() string {
	tasks := len(r.distinct(func(run *store.Run) string { return run.Task }))
	scope := plural(tasks, "task") + " from " + plural(len(r.distinct(r.domainOf())), "domain")
	if seeds := len(r.distinct(func(run *store.Run) string { return strconv.Itoa(run.Seed) })); seeds > 1 {
		scope += ", " + plural(seeds, "seed")
	}
	return scope + "; each run had " + r.results.Limits.String()
}

// caveats lists what makes the comparison uneven.
func (r *Report) caveats() (caveats []string) {
	runs, failures, most := map[string]int{}, map[string][]*store.Run{}, 0
	for i := range r.results.Runs {
		run := &r.results.Runs[i]
		runs[run.Config]++
		most = max(most, runs[run.Config])
		if run.Status == store.Failed {
			failures[run.Config] = append(failures[run.Config], run)
		}
	}
	if most == 0 {
		return []string{"No run has finished yet."}
	}
	for _, config := range r.results.Configs {
		name := config.Name
		if runs[name] < most {
			caveats = append(caveats, fmt.Sprintf("%s has %s, where another has %d.", name, plural(runs[name], "run"), most))
		}
		if failed := failures[name]; len(failed) > 0 {
			caveats = append(caveats, fmt.Sprintf("%s failed in %s, first on %s: %s", name, plural(len(failed), "run"), failed[0].Task, failed[0].Message))
		}
		if versions := r.versions(name); len(versions) > 1 {
			caveats = append(caveats, fmt.Sprintf("The runs of %s come from %d different builds.", name, len(versions)))
		}
	}
	trials := r.distinct(func(run *store.Run) string { return fmt.Sprint(run.Seed, run.Horizon, " ", run.Task) })
	if len(trials) > most {
		caveats = append(caveats, "No configuration has all the tasks, seeds and horizons that the others have.")
	}
	if len(r.distinct(func(run *store.Run) string { return run.Machine.Processor })) > 1 {
		caveats = append(caveats, "The runs took place on different kinds of processor.")
	}
	return caveats
}

func (r *Report) versions(config string) []string {
	return r.distinct(func(run *store.Run) string { return only(run.Config == config, run.Version) })
}

// distinct returns the non-empty values that a property takes over the runs.
func (r *Report) distinct(property func(*store.Run) string) (values []string) {
	for i := range r.results.Runs {
		if value := property(&r.results.Runs[i]); value != "" {
			values = append(values, value)
		}
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func plural(n int, noun string) string {
	return strconv.Itoa(n) + " " + noun + only(n != 1, "s")
}
