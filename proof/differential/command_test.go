package differential

// This test gives both programs the same command lines.

import (
	"bytes"
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/strata-planner/strata/internal/testkit"
)

func TestCommandLines(t *testing.T) {
	p, strata := verified(t), built(t, "strata")
	strata.dir = p.dir
	task, file := ferry(t, "actions")
	task.Operators[0].Name, task.Operators[1].Name = "Odd  (name", "odd (a;b) name"
	odd := must(os.ReadFile(p.writeTask(task)))
	task, _ = ferry(t, "actions")
	text := must(os.ReadFile(p.writeTask(task)))
	plan := strata.run(nil, "plan", "task.sas").output
	for name, content := range map[string][]byte{
		"odd.sas": odd, "task.sas.gz": zipped(text), "cut.sas": text[:len(text)/2], "cut.sas.gz": zipped(text)[:100], "empty": nil,
		"windows.sas": append([]byte("\ufeff"), bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))...),
		"mac.sas":     bytes.ReplaceAll(text, []byte("\n"), []byte("\r")),
		"wide.sas":    must(binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune("\ufeff"+string(text))))),
		"task.cert":   file, "plan": []byte(plan), "odd.plan": []byte(strata.run(odd, "plan", "-").output),
		"loud.plan":    []byte(strings.ToUpper(strings.ReplaceAll(plan, " ", " \t"))),
		"stamped.plan": []byte("7.5: " + strings.Join(strings.SplitAfterN(plan, "\n", 2)[1:], "") + "0: " + strings.Replace(strings.SplitAfter(plan, "\n")[0], ")", ") [1.0]", 1)),
		"door.sas":     must(os.ReadFile(filepath.Join(testkit.Root(t), "testdata", "tasks", "sas", "door.sas"))),
		"unknown.plan": []byte("(fly)"), "open.plan": []byte("(fly"),
		"unsat": []byte("s UNSATISFIABLE\n"), "short": []byte("1 0\n"), "words": []byte("v 1 x\n"),
	} {
		p.write(name, content)
	}
	for line, want := range map[string]int{
		"validate task.sas plan": 0, "validate task.sas.gz plan": 0, "validate windows.sas plan": 0, "validate mac.sas plan": 0,
		"validate wide.sas plan": 0, "validate - plan": 0, "validate odd.sas odd.plan": 0, "validate task.sas loud.plan": 0,
		"validate task.sas stamped.plan": 0, "validate -q task.sas --time-limit 1m30s plan --memory-limit=2G": 0,
		"validate task.sas empty": 1, "validate task.sas unknown.plan": 1, "validate task.sas open.plan": 33,
		"validate cut.sas plan": 33, "validate cut.sas.gz plan": 33, "validate empty plan": 33, "validate missing plan": 33, "validate . plan": 33,
		"validate task.sas": 36, "validate - -": 36, "validate task.sas plan --horizon 1": 36, "validate task.sas plan --time-limit soon": 36,

		"verify task.sas --certificate task.cert": 0, "verify --certificate=task.cert wide.sas": 0, "verify odd.sas --certificate task.cert": 1,
		"verify task.sas --certificate plan": 1, "verify task.sas --certificate empty": 1, "verify task.sas --certificate missing": 33,
		"verify task.sas": 36, "verify task.sas --certificate": 36, "verify - --certificate -": 36,

		"encode door.sas --horizon 2 -o out.cnf": 0, "encode door.sas --horizon 0 --encoding reference --output " + os.DevNull: 0,
		"encode door.sas --horizon 2 -o missing/out.cnf": 33, "encode door.sas --horizon 2 -o door.sas": 36, "encode door.sas": 36,
		"encode door.sas --horizon -1": 36, "encode door.sas --horizon 400000000": 36, "encode door.sas --horizon 1 --encoding none": 36,
		"encode door.sas --horizon 9000000 --time-limit 0.1 -o late.cnf": 23,

		"decode door.sas --horizon 5 --model unsat": 1, "decode door.sas --horizon 5 --model short": 1,
		"decode door.sas --horizon 5 --model words": 33, "decode door.sas --horizon 5 --model empty": 33, "decode door.sas --horizon 5": 36,
	} {
		expected, got := strata.run(text, strings.Fields(line)...), p.run(text, strings.Fields(line)...)
		if got != expected || got.code != want || (want != 0) != (p.errors != "") {
			t.Errorf("%s: want exit %d\n  strata-verified: %+v %s\n  strata: %+v %s", line, want, got, p.errors, expected, strata.errors)
		}
	}
	if left := must(filepath.Glob(filepath.Join(p.dir, ".*"))); len(left) > 0 || fileExists(filepath.Join(p.dir, "late.cnf")) {
		t.Errorf("a half-written file is left: %v", left)
	}
}

func fileExists(path string) bool { _, err := os.Stat(path); return err == nil }

func TestErrorsNameTheLineAndTheCause(t *testing.T) {
	p := verified(t)
	task, _ := ferry(t, "actions")
	path := p.writeTask(task)
	problem := filepath.Join(testkit.Root(t), "testdata", "certificates", "across.pddl")
	for _, test := range []struct {
		input, line string
		code        int
		message     string
	}{
		{"begin_version\n3\nend_version\nbegin_metric\n2\n", "encode - --horizon 1", badFile, `-:5: expected the metric flag, from 0 to 1, found "2"`},
		{"; a comment\n\n(fly away)", "validate task.sas -", rejected, "-:3: invalid plan: step 1: the task has no operator (fly away)"},
		{"\nSTEP 0: fly(away)", "validate task.sas -", badFile, "-:2: expected an action"},
		{string(must(os.ReadFile(problem))), "encode - --horizon 1", unsupported, "strata translate --canonical"},
		{"", "encode task.sas --horizon 1 --encoding exists", unsupported, "only the reference encoding"},
	} {
		if got := p.run([]byte(test.input), strings.Fields(test.line)...); got.code != test.code || !strings.Contains(p.errors, test.message) {
			t.Errorf("%s on %s: got %+v %s; want exit %d and %q", test.line, path, got, p.errors, test.code, test.message)
		}
	}
}
