package suite

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/strata-planner/strata/internal/testkit"
)

const (
	domain  = "; a comment\n(define (domain d))"
	problem = "(define (problem p) (:domain d))"
)

// tree writes files and makes their folder the current one.
func tree(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func describe(t *testing.T, paths ...string) (lines []string) {
	t.Helper()
	tasks, err := Load(t.Context(), paths)
	if err != nil {
		t.Fatal(err)
	}
	for _, task := range tasks {
		lines = append(lines, task.Name()+" "+filepath.Base(task.DomainFile))
	}
	return lines
}

func TestFoldersAndFiles(t *testing.T) {
	tree(t, map[string]string{
		"a/plain/domain.pddl": domain, "a/plain/p10.pddl": problem, "a/plain/p2.pddl": problem, "a/plain/notes.txt": "x",
		"a/plain/._p2.pddl": "junk", "a/own/p01-domain.pddl": domain, "a/own/p01-big.pddl": problem,
		"a/ground/t.sas": "begin_version\n", "b/plain/domain.pddl": domain, "b/plain/p2.pddl": problem,
		"odd/rules.pddl": domain, "odd/case.pddl": problem,
		"one/dp.pddl": domain + problem, "one/pd.pddl": problem + domain, "one/broken.sas": "junk", "one/rules.pddl": domain + ";" + problem,
	})
	for paths, want := range map[string][]string{
		"a":                            {"ground/t.sas .", "own/p01-big.pddl p01-domain.pddl", "plain/p2.pddl domain.pddl", "plain/p10.pddl domain.pddl"},
		"one":                          {"one/broken.sas .", "one/dp.pddl .", "one/pd.pddl ."},
		"b b/plain/p2.pddl b/":         {"plain/p2.pddl domain.pddl"},
		"a/plain/p2.pddl b":            {"b/plain/p2.pddl domain.pddl", "a/plain/p2.pddl domain.pddl"},
		"odd/rules.pddl odd/case.pddl": {"odd/case.pddl rules.pddl"},
	} {
		if diff := cmp.Diff(want, describe(t, strings.Fields(paths)...)); diff != "" {
			t.Errorf("%s: %s", paths, diff)
		}
	}
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	tree(t, map[string]string{"d/domain.pddl": domain, "d/p 1.pddl": problem, "d/p2.pddl": problem})
	for name, text := range map[string]string{
		"tabs":        "domain\tproblem\tnote\nd/domain.pddl\td/p 1.pddl\t\nd/domain.pddl\td/p2.pddl",
		"spreadsheet": "\ufeffsep=;\r\nMy tasks;\r\nDomain;Problem;;\r\n\"d/domain.pddl\";d\\p 1.pddl;;\r\n;;;\r\nd/domain.pddl;d/p2.pddl;;\r\n",
		"typed":       "problem, domain\n\nd/p 1.pddl , d/domain.pddl\n# later\nd/p2.pddl,\n",
		"old header":  "# problem,sas,size\nproblem\nd/p 1.pddl\nd/p2.pddl\n",
		"hash header": "# problem,domain\nd/p 1.pddl,d/domain.pddl\nd/p2.pddl,d/domain.pddl\n",
		"numbered":    "#\tproblem\n1\td/p 1.pddl\n2\td/p2.pddl\n",
		"one column":  "problem\nd/p 1.pddl\nd/p2.pddl\nd/p2.pddl\n",
		"inches":      "problem\tnote\nd/p 1.pddl\ta 5\" disk\nd/p2.pddl\tthe \"hard\" one\n",
	} {
		if err := os.WriteFile("suite.tsv", []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff([]string{"d/p 1.pddl domain.pddl", "d/p2.pddl domain.pddl"}, describe(t, "suite.tsv")); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestBadSuites(t *testing.T) {
	tree(t, map[string]string{
		"d/domain.pddl": domain, "d/p.pddl": problem, "lone/deep/p.pddl": problem, "empty/readme": "",
		"missing":   "title\nproblem\nd/p.pddl\nd/q.pddl\n",
		"headless":  "d/domain.pddl\td/p.pddl\n",
		"wide":      "domain\tproblem\nd/domain.pddl\td/p.pddl\textra\n",
		"twice":     "problem\tProblem\n",
		"rowless":   "problem\n",
		"two forms": "problem\tsas\nd/p.pddl\twide\nd/p.pddl\tblank\n",
		"blank":     "domain\tproblem\nd/domain.pddl\t\n",
		"quote":     "problem\tnote\nd/p.pddl\t\"open\nd/p.pddl\t\n",
	})
	for path, want := range map[string]string{
		"missing":       `missing:4: column "problem": there is no file "d/q.pddl"`,
		"headless":      "headless:1: this is neither a task nor a table",
		"wide":          "wide:2: the row has 3 cells",
		"twice":         `twice:1: two columns are named "problem"`,
		"rowless":       "no rows",
		"two forms":     "two forms:3: an earlier row has the same problem",
		"blank":         "blank:2: the row names no problem",
		"quote":         "quote:2: ",
		"lone":          "found no domain",
		"empty":         "empty: no .pddl problem",
		"d/domain.pddl": "only domains",
		"absent":        "absent: ",
	} {
		if _, err := Load(t.Context(), []string{path}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
}

// Stored results hold digests, and would refuse their own tasks if these changed.
func TestDigests(t *testing.T) {
	tree(t, map[string]string{"domain.pddl": "d", "p.pddl": "p", "t.sas": "s", "suite.tsv": "problem,sas\np.pddl,t.sas\n,t.sas\n"})
	tasks, err := Load(t.Context(), []string{"suite.tsv"})
	if err != nil {
		t.Fatal(err)
	}
	want := []string{"cb8067690ac7b701", "08d90e07b578eac6", "08d90e07b578eac6", ""}
	if got := []string{tasks[0].Digest, tasks[0].SASDigest, tasks[1].Digest, tasks[1].SASDigest}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFilter(t *testing.T) {
	var tasks []Task
	for _, row := range [][4]string{{"a", "1", "strips", "5"}, {"a", "2", "axioms", "50"}, {"b", "1", "strips", ""}} {
		tasks = append(tasks, Task{Domain: row[0], Problem: row[1], Columns: map[string]string{"features": row[2], "size": row[3]}})
	}
	for _, c := range []struct {
		filter Filter
		want   string
	}{
		{Filter{}, "a/1 a/2 b/1"},
		{Filter{Include: []string{"^b", "2$"}}, "a/2 b/1"},
		{Filter{Include: []string{"1"}, Exclude: []string{"^a/"}}, "b/1"},
		{Filter{Where: []string{"Features = STRIPS"}}, "a/1 b/1"},
		{Filter{Where: []string{"size!="}}, "a/1 a/2"},
		{Filter{Where: []string{"size<50"}}, "a/1"},
		{Filter{Where: []string{"size>5", "size<=50"}}, "a/2"},
		{Filter{PerDomain: 1, Exclude: []string{"a/1"}}, "a/2 b/1"},
		{Filter{Where: []string{"colour=red"}}, `condition "colour=red": no such column; there are features, size`},
		{Filter{Where: []string{"features<3"}}, `condition "features<3": a/1 has "strips" there, which is not a number such as 1234.5`},
		{Filter{Where: []string{"features=adl"}}, `condition "features=adl": no row meets it; the column has ["strips" "axioms"]`},
		{Filter{Include: []string{"c"}}, "none of the 3 tasks passes the filters"},
	} {
		kept, err := c.filter.Apply(tasks)
		var got []string
		for _, task := range kept {
			got = append(got, task.Name())
		}
		if err != nil {
			got = append(got, err.Error())
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%+v: got %q, want %q", c.filter, got, c.want)
		}
	}
}

// The tables name each problem's domain; walking the folders must find the same.
func TestFoldersAgreeWithTheTables(t *testing.T) {
	walked, err := Load(t.Context(), []string{testkit.Benchmarks(t, "ipc"), testkit.Benchmarks(t, "unsolvable")})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"suite.tsv", "unsolvable.tsv"} {
		listed, err := Load(t.Context(), []string{testkit.Benchmarks(t, name)})
		if rows := testkit.Table(t, name); err != nil || len(listed) != len(rows) {
			t.Fatalf("%s: %d tasks for %d rows: %v", name, len(listed), len(rows), err)
		}
		for _, task := range listed {
			if !slices.ContainsFunc(walked, func(w Task) bool { return w.ProblemFile == task.ProblemFile && w.Digest == task.Digest }) {
				t.Errorf("the folders do not give %s with %s", task.Name(), task.DomainFile)
			}
		}
	}
}
