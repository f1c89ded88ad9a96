package report

import (
	"bytes"
	"encoding/csv"
	"strconv"
	"strings"
	"time"

	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/bench/suite"
)

// resultsCSV returns one row a run.
func resultsCSV(results *store.Results) ([]byte, error) {
	header := []string{
		"config", "domain", "problem", "seed", "horizon", "status", "wall_seconds", "cpu_seconds", "peak_mb",
		"actions", "cost", "first_plan_seconds", "plan_file", "steps", "optimal", "conflicts",
		"exit_code", "message", "version", "host", "started", "format",
	}
	stages := stageNames(results.Runs)
	for _, stage := range stages {
		header = append(header, "stage_"+strings.ReplaceAll(stage, " ", "_")+"_seconds")
	}
	tasks := map[string]suite.Task{}
	for _, task := range results.Tasks {
		tasks[task.Name()] = task
	}
	rows := [][]string{header}
	for i := range results.Runs {
		run := &results.Runs[i]
		rows = append(rows, append(csvRow(run, tasks[run.Task]), stageCells(run, stages)...))
	}
	var out bytes.Buffer
	err := csv.NewWriter(&out).WriteAll(rows)
	return out.Bytes(), err
}

func csvRow(run *store.Run, task suite.Task) []string {
	plan, solved := run.Best()
	var conflicts int64
	for _, effort := range run.Horizons {
		conflicts += effort.Conflicts
	}
	steps := ""
	if run.Steps != nil {
		steps = strconv.Itoa(*run.Steps)
	}
	return []string{
		inert(run.Config), inert(task.Domain), inert(task.Problem), strconv.Itoa(run.Seed),
		only(run.Horizon != store.AnyHorizon, strconv.Itoa(run.Horizon)), inert(string(run.Status)),
		seconds(run.WallSeconds), seconds(run.CPUSeconds),
		only(run.PeakBytes > 0, strconv.FormatFloat(megabytes(run.PeakBytes), 'f', 2, 64)),
		only(solved, strconv.Itoa(plan.Actions)), only(solved, store.FormatCost(plan.Cost)),
		only(solved, seconds(run.Seconds())), inert(plan.File), steps, inert(run.Optimal),
		only(len(run.Horizons) > 0, strconv.FormatInt(conflicts, 10)),
		strconv.Itoa(run.ExitCode), inert(strings.Join(strings.Fields(run.Message), " ")), inert(run.Version), inert(run.Machine.Host),
		only(!run.Started.IsZero(), run.Started.Format(time.RFC3339)), strconv.Itoa(store.Format),
	}
}

func stageCells(run *store.Run, stages []string) (cells []string) {
	totals := map[string]float64{}
	for _, stage := range run.Stages {
		totals[stage.Name] += stage.Seconds
	}
	for _, stage := range stages {
		total, ok := totals[stage]
		cells = append(cells, only(ok, seconds(total)))
	}
	return cells
}

func only(known bool, text string) string {
	if known {
		return text
	}
	return ""
}

func seconds(value float64) string { return strconv.FormatFloat(value, 'f', 6, 64) }

// inert keeps a spreadsheet from taking text for a formula.
func inert(text string) string {
	if strings.IndexAny(strings.TrimLeft(text, " "), "=+-@\t\r\n") == 0 {
		return "'" + text
	}
	return text
}
