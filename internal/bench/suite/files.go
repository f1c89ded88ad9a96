package suite

import (
	"context"
	"path/filepath"
	"regexp"

	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/input/taskfile"
)

// tasksOfFiles makes a task of each file that is not just a domain. Among files
// that the user named, a lone domain serves the problems of its own folder,
// and those that have no other.
func tasksOfFiles(ctx context.Context, files []string, named bool) (tasks []Task, err error) {
	var domains []string
	var needDomain []int
	for _, file := range files {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if file, err = filepath.Abs(file); err != nil {
			return nil, err
		}
		// A broken file is a task too, and shows as failed runs.
		switch kind := taskfile.KindOf(file); {
		case kind == taskfile.SAS, kind == taskfile.Unknown && extension(file) == ".sas":
			tasks = append(tasks, Task{SASFile: file})
		case isWholeTask(ctx, file):
			tasks = append(tasks, Task{ProblemFile: file})
		case kind == taskfile.Domain:
			domains = append(domains, file)
		default:
			needDomain, tasks = append(needDomain, len(tasks)), append(tasks, Task{ProblemFile: file})
		}
	}
	for _, i := range needDomain {
		problem := tasks[i].ProblemFile
		domain, err := taskfile.FindDomain(problem)
		if named && len(domains) == 1 && (err != nil || filepath.Dir(domains[0]) == filepath.Dir(problem)) {
			domain, err = domains[0], nil
		}
		if err != nil {
			return nil, err
		}
		tasks[i].DomainFile = domain
	}
	return tasks, nil
}

// isWholeTask reports whether a PDDL file holds both a domain and a problem.
func isWholeTask(ctx context.Context, file string) bool {
	text, err := source.ReadFile(ctx, file)
	if err != nil || !taskfile.HoldsDomain(text) {
		return false
	}
	if taskfile.Classify(text) == taskfile.Problem {
		return true
	}
	code := regexp.MustCompile(`;.*`).ReplaceAll(text, nil)
	return regexp.MustCompile(`(?i)\(\s*define\s*\(\s*problem\s`).Match(code)
}
