package strata

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/input/taskfile"
	"github.com/strata-planner/strata/internal/pddl/datalog"
	"github.com/strata-planner/strata/pddl"
	"github.com/strata-planner/strata/sas"
)

// Load reads a task from a SAS file, from a PDDL domain and problem in either
// order, or from a problem whose domain lies beside it. Content decides the
// format. A file may be gzipped and in any common text encoding, and "-" is
// standard input. Load does not ground the task.
func Load(ctx context.Context, paths ...string) (*Task, error) {
	if len(paths) < 1 || len(paths) > 2 {
		return nil, &markedError{ErrBadInput, fmt.Errorf("a task is one file or two, not %d", len(paths))}
	}
	task, files, err := readFiles(ctx, paths)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, &markedError{ErrBadInput, err}
	case task != nil:
		return newTask(nil, task), nil
	}
	lifted, warnings, err := pddl.Parse(ctx, files...)
	if err != nil {
		return nil, markPDDL(err)
	}
	loaded := FromPDDL(lifted)
	loaded.warnings = warnings
	return loaded, nil
}

// readFiles returns either a SAS task or the texts of a PDDL task.
func readFiles(ctx context.Context, paths []string) (task *sas.Task, files []pddl.File, err error) {
	for _, path := range paths {
		task, file, err := readFile(ctx, path, len(paths) == 1)
		if task != nil || err != nil {
			return task, nil, err
		}
		files = append(files, file)
	}
	if len(files) == 2 || taskfile.Classify(files[0].Text) != taskfile.Problem || taskfile.HoldsDomain(files[0].Text) {
		return nil, files, nil
	}
	path, err := taskfile.FindDomain(paths[0])
	if err != nil {
		return nil, nil, err
	}
	_, domain, err := readFile(ctx, path, false)
	return nil, append([]pddl.File{domain}, files...), err
}

func readFile(ctx context.Context, path string, alone bool) (task *sas.Task, text pddl.File, err error) {
	file, err := source.Open(ctx, path)
	if err != nil {
		return nil, text, err
	}
	defer file.Close()
	start, err := file.Peek(file.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, text, &source.Error{File: file.Name, Err: err}
	}
	isSAS := taskfile.Classify(start) == taskfile.SAS
	switch {
	case isSAS && !alone:
		return nil, text, &source.Error{File: file.Name, Err: errors.New("a SAS file is a whole task, and goes with no other file")}
	case isSAS, alone && !mayBePDDL(path, start):
		task, err = readSAS(file)
		return task, text, err
	}
	text.Name = file.Name
	text.Text, err = file.ReadAll()
	return nil, text, err
}

// mayBePDDL decides which reader explains what is wrong with an unknown file.
func mayBePDDL(path string, start []byte) bool {
	start = bytes.TrimSpace(start)
	return len(start) > 0 && (start[0] == '(' || start[0] == ';') || taskfile.Classify(start) != taskfile.Unknown ||
		strings.Contains(strings.ToLower(path), ".pddl")
}

// readSAS streams the file, which may be far larger than its task.
func readSAS(file *source.File) (*sas.Task, error) {
	task, err := sas.Read(file.Name, file)
	if fault, ok := errors.AsType[*sas.SyntaxError](err); ok {
		column := utf8.RuneCountInString(fault.Text[:min(fault.Column-1, len(fault.Text))]) + 1
		err = &source.Diagnostic{File: fault.File, Line: fault.Line, Column: column, Text: fault.Text, Message: fault.Cause}
	}
	return task, err
}

func markPDDL(err error) error {
	switch {
	case errors.Is(err, pddl.ErrUnsupported):
		return &markedError{errors.ErrUnsupported, err}
	case errors.Is(err, pddl.ErrInvalid):
		return &markedError{ErrBadPDDL, err}
	case errors.Is(err, datalog.ErrTooLarge):
		return &markedError{errors.ErrUnsupported, err}
	}
	return err
}
