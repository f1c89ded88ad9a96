package store

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/strata-planner/strata/internal/bench/suite"
)

func experiment(flag string) Experiment {
	return Experiment{
		Limits:  Limits{Seconds: 10},
		Configs: []Config{{Name: "c", Args: []string{flag}}},
		Tasks: []suite.Task{
			{Domain: "d", Problem: "1", ProblemFile: "/a/d/1", Digest: "x", SASDigest: "s"},
			{Domain: "d", Problem: "2", ProblemFile: "/a/d/2", Digest: "y"},
		},
	}
}

func filled(t *testing.T, name string, e Experiment, tasks ...string) Folder {
	t.Helper()
	folder := Folder(name)
	_, err := folder.Extend(e, nil)
	for _, task := range tasks {
		key := Key{Config: "c", Task: task, Horizon: AnyHorizon}
		err = errors.Join(err, folder.Save(Run{Key: key, Status: Solved, Plans: []Plan{{File: "plans/p"}}}))
	}
	if err != nil {
		t.Fatal(err)
	}
	return folder
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if !strings.Contains(fmt.Sprint(err), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestUnreadableFilesAreNamed(t *testing.T) {
	t.Chdir(t.TempDir())
	folder := filled(t, "r", experiment("-a"), "d/1")
	file := runFile(Key{Config: "c", Task: "d/1", Horizon: AnyHorizon})
	const head = `{"format":1,"config":"c","task":"d/1","horizon":-1,`
	for text, want := range map[string]string{
		`{"format":2}`:                        "has format 2",
		`{"format":1,"sta`:                    "is damaged",
		`{}`:                                  "no format",
		head + "\"message\":\"\xe9\"}":        "not UTF-8",
		head + `"status":"Solved"}`:           `unknown status "Solved"`,
		head + `"status":"solved"}`:           "has no plan",
		head + `"status":"timeout","seed":1}`: "its name is not that of the run",
	} {
		if err := folder.Write(file, []byte(text)); err != nil {
			t.Fatal(err)
		}
		_, err := folder.Read()
		wantError(t, err, want)
		wantError(t, err, folder.Path(file))
	}
	_, err := Folder("elsewhere").Read()
	wantError(t, err, "no result folder")
}

func TestExtendRefusesWhatDoesNotBelong(t *testing.T) {
	t.Chdir(t.TempDir())
	folder := filled(t, "r", experiment("-a"), "d/1")
	extend := func(more Experiment, rerun []string) error {
		_, err := folder.Extend(more, rerun)
		return err
	}
	translated := experiment("-a")
	translated.Tasks[0].SASDigest = "t"
	wantError(t, extend(translated, nil), "task d/1 differ")
	longer, edited := experiment("-a"), experiment("-a")
	longer.Limits.Seconds, edited.Tasks[0].Digest = 20, "z"
	wantError(t, extend(longer, nil), "the limits are 10 s")
	wantError(t, extend(edited, nil), "task d/1 differ")
	wantError(t, extend(experiment("-b"), nil), `"c" stands for: strata plan -a`)
	if err := extend(experiment("-b"), []string{"c"}); err != nil {
		t.Fatal(err)
	}
	if results, err := folder.Read(); err != nil || len(results.Runs) != 0 || results.Configs[0].Args[0] != "-b" {
		t.Errorf("after a rerun: %+v, %v", results, err)
	}
}

func TestMerge(t *testing.T) {
	t.Chdir(t.TempDir())
	first := filled(t, "first", experiment("-a"), "d/1")
	results, err := Merge([]Folder{
		first, "./first", filled(t, "rest", experiment("-a"), "d/2"),
		filled(t, "again", experiment("-a"), "d/1"), filled(t, "other", experiment("-b"), "d/2"),
	}, "first")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, run := range results.Runs {
		got = append(got, run.String()+" "+run.Plans[0].File)
	}
	want := []string{"c on d/1 plans/p", "c on d/2 ../rest/plans/p", "c (again) on d/1 ../again/plans/p", "c (other) on d/2 ../other/plans/p"}
	if diff := cmp.Diff(want, got); diff != "" || len(results.Tasks) != 2 || len(results.Configs) != 3 {
		t.Errorf("%s%+v", diff, results.Experiment)
	}
	longer := experiment("-a")
	longer.Limits.Seconds = 20
	_, err = Merge([]Folder{first, filled(t, "longer", longer)}, "out")
	wantError(t, err, "longer does not fit")
}

func TestATaskKeepsItsFirstName(t *testing.T) {
	t.Chdir(t.TempDir())
	first, wider := filled(t, "first", experiment("-a"), "d/1"), experiment("-a")
	wider.Tasks[0].Domain = "a/d"
	results, err := Merge([]Folder{first, filled(t, "wider", wider, "a/d/1")}, "out")
	if err != nil || len(results.Tasks) != 2 || results.Runs[1].String() != "c (wider) on d/1" {
		t.Errorf("merged: %+v, %v", results, err)
	}
	if tasks, err := first.Extend(wider, nil); err != nil || tasks[0].Name() != "d/1" {
		t.Errorf("extended: %+v, %v", tasks, err)
	}
}

func TestCopiesAndResavedFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	folder := filled(t, "r", experiment("-a"), "d/1")
	file := runFile(Key{Config: "c", Task: "d/1", Horizon: AnyHorizon})
	text, err := os.ReadFile(folder.Path(file))
	text = []byte(strings.Replace(string(text), "0001-01-01T00:00:00Z", "2026-01-01T05:30:00+05:30", 1))
	if err = errors.Join(err, folder.Write(file+" copy.json", text), folder.Write(file, append([]byte("\ufeff"), text...))); err != nil {
		t.Fatal(err)
	}
	if results, err := folder.Read(); err != nil || len(results.Runs) != 1 || results.Runs[0].Started.Hour() != 0 {
		t.Errorf("got %+v, %v", results, err)
	}
}

func TestLock(t *testing.T) {
	folder := Folder(t.TempDir())
	unlock, err := folder.Lock()
	if err != nil {
		t.Fatal(err)
	}
	_, err = folder.Lock()
	wantError(t, err, "another benchmark")
	unlock()
	if unlock, err = folder.Lock(); err != nil {
		t.Fatal(err)
	}
	unlock()
}

func TestFileNamesAreSafeAndDistinct(t *testing.T) {
	seen := map[string]bool{}
	for _, text := range []string{"a", "A", "a/b", "a-b", "..", "../..", "-rf", "nul", "日本", "中国", strings.Repeat("x", 300), strings.Repeat("x", 301)} {
		name := strings.ToLower(FileName(text))
		if seen[name] || !filepath.IsLocal(name) || strings.ContainsAny(name, `/\`) || name[0] == '-' || len(name) > 120 {
			t.Errorf("%q gives %q", text, name)
		}
		seen[name] = true
	}
}

func TestShellLineSurvivesAShell(t *testing.T) {
	if _, err := os.Stat("/bin/bash"); err != nil {
		t.Skip(err)
	}
	words := []string{"plain", "", "a b", "it's", "$HOME", "`id`", "a;b", "{a,b}", "{1..3}", "{plan}", "*", "~", "x\ny", `\`}
	printed, err := exec.Command("/bin/bash", "-c", `printf '%s|' `+ShellLine(words)).Output()
	if want := strings.Join(words, "|") + "|"; err != nil || string(printed) != want {
		t.Errorf("got %q, %v", printed, err)
	}
}
