package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/sas"
)

// Root returns the directory that holds go.mod.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	for err == nil {
		if _, missing := os.Stat(filepath.Join(dir, "go.mod")); missing == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			break
		}
		dir = filepath.Dir(dir)
	}
	t.Fatalf("cannot find go.mod above the working directory: %v", err)
	return ""
}

// Benchmarks returns a path in the competition tasks, which are not part of
// the repository: they are in $STRATA_BENCHMARKS, or else in shared/benchmarks
// beside the checkout. It skips the test if the path does not exist.
func Benchmarks(t testing.TB, elements ...string) string {
	t.Helper()
	dir := os.Getenv("STRATA_BENCHMARKS")
	if dir == "" {
		dir = filepath.Join(Root(t), "..", "shared", "benchmarks")
	}
	path := filepath.Join(append([]string{dir}, elements...)...)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("no benchmarks: %v", err)
	}
	return path
}

// A Row is a line of a benchmark table, by column name. The cells of "domain",
// "problem" and "sas" are full paths, or empty.
type Row map[string]string

// Table reads a table such as "small.tsv" from [Benchmarks].
func Table(t testing.TB, name string) (rows []Row) {
	t.Helper()
	path := Benchmarks(t, name)
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimRight(string(text), "\n"), "\n")
	columns := strings.Split(lines[0], "\t")
	for _, line := range lines[1:] {
		row := Row{}
		for i, cell := range strings.Split(line, "\t") {
			if column := columns[i]; cell != "" && (column == "domain" || column == "problem" || column == "sas") {
				cell = filepath.Join(filepath.Dir(path), cell)
			}
			row[columns[i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

// Name returns the problem's folder and file, to name a subtest.
func (r Row) Name() string {
	return filepath.Base(filepath.Dir(r["problem"])) + "/" + filepath.Base(r["problem"])
}

// Int returns a cell's whole number, and false if it holds none.
func (r Row) Int(column string) (int, bool) {
	value, err := strconv.Atoi(r[column])
	return value, err == nil
}

// ReadSAS reads a SAS file, gzipped or not, or fails the test.
func ReadSAS(t testing.TB, path string) *sas.Task {
	t.Helper()
	file, err := source.Open(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	task, err := sas.Read(file.Name, file)
	if err != nil {
		t.Fatal(err)
	}
	return task
}

// Peer returns the path of another program on PATH, or skips the test.
func Peer(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		t.Skipf("%s is not on PATH", name)
	}
	return path
}
