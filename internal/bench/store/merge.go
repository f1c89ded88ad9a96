package store

import (
	"cmp"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/strata-planner/strata/internal/bench/suite"
)

// Merge reads result folders as one, for a report in the folder out. Where a
// configuration's name comes again with another command, or with runs that are
// there already, the later folder's name is added to it.
func Merge(folders []Folder, out Folder) (*Results, error) {
	merged := &Results{}
	var seen []os.FileInfo
	for i, folder := range folders {
		results, err := folder.Read()
		if err != nil {
			return nil, err
		}
		info, _ := os.Stat(string(folder))
		if slices.ContainsFunc(seen, func(other os.FileInfo) bool { return os.SameFile(info, other) }) {
			continue
		}
		seen = append(seen, info)
		if i == 0 {
			merged.Format, merged.Limits = Format, results.Limits
		}
		results.renameTasks(merged.withKnownNames(results.Tasks))
		if err := merged.addTasksAndCommands(results.Experiment); err != nil {
			return nil, conflictf("%s does not fit the results before it: %v", folder, err)
		}
		merged.addRuns(results, folder, out)
	}
	return merged, nil
}

// renameTasks takes the results' own tasks, in order, under other names.
func (r *Results) renameTasks(tasks []suite.Task) {
	names := map[string]string{}
	for i, task := range r.Tasks {
		names[task.Name()] = tasks[i].Name()
	}
	r.Tasks = tasks
	for i, run := range r.Runs {
		r.Runs[i].Task = cmp.Or(names[run.Task], run.Task)
	}
}

func (r *Results) addRuns(more *Results, folder, out Folder) {
	present, overlaps := map[Key]bool{}, map[string]bool{}
	for _, run := range r.Runs {
		present[run.Key] = true
	}
	for _, run := range more.Runs {
		overlaps[run.Config] = overlaps[run.Config] || present[run.Key]
	}
	names := map[string]string{}
	for _, config := range more.Configs {
		name := config.Name
		if i := r.configIndex(name); i >= 0 && (overlaps[name] || r.Configs[i].String() != config.String()) {
			for r.configIndex(config.Name) >= 0 || more.configIndex(config.Name) >= 0 {
				config.Name = fmt.Sprintf("%s (%s)", config.Name, folder)
			}
		}
		names[name] = config.Name
		if r.configIndex(config.Name) < 0 {
			r.Configs = append(r.Configs, config)
		}
	}
	prefix := folder.relativeTo(out)
	for _, run := range more.Runs {
		run.Config = names[run.Config]
		for i := range run.Plans {
			run.Plans[i].File = path.Join(prefix, run.Plans[i].File)
		}
		r.Runs = append(r.Runs, run)
	}
}

// Keep drops all tasks but the given ones, and their runs.
func (r *Results) Keep(tasks []suite.Task) {
	names := map[string]bool{}
	for _, task := range tasks {
		names[task.Name()] = true
	}
	r.Tasks = tasks
	r.Runs = slices.DeleteFunc(r.Runs, func(run Run) bool { return !names[run.Task] })
}

func (f Folder) relativeTo(base Folder) string {
	from, _ := filepath.Abs(string(base))
	to, _ := filepath.Abs(string(f))
	if relative, err := filepath.Rel(from, to); err == nil {
		to = relative
	}
	return filepath.ToSlash(to)
}
