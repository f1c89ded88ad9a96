package report

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/bench/suite"
	"github.com/strata-planner/strata/internal/input/source"
)

const (
	markupName  = `<img src=x>"&amp;</svg>%s`
	formulaName = "=1+1"
)

// randomResults has every status, fixed horizons, and names that look like code.
func randomResults(seed uint64, tasks int) *store.Results {
	random := rand.New(rand.NewPCG(seed, 0))
	results := &store.Results{}
	results.Limits.Seconds = []float64{10, 0.25, 1800}[seed%3]
	results.Commands = [][]string{{"strata", markupName}}
	results.Configs = []store.Config{{Name: "plain"}, {Name: markupName}, {Name: formulaName, Peer: true, Args: []string{markupName}}}
	statuses := []store.Status{store.Solved, store.Solved, store.Solved, store.Timeout, store.Failed, store.OutOfMemory}
	for i := range tasks {
		task := suite.Task{Domain: []string{markupName, "@domain"}[i%2], Problem: fmt.Sprint("-p", i, markupName)}
		results.Tasks = append(results.Tasks, task)
		for _, config := range results.Configs {
			run := store.Run{
				Key:         store.Key{Config: config.Name, Task: task.Name(), Horizon: store.AnyHorizon},
				Status:      statuses[random.IntN(len(statuses))],
				WallSeconds: results.Limits.Seconds * math.Pow(1e-4, random.Float64()), PeakBytes: random.Int64N(1 << 30),
				Stages: []store.Stage{{Name: "read", Seconds: 1}, {Name: markupName}},
			}
			for horizon := range random.IntN(5) {
				outcome := []string{"satisfiable", "unsatisfiable", "unknown"}[random.IntN(3)]
				run.Horizons = append(run.Horizons, store.Effort{Horizon: horizon * i * i, Outcome: outcome, Seconds: float64(random.IntN(3))})
			}
			if run.Status == store.Solved {
				run.Plans = []store.Plan{{Seconds: run.WallSeconds, Actions: random.IntN(50), Cost: float64(random.Int64N(3) * 50)}}
				if i%2 == 1 {
					first := store.Plan{Seconds: run.WallSeconds / 2 * float64(seed%2), Cost: run.Plans[0].Cost + float64(int64(1)<<(2*seed))}
					run.Plans = append([]store.Plan{first}, run.Plans...)
				}
			} else {
				run.Message = markupName + "\n\x1b[2J"
			}
			fixed := run
			fixed.Horizon = 5
			results.Runs = append(results.Runs, run, fixed)
		}
	}
	return results
}

func write(t *testing.T, results *store.Results) store.Folder {
	t.Helper()
	folder := store.Folder(t.TempDir())
	if err := New(results).Write(folder); err != nil {
		t.Fatal(err)
	}
	return folder
}

func TestPlotsAreWellFormedWhateverTheResults(t *testing.T) {
	plots := 0
	for seed := range uint64(21) {
		files := os.DirFS(string(write(t, randomResults(seed, int(seed%7)))))
		err := fs.WalkDir(files, ".", func(name string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(name, ".svg") {
				return err
			}
			plots++
			svg, err := fs.ReadFile(files, name)
			for decoder := xml.NewDecoder(bytes.NewReader(svg)); err == nil; {
				_, err = decoder.Token()
			}
			if !errors.Is(err, io.EOF) || bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("9223372036854")) {
				t.Errorf("seed %d: %s is broken: %v", seed, name, err)
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if plots < 100 {
		t.Errorf("only %d plots", plots)
	}
}

func TestCSVHasOneInertRowARun(t *testing.T) {
	results := randomResults(0, 4)
	text, err := os.ReadFile(write(t, results).Path(CSVFile))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil || len(rows) != 1+len(results.Runs) {
		t.Fatalf("%d rows for %d runs: %v", len(rows), len(results.Runs), err)
	}
	if got := []string{rows[1][0], rows[2][0], rows[3][0]}; !slices.Equal(got, []string{"plain", markupName, "'" + formulaName}) {
		t.Errorf("the names are %q", got)
	}
	for _, cell := range slices.Concat(rows...) {
		if strings.IndexAny(cell, "=+-@") == 0 {
			t.Errorf("a spreadsheet would evaluate %q", cell)
		}
	}
}

func TestSummary(t *testing.T) {
	results := &store.Results{Experiment: store.Experiment{
		Limits:  store.Limits{Seconds: 100, MemoryBytes: 1 << 30},
		Configs: []store.Config{{Name: "quick"}, {Name: "slow"}},
		Tasks:   []suite.Task{{Domain: "d", Problem: "1"}, {Domain: "d", Problem: "2"}},
	}}
	add := func(config, task string, status store.Status, message string, plans ...store.Plan) {
		key := store.Key{Config: config, Task: task, Horizon: store.AnyHorizon}
		results.Runs = append(results.Runs, store.Run{Key: key, Status: status, Message: message, Plans: plans})
	}
	add("quick", "d/1", store.Solved, "", store.Plan{Seconds: 0.1, Actions: 6, Cost: 8})
	add("quick", "d/2", store.Solved, "", store.Plan{Seconds: 10, Actions: 1, Cost: 1})
	add("slow", "d/1", store.Solved, "", store.Plan{Seconds: 0.5, Actions: 4, Cost: 4})
	add("slow", "d/2", store.Invalid, "step\x1b 1")
	var got strings.Builder
	New(results).Print(&got)
	want := "Invalid plan from slow on d/2: step" + source.Printable("\x1b") + ` 1

2 tasks from 1 domain; each run had 100 s and 1024 MB
Configuration  Tasks  Solved  PAR-2 (s)  Agile  Quality  Invalid
quick              2       2       5.05   1.50     1.50        0
slow               2       1        100   1.00     1.00        1

First over second on the tasks that both solved, geometric means
First  Second  Tasks   Time    Quartiles  Memory  Actions  Cost
quick  slow        1  0.200  0.200–0.200       –     1.50  2.00

`
	if got.String() != want {
		t.Errorf("got:\n%s\nwant:\n%s", &got, want)
	}
}

func TestDifferentTasksAreACaveat(t *testing.T) {
	const caveat = "No configuration has all the tasks"
	results := randomResults(0, 3)
	if got := fmt.Sprint(New(results).caveats()); strings.Contains(got, caveat) {
		t.Errorf("with all runs: %s", got)
	}
	results.Runs = slices.DeleteFunc(results.Runs, func(run store.Run) bool {
		own := slices.IndexFunc(results.Configs, func(c store.Config) bool { return c.Name == run.Config })
		return run.Task != results.Tasks[own].Name()
	})
	if got := fmt.Sprint(New(results).caveats()); !strings.Contains(got, caveat) {
		t.Errorf("with one task each: %s", got)
	}
}

func TestOnlyStalePlotsAreRemoved(t *testing.T) {
	folder := write(t, randomResults(0, 4))
	if err := errors.Join(folder.Write("plots/mine.svg", nil), New(&store.Results{}).Write(folder)); err != nil {
		t.Fatal(err)
	}
	files := os.DirFS(string(folder))
	above, _ := fs.Glob(files, "plots/*.svg")
	below, _ := fs.Glob(files, "plots/*/*")
	if left := append(above, below...); !slices.Equal(left, []string{"plots/mine.svg"}) {
		t.Errorf("these are left: %q", left)
	}
}
