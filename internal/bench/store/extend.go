package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"

	"github.com/strata-planner/strata/internal/bench/suite"
	"github.com/strata-planner/strata/internal/source"
)

// A ConflictError says that results do not belong together.
type ConflictError struct{ message string }

func (e *ConflictError) Error() string { return e.message }

func conflictf(format string, arguments ...any) error {
	return &ConflictError{fmt.Sprintf(format, arguments...)}
}

// Lock creates the folder and keeps other benchmarks out of it until unlock is
// called or the process ends.
func (f Folder) Lock() (unlock func(), err error) {
	if err := os.MkdirAll(string(f), 0o777); err != nil {
		return nil, &source.Error{File: string(f), Err: err}
	}
	file, err := os.OpenFile(f.Path(".lock"), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, &source.Error{File: string(f), Err: err}
	}
	if heldElsewhere(file) {
		_ = file.Close()
		return nil, conflictf("another benchmark is using %s", f)
	}
	return func() { _ = file.Close() }, nil
}

// Extend adds configurations and tasks to the folder's experiment. It forgets
// the runs of the configurations named in rerun, which may then differ from
// the stored ones.
func (f Folder) Extend(more Experiment, rerun []string) error {
	stored := Experiment{Limits: more.Limits}
	if err := f.ReadJSON(experimentFile, &stored); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	stored.Format = Format
	if err := stored.addTasksAndCommands(more); err != nil {
		return conflictf("%s holds other results: %v; choose another folder", f, err)
	}
	for _, config := range more.Configs {
		i := stored.configIndex(config.Name)
		switch {
		case i < 0:
			stored.Configs = append(stored.Configs, config)
		case slices.Contains(rerun, config.Name) || !f.hasRunsOf(config.Name):
			stored.Configs[i] = config
		case stored.Configs[i].String() != config.String():
			return conflictf("in %s, %q stands for: %v\nchoose another name, or discard those runs with --rerun",
				f, config.Name, stored.Configs[i])
		}
	}
	for _, name := range rerun {
		for _, kind := range []string{"runs", "plans"} {
			if err := os.RemoveAll(f.Path(path.Join(kind, FileName(name)))); err != nil {
				return err
			}
		}
	}
	return f.WriteJSON(experimentFile, stored)
}

func (f Folder) hasRunsOf(config string) bool {
	entries, _ := os.ReadDir(f.Path(path.Join("runs", FileName(config))))
	return len(entries) > 0
}

func (e *Experiment) configIndex(name string) int {
	return slices.IndexFunc(e.Configs, func(c Config) bool { return c.Name == name })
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
		case e.Tasks[i].Digest != task.Digest:
			return fmt.Errorf("the files of task %s differ", task.Name())
		case task.Columns != nil:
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
		if err := merged.addTasksAndCommands(results.Experiment); err != nil {
			return nil, conflictf("%s does not fit the results before it: %v", folder, err)
		}
		merged.addRuns(results, folder, out)
	}
	return merged, nil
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
			config.Name = fmt.Sprintf("%s (%s)", name, folder)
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
