package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"

	"github.com/strata-planner/strata/internal/bench/suite"
)

// A ConflictError says that results do not belong together.
type ConflictError struct{ message string }

func (e *ConflictError) Error() string { return e.message }

func conflictf(format string, arguments ...any) error {
	return &ConflictError{fmt.Sprintf(format, arguments...)}
}

// Extend adds configurations and tasks to the folder's experiment. It forgets
// the runs of the configurations named in rerun, which may then differ from
// the stored ones. It returns the given tasks under the names that the folder
// has for them.
func (f Folder) Extend(more Experiment, rerun []string) ([]suite.Task, error) {
	stored := Experiment{Limits: more.Limits}
	if err := f.ReadJSON(experimentFile, &stored); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	stored.Format = Format
	more.Tasks = stored.withKnownNames(more.Tasks)
	if err := stored.addTasksAndCommands(more); err != nil {
		return nil, conflictf("%s holds other results: %v; choose another folder", f, err)
	}
	for _, config := range more.Configs {
		i := stored.configIndex(config.Name)
		switch {
		case i < 0:
			stored.Configs = append(stored.Configs, config)
		case slices.Contains(rerun, config.Name) || !f.hasRunsOf(config.Name):
			stored.Configs[i] = config
		case stored.Configs[i].String() != config.String():
			return nil, conflictf("in %s, %q stands for: %v\nchoose another name, or discard those runs with --rerun",
				f, config.Name, stored.Configs[i])
		}
	}
	for _, name := range rerun {
		for _, kind := range []string{"runs", "plans"} {
			if err := os.RemoveAll(f.Path(path.Join(kind, FileName(name)))); err != nil {
				return nil, err
			}
		}
	}
	return more.Tasks, f.WriteJSON(experimentFile, stored)
}

func (f Folder) hasRunsOf(config string) bool {
	entries, _ := os.ReadDir(f.Path(path.Join("runs", FileName(config))))
	return len(entries) > 0
}

func (e *Experiment) configIndex(name string) int {
	return slices.IndexFunc(e.Configs, func(c Config) bool { return c.Name == name })
}

// withKnownNames gives each task the name that its files already have here. A
// name depends on the rest of the suite, and one task must not count twice.
func (e *Experiment) withKnownNames(tasks []suite.Task) []suite.Task {
	known := map[suite.Files]suite.Task{}
	for _, task := range e.Tasks {
		known[task.Files()] = task
	}
	tasks = slices.Clone(tasks)
	for i, task := range tasks {
		if earlier, ok := known[task.Files()]; ok {
			tasks[i].Domain, tasks[i].Problem = earlier.Domain, earlier.Problem
		}
	}
	return tasks
}

func (e *Experiment) addTasksAndCommands(more Experiment) error {
	if e.Limits != more.Limits {
		return fmt.Errorf("the limits are %v, not %v", e.Limits, more.Limits)
	}
	known := map[string]int{}
	for i, task := range e.Tasks {
		known[task.Name()] = i
	}
	for _, task := range more.Tasks {
		i, ok := known[task.Name()]
		switch {
		case !ok:
			e.Tasks = append(e.Tasks, task)
		case !e.Tasks[i].SameContent(task):
			return fmt.Errorf("the files of task %s differ", task.Name())
		case task.Columns != nil:
			task.SASDigest = cmp.Or(task.SASDigest, e.Tasks[i].SASDigest)
			e.Tasks[i] = task
		}
	}
	for _, command := range more.Commands {
		if !slices.ContainsFunc(e.Commands, func(c []string) bool { return slices.Equal(c, command) }) {
			e.Commands = append(e.Commands, command)
		}
	}
	return nil
}
