package suite

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/strata-planner/strata/internal/source"
	"github.com/strata-planner/strata/internal/taskfile"
)

func readFolder(ctx context.Context, folder string) ([]Task, error) {
	files, err := taskFiles(folder, map[string]bool{})
	if err != nil {
		return nil, err
	}
	tasks, err := tasksOfFiles(ctx, files, false)
	if err == nil && len(tasks) == 0 {
		err = &source.Diagnostic{File: folder, Message: "no .pddl problem or .sas task in this folder or below it"}
	}
	return tasks, err
}

// taskFiles lists the PDDL and SAS files below a folder. It follows links,
// since suites are often put together from them.
func taskFiles(folder string, visited map[string]bool) (files []string, err error) {
	target, err := filepath.EvalSymlinks(folder)
	if err == nil && visited[target] {
		return nil, nil
	}
	visited[target] = true
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, &source.Error{File: folder, Err: err}
	}
	slices.SortStableFunc(entries, func(a, b os.DirEntry) int { return CompareNames(a.Name(), b.Name()) })
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		path := filepath.Join(folder, entry.Name())
		extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			below, err := taskFiles(path, visited)
			if err != nil {
				return nil, err
			}
			files = append(files, below...)
		} else if extension == ".pddl" || extension == ".sas" {
			files = append(files, path)
		}
	}
	return files, nil
}

// tasksOfFiles makes a task of each file that is not a domain. Among files
// that the user named, a lone domain serves the problems of its own folder,
// and those that have no other.
func tasksOfFiles(ctx context.Context, files []string, named bool) (tasks []Task, err error) {
	var domains []string
	for _, file := range files {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		absolute, err := filepath.Abs(file)
		if err != nil {
			return nil, err
		}
		switch taskfile.KindOf(file) {
		case taskfile.Domain:
			domains = append(domains, absolute)
		case taskfile.SAS:
			tasks = append(tasks, Task{SASFile: absolute})
		case taskfile.Problem, taskfile.Unknown: // a broken file shows as failed runs
			tasks = append(tasks, Task{ProblemFile: absolute})
		}
	}
	for i, task := range tasks {
		if task.ProblemFile == "" {
			continue
		}
		domain, err := taskfile.FindDomain(task.ProblemFile)
		if named && len(domains) == 1 && (err != nil || filepath.Dir(domains[0]) == filepath.Dir(task.ProblemFile)) {
			domain, err = domains[0], nil
		}
		if err != nil {
			return nil, err
		}
		tasks[i].DomainFile = domain
	}
	return tasks, nil
}

// CompareNames orders names as people do: "p2" comes before "p10".
func CompareNames(a, b string) int {
	for a != "" && b != "" {
		restA, restB := strings.TrimLeftFunc(a, unicode.IsDigit), strings.TrimLeftFunc(b, unicode.IsDigit)
		var order int
		if restA == a || restB == b {
			order, restA, restB = cmp.Compare(a[0], b[0]), a[1:], b[1:]
		} else {
			x, y := strings.TrimLeft(a[:len(a)-len(restA)], "0"), strings.TrimLeft(b[:len(b)-len(restB)], "0")
			order = cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(x, y))
		}
		if order != 0 {
			return order
		}
		a, b = restA, restB
	}
	return cmp.Compare(len(a), len(b))
}
