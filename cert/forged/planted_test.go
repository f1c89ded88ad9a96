package forged_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

var bugs = []struct{ name, file, right, wrong string }{
	{"goal entries", "partition.go", "return e != 1", "return false"},
	{"from infinite to finite", "partition.go", "} else if before[table] == infinite {", "} else if false {"},
	{"falls", "partition.go", "slices.Max(used) > t.costs[i]", "slices.Max(used) > t.costs[i]+1"},
	{"falls add up", "partition.go", "used[p.sums[table]]+fall", "max(used[p.sums[table]], fall)"},
	{"useless operators", "partition.go", "fall != useless", "fall == 0"},
	{"sure effects", "partition.go", "last.sets == e.sets && len(last.conditions) == 0", "last.sets == e.sets"},
	{"moves to none", "partition.go", "if ends {", "if false && ends {"},
	{"effects that may not fire", "partition.go", "stays && len(e.conditions) > 0", "false"},
	{"exclusive features", "tables.go", "return !t.excludes(atoms[i:i+1], b)", "return false"},
	{"derived features", "tables.go", " || t.derived(a)", ""},
	{"possible states", "tables.go", "possible && !t.excludes(known, a)", "possible && len(known) == 0"},
	{"estimates of successors", "closed.go", "c.reaches(c.next, rest, false)", "c.reaches(c.next, rest-1, false)"},
	{"estimates of listed states", "closed.go", "!c.reaches(s, need, true) && ", "!c.reaches(s, need-1, true) && "},
	{"ignored variables", "space.go", "binary.AppendVarint(key[:0], s.costs[i])", "key[:0]"},
	{"negative losses", "weights.go", "losses[i] < 0", "false"},
	{"implied losses", "weights.go", "(a) == isTrue", "(a) != isFalse"},
	{"derived weights", "weights.go", "weight > 0 && inv.derived(Atom(a))", "false"},
	{"the supply", "anylength.go", "losses, supply+1", "losses, supply"},
	{"the goal's parity", "parity.go", "len(sum) != 1 || ", ""},
	{"parity under conditions", "parity.go", "len(e.conditions) > 0 && len(terms[v]) > 0", "false"},
	{"open atoms", "parity.go", "return len(change) == 0", "return !change[isTrue]"},
	{"terms on two variables", "parity.go", "first == v || len(inv.effectsOn(o.effects, first)) == 0", "first >= 0"},
	{"derived terms", "parity.go", "inv.derived(a) || inv.derived(b)", "false"},
	{"axioms in successors", "space.go", "\ts.derive(next)\n", ""},
	{"axioms read", "space.go", "slices.Concat(s.goal, s.axiomsRead)", "s.goal"},
	{"axioms need", "facts.go", "needVariables(inv.axiomsRead)", ""},
	{"derived invariants", "facts.go", "} else if t.derived(a) {", "} else if false {"},
	{"derived zones", "closed.go", "} else if c.derived(a) {", "} else if false {"},
	{"restored preconditions", "facts.go", "!slices.Contains(o.precondition, e.sets)", "len(o.precondition) == 0"},
}

// Each bug is a new build of the checker, so without STRATA_PLANT=1 the test only sees that
// it can still be planted.
func TestForgeriesCatchABugInEachRule(t *testing.T) {
	for _, bug := range bugs {
		t.Run(bug.name, func(t *testing.T) {
			path, err := filepath.Abs(filepath.Join("..", bug.file))
			if err != nil {
				t.Fatal(err)
			}
			source, err := os.ReadFile(path)
			if err != nil || strings.Count(string(source), bug.right) != 1 {
				t.Fatalf("%s does not hold %q once: %v", bug.file, bug.right, err)
			} else if os.Getenv("STRATA_PLANT") == "" {
				return
			}
			planted, overlay := filepath.Join(t.TempDir(), bug.file), filepath.Join(t.TempDir(), "overlay.json")
			replacements, err := json.Marshal(map[string]any{"Replace": map[string]string{path: planted}})
			if err != nil || os.WriteFile(overlay, replacements, 0o600) != nil ||
				os.WriteFile(planted, []byte(strings.Replace(string(source), bug.right, bug.wrong, 1)), 0o600) != nil {
				t.Fatal("cannot write the overlay")
			}
			output, _ := exec.CommandContext(t.Context(), "go", "test", "-vet=off", "-overlay", overlay, "-failfast", "-run", "Crafted|OnlyWhereTrue").CombinedOutput()
			if !strings.Contains(string(output), "accepted a forgery") {
				t.Errorf("the bug went unnoticed: %s", output)
			}
		})
	}
}
