// Package suite finds the tasks of a benchmark in folders, files and tables.
package suite

import (
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"hash/fnv"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/source"
	"github.com/strata-planner/strata/internal/taskfile"
)

// A Task is one planning problem, as PDDL, as SAS or as both. Its paths are absolute.
type Task struct {
	// Domain is the name of the problem's folder, with as many parent folders
	// as tell it from the others.
	Domain      string `json:"domain"`
	Problem     string `json:"problem"`
	DomainFile  string `json:"domain_file,omitempty"`
	ProblemFile string `json:"problem_file,omitempty"`
	SASFile     string `json:"sas_file,omitempty"`
	// Digest tells apart different tasks of one name.
	Digest string `json:"digest"`
	// Columns holds the task's row in a table, by lower-case column name.
	Columns map[string]string `json:"columns,omitempty"`
}

// Name returns the domain and the problem, as in "gripper/prob01.pddl".
func (t Task) Name() string { return t.Domain + "/" + t.Problem }

func (t Task) mainFile() string { return cmp.Or(t.ProblemFile, t.SASFile) }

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
		if err := tasks[i].digest(); err != nil {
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
	seen := map[[2]string]bool{}
	return slices.DeleteFunc(tasks, func(t Task) bool {
		key := [2]string{t.DomainFile, t.mainFile()}
		repeated := seen[key]
		seen[key] = true
		return repeated
	})
}

func assignNames(tasks []Task) {
	folders, uses := map[string]string{}, map[string]int{}
	for _, task := range tasks {
		folders[filepath.Dir(task.mainFile())] = ""
		uses[task.mainFile()]++
	}
	for folder := range folders {
		folders[folder] = uniqueTail(folder, folders)
	}
	for i := range tasks {
		task := &tasks[i]
		folder := filepath.Dir(task.mainFile())
		task.Domain, task.Problem = folders[folder], filepath.Base(task.mainFile())
		if uses[task.mainFile()] > 1 {
			domain, _ := filepath.Rel(folder, task.DomainFile)
			task.Problem += " with " + filepath.ToSlash(domain)
		}
		// Stored names are JSON text, and must read back as they were.
		task.Domain, task.Problem = strings.ToValidUTF8(task.Domain, "?"), strings.ToValidUTF8(task.Problem, "?")
	}
}

// uniqueTail returns the shortest end of folder that ends none of the others.
func uniqueTail(folder string, others map[string]string) (tail string) {
	for _, part := range slices.Backward(strings.Split(filepath.ToSlash(folder), "/")) {
		tail = path.Join(part, tail)
		shared := false
		for other := range others {
			shared = shared || other != folder && strings.HasSuffix(filepath.ToSlash(other), "/"+tail)
		}
		if !shared {
			break
		}
	}
	return tail
}

func (t *Task) digest() error {
	hash := fnv.New64a()
	for _, name := range []string{t.DomainFile, t.mainFile()} {
		if name == "" {
			continue
		}
		file, err := os.Open(name)
		if err == nil {
			_, err = io.Copy(hash, file)
			_ = file.Close()
		}
		if err != nil {
			return &source.Error{File: name, Err: err}
		}
		_, _ = fmt.Fprint(hash, "\x00")
	}
	t.Digest = hex.EncodeToString(hash.Sum(nil))
	return nil
}
