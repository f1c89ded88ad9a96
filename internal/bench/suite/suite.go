// Package suite finds the tasks of a benchmark in folders, files and tables.
package suite

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/input/taskfile"
)

// Load returns the tasks in the given folders, task files and tables, each once.
func Load(ctx context.Context, paths []string) ([]Task, error) {
	var tasks []Task
	var files []string
	for _, given := range paths {
		found, err := loadPath(ctx, given, &files)
		if err != nil {
			return nil, err
		}
		tasks = append(tasks, found...)
	}
	loose, err := tasksOfFiles(ctx, files, true)
	if err != nil {
		return nil, err
	}
	tasks = distinct(append(tasks, loose...))
	if len(tasks) == 0 {
		return nil, &source.Diagnostic{File: strings.Join(paths, ", "), Message: "no problem file here, only domains"}
	}
	assignNames(tasks)
	for i := range tasks {
		if err := tasks[i].addDigests(); err != nil {
			return nil, err
		}
	}
	return tasks, nil
}

// loadPath returns the tasks of a folder or table, and adds a task file to files.
func loadPath(ctx context.Context, given string, files *[]string) ([]Task, error) {
	info, err := os.Stat(given)
	if err != nil {
		return nil, &source.Error{File: given, Err: errors.Unwrap(err)}
	}
	if info.IsDir() {
		return readFolder(ctx, given)
	}
	if taskfile.KindOf(given) == taskfile.Unknown {
		return readTable(ctx, given)
	}
	*files = append(*files, given)
	return nil, nil
}

func distinct(tasks []Task) []Task {
	seen := map[Files]bool{}
	return slices.DeleteFunc(tasks, func(t Task) bool {
		repeated := seen[t.Files()]
		seen[t.Files()] = true
		return repeated
	})
}
