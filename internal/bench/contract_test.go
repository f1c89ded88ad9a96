//go:build linux

package bench

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/internal/testkit/contract"
)

// The columns come from real runs, since those of the stages take their names
// from the planner.
func TestContractOfTheResults(t *testing.T) {
	d := newDesk(t)
	tasks := filepath.Join(testkit.Root(t), "testdata", "tasks")
	d.strata(0, "", "bench", filepath.Join(tasks, "kitchen", "p01.pddl"), "--out", "r",
		"--config", "plain=", "--config", "anytime=--anytime", "--config", "optimal=--optimal cost", "--config", "certified=--certificate c")
	var offered []string
	for _, column := range d.columnNames("r") {
		offered = append(offered, "results.csv: column "+column)
	}
	for _, status := range store.Statuses() {
		offered = append(offered, "results.csv: status "+string(status))
	}
	entries, err := os.ReadDir(d.path("r"))
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") {
			offered = append(offered, "result folder: "+entry.Name())
		}
	}
	contract.Check(t, "results.txt", offered)
}

func TestAStoredFolderGivesItsStoredCSV(t *testing.T) {
	d := newDesk(t)
	stored := filepath.Join(testkit.Root(t), "internal", "bench", "store", "testdata", "format1-keys")
	if err := os.CopyFS(d.path("r"), os.DirFS(stored)); err != nil {
		t.Fatal(err)
	}
	d.write("before/results.csv", d.read("r/results.csv"))
	d.strata(0, "", "report", "r")
	for _, column := range d.columnNames("before") {
		d.equal(d.column("before", column), d.column("r", column))
	}
}

func (d desk) columnNames(folder string) []string {
	header, _, _ := strings.Cut(d.read(folder+"/results.csv"), "\n")
	return strings.Split(strings.TrimSpace(header), ",")
}
