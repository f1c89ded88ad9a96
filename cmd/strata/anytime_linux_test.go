package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

func TestSignalsLeaveTheBestPlan(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGXCPU} {
		t.Run(signal.String(), func(t *testing.T) {
			p := shell(t, `exec strata plan "$TASKS/courier/p03.pddl" --anytime --time-limit 60 --plan-file plan`)
			p.startUntilProgress(" plan 2: ")
			p.must(p.Process.Signal(signal))
			p.must(p.Wait())
			files, err := os.ReadDir(p.Dir)
			p.must(err)
			last, err := os.ReadFile(filepath.Join(p.Dir, "plan."+strconv.Itoa(len(files))))
			if p.must(err); len(files) < 2 || string(last) != p.stdout.String() {
				t.Errorf("the last of %d files holds\n%s\nbut the output is\n%s", len(files), last, &p.stdout)
			}
		})
	}
}

func TestFullDiskStillPrintsTheBestPlan(t *testing.T) {
	p := shell(t, `ulimit -f 0; exec strata plan "$TASKS/kitchen/p01.pddl" --anytime -q --plan-file plan`)
	p.ends(33, "cannot write plan.1: file too large", "")
	if !strings.HasSuffix(p.stdout.String(), "; cost = 10 (general cost)\n") {
		t.Errorf("the output is %q", &p.stdout)
	}
}

func TestOverrunLeavesTheBestPlan(t *testing.T) {
	for _, how := range []string{"abandoned", "ended"} {
		p := shell(t, "strata-overrun "+how)
		p.must(p.Run())
		var got report
		p.must(json.Unmarshal([]byte(p.stdout.String()), &got))
		if got.Status != "solved" || got.Plan == nil || strings.Join(*got.Plan, "") != "(run)" || got.Optimal != nil || got.Seconds <= 0 {
			t.Errorf("%s: the report is %s", how, &p.stdout)
		}
	}
}

func TestAPlanOutlivesItsCertificate(t *testing.T) {
	for _, flags := range []string{"", "--optimal cost", "--optimal steps"} {
		p := shell(t, `exec strata plan "$TASKS/sas/door.sas" -q --certificate /dev/full --plan-file plan `+flags)
		_ = p.Run() // the exit code is checked below
		saved, err := os.ReadFile(filepath.Join(p.Dir, "plan"))
		if code := p.ProcessState.ExitCode(); code != 33 || err != nil || len(saved) == 0 || string(saved) != p.stdout.String() {
			t.Errorf("%q: exit %d with the output %q and the file %q, %v", flags, code, &p.stdout, saved, err)
		}
	}
}
