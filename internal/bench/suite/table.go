package suite

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/input/taskfile"
)

const separators = "\t,;|"

// A table lists one task a row. Its columns "domain", "problem" and "sas" hold
// paths relative to the table; the others only serve filters.
type table struct {
	path    string
	reader  *csv.Reader
	columns []string
	// skipped counts the lines above the header.
	skipped int
}

func readTable(ctx context.Context, path string) ([]Task, error) {
	text, err := source.ReadFile(ctx, path)
	if err != nil {
		return nil, err
	}
	t := table{path: path}
	if err := t.readHeader(text); err != nil {
		return nil, err
	}
	var tasks []Task
	sasFiles := map[Files]string{}
	for {
		cells, err := t.reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if malformed, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, &source.Diagnostic{File: path, Line: t.skipped + malformed.StartLine, Message: malformed.Err.Error()}
		}
		if err := t.checkQuotes(cells); err != nil {
			return nil, err
		}
		if strings.TrimSpace(strings.Join(cells, "")) == "" || strings.HasPrefix(cells[0], "#") {
			continue
		}
		task, err := t.task(ctx, cells)
		if err != nil {
			return nil, err
		}
		if earlier, repeated := sasFiles[task.Files()]; repeated && earlier != task.SASFile {
			return nil, t.errorf("an earlier row has the same problem with another SAS file")
		}
		tasks, sasFiles[task.Files()] = append(tasks, task), task.SASFile
	}
	if len(tasks) == 0 {
		return nil, &source.Diagnostic{File: path, Line: t.skipped + 1, Message: "the table has no rows below its header"}
	}
	return tasks, nil
}

// readHeader takes for the header the first line that names a column of tasks.
// One that starts with "#" is taken only if there is no other.
func (t *table) readHeader(text []byte) error {
	for _, commented := range []bool{false, true} {
		t.skipped = 0
		for rest := text; len(rest) > 0; t.skipped++ {
			header, isComment := bytes.CutPrefix(rest, []byte("#"))
			if bytes.IndexAny(header, separators) == 0 { // a column named "#"
				header, isComment = rest, false
			}
			if isComment == commented && t.startAt(header) {
				return t.checkColumns()
			}
			_, rest, _ = bytes.Cut(rest, []byte("\n"))
		}
	}
	return &source.Diagnostic{File: t.path, Line: 1, Message: `this is neither a task nor a table of tasks: ` +
		`no line is a header with a column "problem" or "sas"`}
}

// startAt reports whether some separator makes a header of the text's first
// line, and if so reads on with that separator.
func (t *table) startAt(text []byte) bool {
	line, _, _ := bytes.Cut(text, []byte("\n"))
	for _, separator := range separators {
		columns, _ := newReader(line, separator).Read()
		for i := range columns {
			columns[i] = strings.ToLower(strings.TrimSpace(columns[i]))
		}
		if slices.Contains(columns, "problem") || slices.Contains(columns, "sas") {
			t.columns, t.reader = columns, newReader(text, separator)
			_, _ = t.reader.Read()
			return true
		}
	}
	return false
}

func (t *table) checkColumns() error {
	for i, column := range t.columns {
		if column != "" && slices.Index(t.columns, column) < i {
			return t.errorf("two columns are named %q", column)
		}
	}
	return nil
}

func newReader(text []byte, separator rune) *csv.Reader {
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	reader.LazyQuotes = true // in tab-separated files, a quote is often just a character
	return reader
}

// checkQuotes refuses a cell that has swallowed the rows below it.
func (t *table) checkQuotes(cells []string) error {
	for _, cell := range cells {
		if _, rest, _ := strings.Cut(cell, "\n"); strings.ContainsAny(rest, "\t/\\") || strings.HasSuffix(rest, "\n") {
			return t.errorf("a quote opens a cell here, and the cell runs on into the next rows")
		}
	}
	return nil
}

// errorf returns an error about the row that was read last.
func (t *table) errorf(format string, arguments ...any) error {
	line, _ := t.reader.FieldPos(0)
	return &source.Diagnostic{File: t.path, Line: t.skipped + line, Message: fmt.Sprintf(format, arguments...)}
}

func (t *table) task(ctx context.Context, cells []string) (task Task, err error) {
	if len(cells) > len(t.columns) && strings.TrimSpace(strings.Join(cells[len(t.columns):], "")) != "" {
		return task, t.errorf("the row has %d cells, but the header has %d", len(cells), len(t.columns))
	}
	task.Columns = map[string]string{}
	for i, column := range t.columns {
		if column != "" {
			task.Columns[column] = ""
			if i < len(cells) {
				task.Columns[column] = strings.TrimSpace(cells[i])
			}
		}
	}
	for i, file := range []*string{&task.DomainFile, &task.ProblemFile, &task.SASFile} {
		column := []string{"domain", "problem", "sas"}[i]
		if *file, err = t.file(column, task.Columns[column]); err != nil {
			return task, err
		}
	}
	switch {
	case task.mainFile() == "":
		err = t.errorf("the row names no problem and no SAS file")
	case task.ProblemFile == "":
		task.DomainFile = ""
	case task.DomainFile == "" && !isWholeTask(ctx, task.ProblemFile):
		if task.DomainFile, err = taskfile.FindDomain(task.ProblemFile); err != nil {
			err = t.errorf("%v", err)
		}
	}
	return task, err
}

func (t *table) file(column, cell string) (string, error) {
	if cell == "" {
		return "", nil
	}
	for _, path := range []string{cell, strings.ReplaceAll(cell, `\`, "/")} {
		if !filepath.IsAbs(path) {
			path = filepath.Join(filepath.Dir(t.path), path)
		}
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			return filepath.Abs(path)
		}
	}
	return "", t.errorf("column %q: there is no file %q; paths are relative to the table", column, cell)
}
