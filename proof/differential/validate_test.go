package differential

// These tests tie Task.v, which the theorems are stated in, and the SAS reader to package sas.

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/input/planfile"
	"github.com/strata-planner/strata/internal/testkit"
	"github.com/strata-planner/strata/sas"
)

func compareValidate(p *program, name string, task *sas.Task, plan sas.Plan) (code int) {
	p.t.Helper()
	actions, want := planfile.Actions(task, plan), answer{code: rejected}
	cost, err := task.Replay(must(planfile.Match(p.t.Context(), task, actions)))
	if err == nil {
		want = answer{accepted, strings.Replace(fmt.Sprintf("valid plan: %d actions, cost %d\n", len(plan), cost), " 1 actions", " 1 action", 1)}
	}
	p.expect(fmt.Sprint(name, actions), p.run([]byte(strings.Join(actions, "\n")), "validate", p.writeTask(task), "-"), want, err)
	return want.code
}

// Both readers get a task's text with one number changed.
func TestReadingAndWellFormedness(t *testing.T) {
	p, seen := verified(t), tally{}
	for s := range randomSamples(600) {
		var text bytes.Buffer
		must(0, sas.Write(&text, s.task))
		words := strings.SplitAfter(strings.ReplaceAll(text.String(), "\n", " \n "), " ")
		for {
			at := s.IntN(len(words))
			if n, err := strconv.Atoi(strings.TrimSpace(words[at])); err == nil {
				words[at] = fmt.Sprint(n+1-2*s.IntN(2), " ")
				break
			}
		}
		changed := strings.Join(words, "")
		task, err := sas.Read("task.sas", strings.NewReader(changed))
		got := p.run(nil, "validate", p.write("task.sas", []byte(changed)), "-")
		if seen.add("read", got.code); err != nil {
			p.expect(s.name, got, answer{code: badFile}, err)
		} else if _, err := task.Replay(nil); (err == nil) != (got.code == accepted) || got.code > rejected {
			t.Fatalf("%s: the empty plan gives %+v %s, and in Go %v", s.name, got, p.errors, err)
		}
	}
	seen.require(t, 100, []string{"read"}, rejected, badFile)
}

// walk returns random applicable operators, and the state that they lead to.
func (s sample) walk(length int) (plan sas.Plan, end sas.State) {
	executor := sas.NewExecutor(s.task)
	end = executor.Initial()
	for range length {
		order := s.Perm(len(s.task.Operators))
		if at := slices.IndexFunc(order, func(i int) bool { return s.task.Operators[i].Applicable(end) }); at >= 0 {
			plan, end = append(plan, order[at]), executor.Apply(end, order[at])
		}
	}
	return plan, end
}

func TestValidate(t *testing.T) {
	p, seen := verified(t), tally{}
	for s := range randomSamples(400) {
		compare := func(plan sas.Plan) { seen.add("plan", compareValidate(p, s.name, s.task, plan)) }
		shortest, _ := testkit.ShortestPlan(s.task)
		compare(shortest)

		// With a whole state as the goal, any difference in an effect or an axiom shows.
		plan, end := s.walk(6)
		s.task.Goal = nil
		for v, value := range end {
			s.task.Goal = append(s.task.Goal, sas.Fact{Var: sas.Var(v), Value: value})
		}
		if compare(plan); len(s.task.Operators) > 0 {
			compare(slices.Insert(plan, s.IntN(len(plan)+1), s.IntN(len(s.task.Operators))))
		}
	}
	seen.require(t, 200, []string{"plan"}, accepted, rejected)
}
