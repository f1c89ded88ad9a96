package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/input/source"
)

// Results are an experiment and its runs.
type Results struct {
	Experiment
	Runs []Run
}

// Read returns all that the folder holds.
func (f Folder) Read() (*Results, error) {
	results := &Results{}
	if err := f.ReadJSON(experimentFile, &results.Experiment); errors.Is(err, fs.ErrNotExist) {
		return nil, &source.Diagnostic{File: string(f), Message: "this is no result folder: it has no " + experimentFile}
	} else if err != nil {
		return nil, err
	}
	if results.Limits.Seconds <= 0 {
		return nil, f.damaged(experimentFile, errors.New("it has no time limit"))
	}
	tasks := map[string]bool{}
	for _, task := range results.Tasks {
		tasks[task.Name()] = true
	}
	for _, config := range results.Configs {
		runs, err := f.readRuns(config.Name)
		if err != nil {
			return nil, err
		}
		// Taking a task out of the experiment takes its runs out, as for a configuration.
		results.Runs = append(results.Runs, slices.DeleteFunc(runs, func(run Run) bool { return !tasks[run.Task] })...)
	}
	return results, nil
}

func (f Folder) readRuns(config string) (runs []Run, err error) {
	folder := path.Join("runs", FileName(config))
	entries, err := os.ReadDir(f.Path(folder))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, &source.Error{File: f.Path(folder), Err: err}
	}
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), ".") || path.Ext(entry.Name()) != ".json" {
			continue
		}
		var run Run
		name := path.Join(folder, entry.Name())
		if err := f.ReadJSON(name, &run); err != nil {
			return nil, err
		}
		if name != runFile(run.Key) && f.Has(run.Key) {
			continue // a stray copy must not count twice
		}
		if err := run.check(name); err != nil {
			return nil, f.damaged(name, err)
		}
		run.Started = run.Started.UTC()
		runs = append(runs, run)
	}
	return runs, nil
}

// check refuses a run that would be counted wrongly.
func (r *Run) check(file string) error {
	switch {
	case file != runFile(r.Key):
		return fmt.Errorf("its name is not that of the run %q", r.Key)
	case !slices.Contains(Statuses(), r.Status):
		return fmt.Errorf("unknown status %q", r.Status)
	case r.Status == Solved && len(r.Plans) == 0:
		return errors.New("it is solved and has no plan")
	}
	return nil
}
