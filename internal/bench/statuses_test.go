//go:build linux

package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/testkit"
)

func TestAnOptimalRunSolvesOnlyWhatItProves(t *testing.T) {
	d := newDesk(t)
	tasks := filepath.Join(testkit.Root(t), "testdata", "tasks", "courier")
	d.strata(0, "", "bench", tasks, "--filter", "p0[13]", "--out", "r", "--time-limit", "3", "--jobs", "2",
		"--config", "plain=--optimal cost", "--config", "certified=--optimal cost --certificate c", "--config", "anytime=--optimal cost --anytime")
	d.equal(map[string]string{
		"plain p01.pddl": "solved", "certified p01.pddl": "solved", "anytime p01.pddl": "solved",
		"plain p03.pddl": "timeout", "certified p03.pddl": "timeout", "anytime p03.pddl": "solved",
	}, d.column("r", "status"))
}

func TestAPlanWithTooManyReadingsIsNotInvalid(t *testing.T) {
	d := newDesk(t)
	var objects, plan strings.Builder
	for i := range 11 {
		fmt.Fprintf(&objects, " o%d", i)
		fmt.Fprintf(&plan, "(set o%d)\n", i)
	}
	d.write("plan", plan.String())
	d.write("task.pddl", `(define (domain d) (:predicates (left ?x) (right ?x))
		(:action set :parameters (?x) :effect (left ?x)) (:action set :parameters (?x) :effect (right ?x)))
		(define (problem p) (:domain d) (:objects`+objects.String()+`) (:goal (forall (?x) (left ?x))))`)
	d.strata(0, "the plan cannot be checked", "bench", "task.pddl", "--out", "r", "--config", "s=", "--peer", "p=cp {cwd}/plan {plan}")
	d.equal(map[string]string{"s task.pddl": "unsupported", "p task.pddl": "error"}, d.column("r", "status"))
}

func TestPathsNeedNotBeUTF8(t *testing.T) {
	d := newDesk(t)
	d.dir += "\xfc"
	d.write("tmp/.keep", "")
	task, err := os.ReadFile(door(t))
	if err != nil {
		t.Fatal(err)
	}
	d.write("tasks/caf\xe8.sas", string(task))
	d.write("tasks/caf\xe9.sas", string(task))
	for range 2 { // the second resumes
		d.strata(0, "2 tasks", "bench", "tasks", "--out", "r", "--config", "s=")
		d.equal(map[string]string{"s caf%e8.sas": "solved", "s caf%e9.sas": "solved"}, d.column("r", "status"))
	}
}
