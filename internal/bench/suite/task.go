package suite

import (
	"cmp"
	"encoding/hex"
	"hash/fnv"
	"io"
	"os"

	"github.com/strata-planner/strata/internal/input/source"
)

// A Task is one planning problem, as PDDL, as SAS or as both. Its paths are absolute.
type Task struct {
	// Domain is the name of the problem's folder, with as many parent folders
	// as tell it from the others.
	Domain  string `json:"domain"`
	Problem string `json:"problem"`
	// DomainFile is empty if ProblemFile is, or holds its own domain.
	DomainFile  string `json:"domain_file,omitempty"`
	ProblemFile string `json:"problem_file,omitempty"`
	SASFile     string `json:"sas_file,omitempty"`
	// Digest tells apart different tasks of one name. It covers the PDDL, or
	// else the SAS file. SASDigest covers the SAS file of a task that has both.
	Digest    string `json:"digest"`
	SASDigest string `json:"sas_digest,omitempty"`
	// Columns holds the task's row in a table, by lower-case column name.
	Columns map[string]string `json:"columns,omitempty"`
}

// Name returns the domain and the problem, as in "gripper/prob01.pddl".
func (t Task) Name() string { return t.Domain + "/" + t.Problem }

func (t Task) mainFile() string { return cmp.Or(t.ProblemFile, t.SASFile) }

// Files are the paths that make a task what it is, whatever its name.
type Files struct{ domain, main string }

// Files returns the task's identity within one file system.
func (t Task) Files() Files { return Files{t.DomainFile, t.mainFile()} }

// SameContent reports whether two tasks agree in the forms that both come in.
func (t Task) SameContent(other Task) bool {
	return t.Digest == other.Digest && (t.SASDigest == other.SASDigest || t.SASDigest == "" || other.SASDigest == "")
}

func (t *Task) addDigests() (err error) {
	if t.Digest, err = digest(t.DomainFile, t.mainFile()); err == nil && t.ProblemFile != "" && t.SASFile != "" {
		t.SASDigest, err = digest(t.SASFile)
	}
	return err
}

// digest is part of the stored format, and must never change.
func digest(files ...string) (string, error) {
	hash := fnv.New64a()
	for _, name := range files {
		if name == "" {
			continue
		}
		file, err := os.Open(name)
		if err == nil {
			_, err = io.Copy(hash, file)
			_ = file.Close()
		}
		if err != nil {
			return "", &source.Error{File: name, Err: err}
		}
		_, _ = hash.Write([]byte{0})
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}
