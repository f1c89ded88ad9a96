package report

import (
	_ "embed"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/strata-planner/strata/internal/bench/score"
	"github.com/strata-planner/strata/internal/bench/store"
)

//go:embed page.css
var styleSheet string

// A page is report.html in the making.
type page struct {
	*Report
	document
	figures gallery
	links   document
}

func (r *Report) writeHTML(folder store.Folder) error {
	p := &page{Report: r, figures: gallery{grid: r.grid, folder: folder}}
	if len(r.grid.Configs) > 0 {
		p.summary()
		p.section("coverage", "Coverage by domain", func() { p.table(coverageTable(r.grid)) })
		p.pairs()
		p.tasks()
	}
	p.formulas()
	p.stages()
	p.failures()
	p.method()
	if p.figures.err != nil {
		return p.figures.err
	}
	var whole document
	whole.addf(`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Strata benchmark</title>
<style>%s</style>
</head>
<body>
<h1>Strata benchmark</h1>
<p>%s.</p>`, markup(styleSheet), r.scope())
	if len(r.Alarms) > 0 {
		whole.addf(`<div class="alarms" role="alert"><p><strong>These results cannot all be right.</strong></p>`)
		whole.paragraphs(r.Alarms)
		whole.addf(`</div>`)
	}
	if caveats := r.caveats(); len(caveats) > 0 {
		whole.addf(`<div class="caveats">`)
		whole.paragraphs(caveats)
		whole.addf(`</div>`)
	}
	whole.addf(`<nav>%s<a href="%s">%[2]s</a></nav>`, markup(p.links.String()), CSVFile)
	whole.addf("%s</body>\n</html>", markup(p.String()))
	if err := folder.Write(HTMLFile, []byte(whole.String())); err != nil {
		return err
	}
	return p.figures.removeStale()
}

func (p *page) section(id, title string, fill func()) {
	p.links.addf(`<a href="#%s">%s</a>`, id, title)
	p.addf(`<section id="%s"><h2>%s</h2>`, id, title)
	fill()
	p.addf(`</section>`)
}

func (p *page) folded(title string, fill func()) {
	p.addf(`<details><summary>%s</summary>`, title)
	fill()
	p.addf(`</details>`)
}

func (p *page) summary() {
	p.section("summary", "Summary", func() {
		p.table(summaryTable(p.grid))
		p.note("A task is solved by a valid plan, or by the answer that it has none. " +
			"PAR-2 is the mean time, with twice the limit for an unsolved task. " +
			"Agile gives a solved task 1 − log t / log limit, and 1 within a second. " +
			"Quality gives a plan the least cost in this report over its own. With several seeds, each task adds its mean.")
		p.figure(p.figures.cactus())
		p.figure(p.figures.quality())
		if ratios := ratioTable(p.grid, 0); ratios != nil {
			p.addf(`<h3>Ratios on the tasks that both solved</h3>`)
			p.table(ratios)
			p.note("Geometric means of first over second: below 1, the first is better. " +
				"The quartiles bound the middle half of the time ratios. With several seeds, the run of median time stands for a task.")
		}
		if ratios := ratioTable(p.grid, longRun); ratios != nil {
			p.addf(`<h3>The same where either took over a second</h3>`)
			p.table(ratios)
		}
	})
}

func (p *page) pairs() {
	if len(p.grid.Configs) < 2 {
		return
	}
	p.section("pairs", "Pairs", func() {
		for _, pair := range p.grid.Pairs() {
			p.addf(`<h3>%s against %s</h3><div class="side">`, pair[0], pair[1])
			for _, scatter := range p.figures.scatters(pair) {
				p.figure(scatter)
			}
			p.addf(`</div>`)
			if wins := winsTable(p.grid, pair); wins != nil {
				c := p.grid.Compare(pair[0], pair[1], p.grid.Tasks, 0)
				p.folded(fmt.Sprintf("%s won and %d lost", plural(len(c.Won), "task"), len(c.Lost)), func() { p.table(wins) })
			} else {
				p.note("Neither solved a task on which the other failed.")
			}
		}
	})
}

func (p *page) tasks() {
	p.section("tasks", "Tasks and effort by horizon", func() {
		for _, domain := range score.Domains(p.grid.Tasks) {
			p.folded(domain.Name, func() {
				for _, task := range domain.Tasks {
					p.addf(`<h3>%s</h3>`, task.Name())
					p.table(taskTable(p.grid, task))
					p.figure(p.figures.costs(task))
					p.figure(p.figures.effort(task))
				}
			})
		}
	})
}

func (p *page) formulas() {
	if byDomain := formulaTable(p.results, "Domain", p.domainOf()); byDomain != nil {
		p.section("formulas", "Fixed horizons", func() {
			p.note("Formulas decided within the limits: satisfiable / unsatisfiable. There is one formula for each task and horizon.")
			p.table(byDomain)
			p.table(formulaTable(p.results, "Horizon", func(run *store.Run) string { return strconv.Itoa(run.Horizon) }))
		})
	}
}

func (p *page) stages() {
	if stages := stageTable(p.results); stages != nil {
		p.section("stages", "Time by stage", func() {
			p.table(stages)
			p.note("Seconds, summed over all runs.")
		})
	}
}

func (p *page) failures() {
	failures := &table{Header: []string{"Run", "Status", "Message"}}
	for _, run := range p.results.Runs {
		if run.Message != "" {
			failures.add(text(run.String()), text(string(run.Status)), text(run.Message))
		}
	}
	if len(failures.Rows) > 0 {
		p.section("failures", "Failures", func() { p.folded(plural(len(failures.Rows), "run"), func() { p.table(failures) }) })
	}
}

func (p *page) method() {
	configs := &table{Header: []string{"Configuration", "Command", "Program"}}
	for _, config := range p.results.Configs {
		configs.add(text(config.Name), text(config.String()), text(strings.Join(p.versions(config.Name), ", ")))
	}
	days := p.distinct(func(run *store.Run) string { return only(!run.Started.IsZero(), run.Started.Format(time.DateOnly)) })
	p.section("method", "Method", func() {
		p.table(configs)
		p.addf(`<p>Each run was a process of its own, and the configurations of one command took turns on each task.
Times are wall-clock, from start to exit, or to the first plan of an anytime run.
Memory is the peak resident size of all of a run's processes. Every plan was replayed on its task.</p>`)
		p.paragraphs(p.distinct(func(run *store.Run) string {
			m := run.Machine
			return "Machine: " + only(m.Processor != "", m.Processor+", ") + plural(m.Cores, "core") + ", " +
				only(m.MemoryBytes > 0, fmt.Sprintf("%.0f GB, ", megabytes(m.MemoryBytes)/1024)) + m.System + "."
		}))
		if len(days) > 0 {
			p.addf(`<p>Run on %s.</p>`, strings.Join(days, ", "))
		}
		for _, command := range p.results.Commands {
			p.addf(`<pre>%s</pre>`, store.ShellLine(command))
		}
	})
}
