package suite

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/input/source"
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
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			below, err := taskFiles(path, visited)
			if err != nil {
				return nil, err
			}
			files = append(files, below...)
		} else if extension(path) == ".pddl" || extension(path) == ".sas" {
			files = append(files, path)
		}
	}
	return files, nil
}

func extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}
