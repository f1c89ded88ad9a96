//go:build linux

package bench

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

var program string

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "strata-test-")
	if err != nil {
		panic(err)
	}
	program = filepath.Join(folder, "strata")
	code := 1
	if printed, err := exec.Command("go", "build", "-o", program, "../../cmd/strata").CombinedOutput(); err != nil {
		fmt.Printf("%s%v\n", printed, err)
	} else {
		code = m.Run()
	}
	_ = os.RemoveAll(folder)
	os.Exit(code)
}

// noteSources looks at the program's sources from within a test, so that the
// go command does not reuse a result from before they changed.
var noteSources = sync.OnceFunc(func() {
	_ = filepath.WalkDir("../..", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == ".git" && entry.IsDir() {
			return fs.SkipDir
		}
		if filepath.Ext(path) == ".go" {
			_, _ = os.Stat(path)
		}
		return nil
	})
})

// A desk is a user's working directory.
type desk struct {
	*testing.T
	dir string
}

func newDesk(t *testing.T) desk {
	t.Parallel()
	noteSources()
	d := desk{t, filepath.Join(t.TempDir(), "my 100% $desk")}
	d.write("tmp/.keep", "")
	return d
}

func (d desk) path(name string) string { return filepath.Join(d.dir, name) }

func (d desk) write(name, text string) {
	d.Helper()
	if err := os.MkdirAll(filepath.Dir(d.path(name)), 0o777); err != nil {
		d.Fatal(err)
	}
	if err := os.WriteFile(d.path(name), []byte(text), 0o777); err != nil {
		d.Fatal(err)
	}
}

// read returns "" for a file that is not there.
func (d desk) read(name string) string {
	text, _ := os.ReadFile(d.path(name))
	return string(text)
}

func (d desk) command(args ...string) *exec.Cmd {
	command := exec.Command(program, args...)
	command.Dir, command.Env = d.dir, append(os.Environ(), "TMPDIR="+d.path("tmp"))
	return command
}

// strata runs the program, and checks its exit code and what it prints.
func (d desk) strata(code int, want string, args ...string) {
	d.Helper()
	command := d.command(args...)
	printed, _ := command.CombinedOutput()
	if got := command.ProcessState.ExitCode(); got != code || !strings.Contains(string(printed), want) {
		d.Fatalf("strata %q: want exit code %d and %q, got %d and:\n%s", args, code, want, got, printed)
	}
}

// column returns a column of results.csv by "config problem", to which a
// horizon or a seed other than 0 is added.
func (d desk) column(folder, name string) map[string]string {
	d.Helper()
	rows, err := csv.NewReader(strings.NewReader(d.read(folder + "/results.csv"))).ReadAll()
	if err != nil || len(rows) == 0 {
		d.Fatalf("no results in %s: %v", folder, err)
	}
	values := map[string]string{}
	for _, cells := range rows[1:] {
		row := map[string]string{}
		for i, cell := range cells {
			row[rows[0][i]] = cell
		}
		key := strings.Join(strings.Fields(row["config"]+" "+row["problem"]+" "+row["horizon"]+" "+strings.TrimPrefix(row["seed"], "0")), " ")
		if _, repeated := values[key]; repeated {
			d.Errorf("%s has two rows for %s", folder, key)
		}
		values[key] = row[name]
	}
	return values
}

func (d desk) await(what string, happened func() bool) {
	d.Helper()
	for start := time.Now(); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > 2*time.Minute {
			d.Fatal("waited in vain for " + what)
		}
	}
}

// solvableTasks writes random tasks into the folder "tasks", and returns the
// length of each one's shortest plan, by brute force.
func (d desk) solvableTasks(count int) map[string]int {
	lengths := map[string]int{}
	for seed := uint64(0); len(lengths) < count; seed++ {
		task := testkit.RandomTask(seed, testkit.Features{})
		if plan, solvable := testkit.ShortestPlan(task); solvable && len(plan) > 0 {
			var text bytes.Buffer
			if err := sas.Write(&text, task); err != nil {
				d.Fatal(err)
			}
			name := fmt.Sprintf("t%d.sas", len(lengths))
			d.write("tasks/"+name, text.String())
			lengths[name] = len(plan)
		}
	}
	return lengths
}

// gatedPeer plans with Strata and logs each start. On the task t2 it waits for
// as long as the file "gate" exists, having written its process id there.
func (d desk) gatedPeer() string {
	d.write("strata", "#!/bin/sh\nexec '"+program+"' \"$@\"\n")
	d.write("peer", `#!/bin/sh
cd "$(dirname "$0")"
basename "$1" >>starts
case $1 in *t2.sas) [ -e gate ] && echo $$ >gate; while [ -e gate ]; do sleep 0.05; done; esac
exec ./strata plan "$1" --plan-file "$2"
`)
	d.write("gate", "")
	return "gated=./peer {sas} {plan}"
}

func (d desk) openGate() {
	if err := os.Remove(d.path("gate")); err != nil {
		d.Fatal(err)
	}
}

func (d desk) equal(want, got any) {
	d.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		d.Error(diff)
	}
}

func allSolved(tasks map[string]int, configs ...string) map[string]string {
	statuses := map[string]string{}
	for task := range tasks {
		for _, config := range configs {
			statuses[config+" "+task] = "solved"
		}
	}
	return statuses
}
