//go:build linux

package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/testkit"
)

func TestComparesTheSchedulesByDefault(t *testing.T) {
	d := newDesk(t)
	tasks := d.solvableTasks(2)
	d.strata(0, "PAR-2", "bench", "tasks", "--out", "r", "--jobs", "2")
	d.equal(allSolved(tasks, horizon.Builtin()...), d.column("r", "status"))
	for run, file := range d.column("r", "plan_file") {
		d.strata(0, "cost "+d.column("r", "cost")[run], "validate", "tasks/"+strings.Fields(run)[1], "r/"+file)
	}
	if !strings.Contains(d.read("r/report.html"), "Time spent on each horizon") || d.read("r/plots/cactus.svg") == "" {
		t.Error("plots are missing")
	}
}

func TestFixedHorizonsAgreeWithBruteForce(t *testing.T) {
	d := newDesk(t)
	want := map[string]string{}
	for task, length := range d.solvableTasks(4) {
		for horizon := range 3 {
			want[fmt.Sprint("s ", task, " ", horizon)] = map[bool]string{true: "solved", false: "no-plan-within-horizon"}[horizon >= length]
		}
	}
	d.strata(0, "satisfiable / unsatisfiable", "bench", "tasks", "--out", "r", "--horizons", "2,0,1,2", "--config", "s=--encoding sequential")
	got := d.column("r", "status")
	d.equal(want, got)
	d.strata(0, "exists builtin", "bench", "tasks", "--out", "all", "--horizons", "1")
}

func TestReportsAreRebuiltAndMerged(t *testing.T) {
	d := newDesk(t)
	tasks := d.solvableTasks(3)
	d.strata(0, "", "bench", "tasks", "--out", "a", "--config", "s=", "--filter", "t0")
	d.strata(0, "", "bench", "tasks", "--out", "b", "--config", "s=", "--exclude", "t0")
	d.strata(0, "3 tasks", "report", "a", "b", "--out", "both")
	d.equal(allSolved(tasks, "s"), d.column("both", "status"))
	d.strata(0, "", "report", "b", "--out", "again")
	d.equal(d.read("b/report.html"), d.read("again/report.html"))
	d.strata(0, "1 task from", "report", "b", "--filter", "t1")
}

func door(t *testing.T) string {
	return filepath.Join(testkit.Root(t), "testdata", "tasks", "sas", "door.sas")
}

const doorPlan = "(go hall study)\n(take key)\n(go study hall)\n(unlock door)\n(go hall garden)\n"

func TestHowPeersEnd(t *testing.T) {
	d := newDesk(t)
	d.write("good", doorPlan)
	args := []string{"bench", door(t), "--out", "r", "--config", "s=", "--memory-limit", "200", "--jobs", "3"}
	want := map[string]string{"s door.sas": "solved"}
	for name, c := range map[string][2]string{
		"plain":    {`cp "$2/good" "$1"`, "solved"},
		"default":  {`cp "$2/good" sas_plan`, "solved"},
		"hungry":   {`exec tail /dev/zero`, "out-of-memory"},
		"silent":   {`true`, "gave-up"},
		"touching": {`touch "$1"; exit 12`, "gave-up"},
		"crash":    {`echo broken >&2; kill -SEGV $$`, "error"},
		"refusing": {`exit 34`, "unsupported"},
	} {
		args = append(args, "--peer", name+"=sh -c '"+c[0]+"' sh {plan} {cwd}")
		want[name+" door.sas"] = c[1]
	}
	want["lifted door.sas"] = "unsupported"
	d.strata(0, "crash failed in 1 run, first on sas/door.sas: exit code 139 broken", append(args, "--peer", "lifted=cat {domain} {problem}")...)
	d.equal(want, d.column("r", "status"))
}

func TestPeersThatAreCutOff(t *testing.T) {
	d := newDesk(t)
	d.strata(0, "", "bench", door(t), "--out", "r", "--config", "s=", "--time-limit", "3", "--jobs", "3",
		"--peer", `cut=sh -c 'echo "(go hall study)" >plan; sleep 60'`,
		"--peer", `anytime=sh -c 'echo "(go hall study) (go study hall) $0" >plan.1; echo "$0" >plan.2; echo "(go ha" >plan.3; sleep 60' '`+doorPlan+"'")
	statuses := d.column("r", "status")
	d.equal("timeout solved", statuses["cut door.sas"]+" "+statuses["anytime door.sas"])
	results, err := store.Folder(d.path("r")).Read()
	if err != nil {
		t.Fatal(err)
	}
	for _, run := range results.Runs {
		if run.Config == "anytime" && (len(run.Plans) != 2 || run.Plans[0].Cost != 7 || run.Plans[1].Cost != 5 || run.Seconds() >= run.WallSeconds) {
			t.Errorf("the anytime run is %+v", run)
		}
	}
}

func TestWrongAnswersAreFlagged(t *testing.T) {
	d := newDesk(t)
	for i, c := range [][2]string{
		{`echo "(take key)" >plan`, "Invalid plan from liar"},
		{`echo "(fly away)" >plan`, "Invalid plan from liar"},
		{`echo "(((" >plan`, "Invalid plan from liar"},
		{`exit 11`, "Contradiction: liar on sas/door.sas says that there is no plan"},
	} {
		out := strconv.Itoa(i)
		d.strata(1, c[1], "bench", door(t), "--out", out, "--config", "s=", "--peer", "liar=sh -c '"+c[0]+"'")
		d.strata(1, c[1], "report", out)
		if page := d.read(out + "/report.html"); !strings.Contains(page[:strings.Index(page, "<nav>")], c[1]) {
			t.Errorf("the top of the report lacks %q", c[1])
		}
	}
}

func TestTimeoutKeepsTheEffort(t *testing.T) {
	d := newDesk(t)
	d.strata(0, "", "bench", filepath.Join(filepath.Dir(door(t)), "counter.sas"), "--out", "r", "--time-limit", "1", "--config", "s=--schedule linear")
	d.equal(map[string]string{"s counter.sas": "timeout"}, d.column("r", "status"))
	if d.column("r", "conflicts")["s counter.sas"] == "" {
		t.Error("the run has no horizons")
	}
}

// The first two narrow peers wait for each other, and a wide one fails in company.
func TestThreadsTakeJobSlots(t *testing.T) {
	d := newDesk(t)
	d.solvableTasks(3)
	d.write("running/.keep", "")
	d.write("peer", `#!/bin/sh
cd "$(dirname "$0")"
touch running/$$ came-$$
until [ $(ls came-* | wc -l) -ge 2 ]; do sleep 0.02; done
sleep 0.1; company=$(ls running | wc -l); rm running/$$
[ $2 = 1 ] || [ $company = 1 ]
`)
	d.strata(0, "", "bench", "tasks", "--out", "r", "--jobs", "2", "--config", "s=",
		"--peer", "a=./peer --threads 1", "--peer", "b=./peer --threads 1", "--peer", "wide=./peer --threads 2")
	for run, status := range d.column("r", "status") {
		if status != "gave-up" && !strings.HasPrefix(run, "s ") {
			t.Errorf("%s: %s", run, status)
		}
	}
}

func TestAWiderSuiteRepeatsNoTask(t *testing.T) {
	d := newDesk(t)
	const whole = `(define (domain d) (:predicates (p)) (:action a :effect (p))) (define (problem q) (:domain d) (:goal (p)))`
	d.write("a/instances/1.pddl", whole)
	d.write("b/instances/2.pddl", whole)
	d.strata(0, "1 task from", "bench", "a", "--out", "r", "--config", "s=")
	d.strata(0, "2 runs: 1 stored, 1 to do", "bench", "a", "b", "--out", "r", "--config", "s=")
	d.strata(0, "1 run: 1 stored, 0 to do", "bench", "b", "--out", "r", "--config", "s=")
	d.equal(map[string]string{"s 1.pddl": "solved", "s 2.pddl": "solved"}, d.column("r", "status"))
}

func TestSeedsAndSASColumn(t *testing.T) {
	d := newDesk(t)
	d.write("d/domain.pddl", "(define (domain broken")
	d.write("d/p.pddl", "(define (problem broken")
	d.write("d/q.pddl", "(define (problem broken")
	d.write("suite.tsv", "problem\tsas\nd/p.pddl\t"+door(t)+"\nd/q.pddl\t\n")
	d.strata(0, "2 seeds", "bench", "suite.tsv", "--out", "r", "--sas", "--seeds", "2", "--config", "s=", "--peer", "p=sh -c 'exit {seed}'  {sas}")
	d.equal(map[string]string{"s p.pddl": "solved", "s p.pddl 1": "solved", "p p.pddl": "gave-up", "p p.pddl 1": "error"}, d.column("r", "status"))
}

func TestMistakesAreRefusedBeforeAnythingIsWritten(t *testing.T) {
	d := newDesk(t)
	for want, args := range map[string][]string{
		"write NAME=FLAGS":           {"--config", "--schedule=linear"},
		"close each quote":           {"--config", "a=--solver 'x"},
		"unknown schedule":           {"--config", "a=--schedule sometimes"},
		"unknown flag":               {"--config", "a=--fast"},
		"is not a flag":              {"--config", "a=linear"},
		"two configurations":         {"--config", "a=", "--peer", "a=true"},
		`cannot run "no-such-thing"`: {"--peer", "a=no-such-thing"},
		"unknown placeholder {task}": {"--peer", "a=true {task}"},
		"no shell":                   {"--peer", "a=true > {plan}"},
		"needs {horizon}":            {"--peer", "a=true", "--horizons", "2"},
		"need --slurm":               {"--detach"},
		"at least 1":                 {"--jobs", "0"},
		"passes the filters":         {"--filter", "nothing"},
		"leave out --seed":           {"--config", "a=--seed 3", "--seeds", "2"},
		"longer than the maximum":    {"--config", "a=--max-horizon 5", "--horizons", "2,9"},
		`--sbatch "'open"`:           {"--slurm", "--sbatch", "'open"},
		"no such configuration":      {"--rerun", "x"},
	} {
		d.strata(36, want, append([]string{"bench", door(t), "--out", "r"}, args...)...)
	}
	d.strata(33, "absent", "bench", "absent", "--out", "r")
	d.strata(33, "no result folder", "report", "r")
	if _, err := os.Stat(d.path("r")); err == nil {
		t.Error("a result folder was left behind")
	}
}

func TestAProgramReplacedMidwayIsNoticed(t *testing.T) {
	d := newDesk(t)
	d.write("peer", "#!/bin/sh\necho '#' >>\"$0\"\n")
	d.strata(0, "The runs of p come from 2 different builds", "bench", door(t), "--out", "r", "--seeds", "2", "--config", "s=", "--peer", "p=./peer")
}

func TestRealPeers(t *testing.T) {
	testkit.Peer(t, "MpC")
	testkit.Peer(t, "fast-downward")
	d := newDesk(t)
	d.strata(0, "", "bench", filepath.Join(testkit.Root(t), "testdata", "tasks", "courier", "p01.pddl"), "--out", "r", "--config", "s=",
		"--peer", "MpC=MpC {domain} {problem} -Q -o {plan}",
		"--peer", "lama=fast-downward --alias lama-first --plan-file {plan} {domain} {problem}")
	d.equal(allSolved(map[string]int{"p01.pddl": 0}, "s", "MpC", "lama"), d.column("r", "status"))
}
