package store

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// The folders in testdata stand for what users have stored. They must never change.

func TestFormat1StaysReadable(t *testing.T) {
	folder := Folder(filepath.Join("testdata", "format1"))
	results, err := folder.Read()
	if err != nil || len(results.Runs) != 1 {
		t.Fatalf("got %+v, %v", results, err)
	}
	run := results.Runs[0]
	plan, _ := run.Best()
	key := Key{Config: "linear", Task: "sas/door.sas", Horizon: AnyHorizon}
	if run.Key != key || !folder.Has(key) || plan.Cost != 5 || plan.Actions != 5 || run.PeakBytes == 0 || run.WallSeconds == 0 ||
		len(run.Horizons) == 0 || len(run.Stages) == 0 || results.Limits != (Limits{10, 8 << 30}) {
		t.Errorf("got %+v", results)
	}
}

func TestStoredFractionalCostStaysReadable(t *testing.T) {
	results, err := Folder(filepath.Join("testdata", "format1-fractions")).Read()
	if err != nil || len(results.Runs) != 1 {
		t.Fatalf("got %+v, %v", results, err)
	}
	if plan, _ := results.Runs[0].Best(); plan.Cost != 37.0/12 {
		t.Errorf("got the cost %v", plan.Cost)
	}
}

// testdata/format1-keys uses every key of format 1.
func TestEveryStoredKeyIsStillRead(t *testing.T) {
	folder := Folder(filepath.Join("testdata", "format1-keys"))
	results, err := folder.Read()
	if err != nil || len(results.Runs) != 4 {
		t.Fatalf("got %+v, %v", results, err)
	}
	read := map[string]any{experimentFile: results.Experiment}
	for _, run := range results.Runs {
		read[runFile(run.Key)] = run
	}
	for name, value := range read {
		stored, err := os.ReadFile(folder.Path(name))
		if err != nil {
			t.Fatal(err)
		}
		again, err := json.Marshal(value)
		if err != nil {
			t.Fatal(err)
		}
		got := leaves(t, again)
		for path, want := range leaves(t, stored) {
			if got[path] != want {
				t.Errorf("%s: %s reads as %v, want %v", name, path, got[path], want)
			}
		}
	}
}

// leaves returns the plain values in a JSON text, by their paths.
func leaves(t *testing.T, text []byte) map[string]any {
	var root any
	if err := json.Unmarshal(text, &root); err != nil {
		t.Fatal(err)
	}
	found := map[string]any{}
	var walk func(path string, value any)
	walk = func(path string, value any) {
		switch value := value.(type) {
		case map[string]any:
			for key, member := range value {
				walk(path+"."+key, member)
			}
		case []any:
			for i, element := range value {
				walk(fmt.Sprintf("%s[%d]", path, i), element)
			}
		default:
			found[path] = value
		}
	}
	walk("", root)
	return found
}
