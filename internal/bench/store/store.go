// Package store keeps a benchmark's results in a folder:
//
//	experiment.json       limits, configurations and tasks
//	runs/CONFIG/…json     one file a run
//	plans/CONFIG/…plan    the plans
//
// Each file appears at once and whole, so a killed benchmark leaves no damage,
// and the nodes of a cluster can write to one folder without locks.
package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/fnv"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/sys/atomicfile"
)

// Format is the version of the files that this release writes. It reads all
// versions up to this one.
const Format = 1

const experimentFile = "experiment.json"

// A Folder is the path of a result folder.
type Folder string

// Path returns the path of a file in the folder, given with forward slashes.
func (f Folder) Path(name string) string { return filepath.Join(string(f), filepath.FromSlash(name)) }

// Has reports whether the folder holds a run.
func (f Folder) Has(key Key) bool {
	_, err := os.Stat(f.Path(runFile(key)))
	return err == nil
}

// Save stores a run.
func (f Folder) Save(run Run) error {
	run.Format = Format
	return f.WriteJSON(runFile(run.Key), run)
}

// SavePlan stores a plan of a run, and returns its name in the folder. The
// plans of an anytime run have numbers from 1; a lone plan has number 0.
func (f Folder) SavePlan(key Key, number int, text []byte) (string, error) {
	name := path.Join("plans", key.stem()+".plan")
	if number > 0 {
		name += "." + strconv.Itoa(number)
	}
	return name, f.Write(name, text)
}

// Write replaces a file in the folder atomically.
func (f Folder) Write(name string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(f.Path(name)), 0o777); err != nil {
		return &atomicfile.Error{Path: f.Path(name), Err: err}
	}
	return atomicfile.WriteBytes(context.Background(), f.Path(name), data)
}

// WriteJSON is like Write for a value that has a field "format".
func (f Folder) WriteJSON(name string, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return f.Write(name, append(data, '\n'))
}

// ReadJSON reads what WriteJSON wrote.
func (f Folder) ReadJSON(name string, value any) error {
	file := f.Path(name)
	data, err := os.ReadFile(file)
	if err != nil {
		return &source.Error{File: file, Err: err}
	}
	var header struct{ Format int }
	// An editor may have saved the file with a byte-order mark, or as UTF-16.
	if data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data); err == nil {
		err = json.Unmarshal(data, &header)
	}
	switch {
	case err != nil:
	case !utf8.Valid(data):
		err = errors.New("it is not UTF-8")
	case header.Format > Format:
		return &source.Diagnostic{File: file, Message: fmt.Sprintf(
			"the file has format %d, and this release of Strata reads up to %d; use a newer one", header.Format, Format)}
	case header.Format < 1:
		err = errors.New("it has no format version")
	default:
		err = json.Unmarshal(data, value)
	}
	if err != nil {
		return f.damaged(name, err)
	}
	return nil
}

func (f Folder) damaged(name string, cause error) error {
	return &source.Diagnostic{File: f.Path(name), Message: fmt.Sprintf("the file is damaged (%v); remove it and run the benchmark again", cause)}
}

func runFile(key Key) string { return path.Join("runs", key.stem()+".json") }

func (k Key) stem() string {
	stem := path.Join(FileName(k.Config), FileName(k.Task))
	if k.Horizon != AnyHorizon {
		stem += ".h" + strconv.Itoa(k.Horizon)
	}
	if k.Seed != 0 {
		stem += ".s" + strconv.Itoa(k.Seed)
	}
	return stem
}

// FileName turns any text into a file name that is safe on every system. A
// hash at its end keeps different texts apart, even where case is ignored.
func FileName(text string) string {
	const longest = 100
	readable := strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return '-'
	}, strings.TrimSuffix(text, ".pddl"))
	hash := fnv.New32a()
	_, _ = hash.Write([]byte(text))
	return strings.TrimLeft(fmt.Sprintf("%.*s-%08x", longest, readable, hash.Sum32()), "-")
}
