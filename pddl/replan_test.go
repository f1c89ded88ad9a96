package pddl_test

// The replanner is tested here, beside the generator of random tasks and their oracle.

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/pddl"
)

type replanning struct {
	*testing.T
	oracle    *pddl.Oracle
	replanner *strata.Replanner
	forbidden []string
	last      []string
	seen      map[string]int
	log       []string
}

func TestRandomRequestsAgreeWithBruteForce(t *testing.T) {
	seen := map[string]int{}
	for seed := range pddl.RandomTasks() / 3 {
		r := replanning{T: t, oracle: pddl.NewOracle(seed), seen: seen}
		text := r.oracle.String()
		task, _, err := pddl.Parse(t.Context(), pddl.File{Name: "random", Text: []byte(text)})
		if err != nil {
			t.Fatal(err)
		}
		r.replanner = strata.NewReplanner(strata.FromPDDL(task))
		for i := 0; i < 8 && r.oracle.Knows(); i++ {
			if err = r.check(); err == nil {
				err = r.change()
			}
			if err != nil {
				t.Fatalf("seed %d, after %q: %v\n%s", seed, r.log, err, text)
			}
		}
	}
	for _, what := range []string{"repair", "blocking", "unsolvable", "all plans", "three plans", "free order"} {
		if seen[what] < 10 {
			t.Errorf("%q came up only %d times", what, seen[what])
		}
	}
}

func (r *replanning) change() error {
	ctx, o := r.Context(), r.oracle
	applicable, blocked := o.Moves()
	switch choice := o.IntN(6); {
	case choice < 2 && len(applicable) > 0:
		action := applicable[o.IntN(len(applicable))]
		if len(r.last) > 0 && choice == 0 {
			action = r.last[0]
		}
		r.log = append(r.log, "execute "+action)
		if len(blocked) > 0 {
			if err := r.replanner.Execute(ctx, blocked[:1]); !errors.Is(err, strata.ErrInvalidPlan) {
				return fmt.Errorf("executing %s gives %w", blocked[0], err)
			}
		}
		o.Execute(action)
		return r.replanner.Execute(ctx, []string{action})
	case choice < 4:
		truths, falsehoods := o.Disturb()
		r.log = append(r.log, fmt.Sprint("set ", truths, falsehoods))
		return r.replanner.Set(ctx, truths, falsehoods)
	case choice == 4:
		goal := o.ChangeGoal()
		r.log = append(r.log, "goal "+goal)
		return r.replanner.SetGoal(ctx, goal)
	}
	r.forbidden = slices.Clone(r.last[:min(len(r.last), o.IntN(3))])
	r.log = append(r.log, fmt.Sprint("forbid ", r.forbidden))
	return r.replanner.Forbid(ctx, r.forbidden)
}

func (r *replanning) check() error {
	ctx, o := r.Context(), r.oracle
	if got := r.replanner.Atoms(); !slices.Equal(got, o.Atoms()) {
		return fmt.Errorf("the atoms are %q, want %q", got, o.Atoms())
	}
	options := strata.Options{Optimal: []cert.Measure{"", cert.Cost}[o.IntN(2)]}
	result, err := r.replanner.Plan(ctx, options)
	r.last = result.Plan
	r.seen[result.Engine]++
	r.seen[string(result.Status)]++
	if err != nil {
		return err
	} else if result.Status != strata.Solved {
		return r.judge(nil, true, options)
	} else if err := r.judge([]strata.Result{result}, false, options); err != nil {
		return err
	}
	plans, complete, err := r.replanner.Plans(ctx, 3, options)
	if len(plans) > 1 && plans[1].Engine == "live" {
		r.seen["blocking"]++
	}
	if complete {
		r.seen["all plans"]++
	} else if r.seen["three plans"]++; len(plans) < 3 && err == nil {
		err = errors.New("too few plans")
	}
	return errors.Join(err, r.judge(plans, complete, options))
}

func (r *replanning) judge(plans []strata.Result, complete bool, options strata.Options) error {
	var earlier [][]string
	for _, result := range plans {
		uses := func(action string) bool { return slices.Contains(result.Plan, action) }
		covered := func(other []string) bool { return !slices.ContainsFunc(other, func(a string) bool { return !uses(a) }) }
		switch best, shuffled := r.oracle.Optimum(r.forbidden, earlier), r.shuffle(result); {
		case r.oracle.Cost(result.Plan) != result.Cost || r.oracle.Cost(shuffled) != result.Cost:
			return fmt.Errorf("%q, or its order %q by %v, is no plan of cost %d", result.Plan, shuffled, result.Before, result.Cost)
		case slices.ContainsFunc(r.forbidden, uses) || slices.ContainsFunc(earlier, covered):
			return fmt.Errorf("%q uses one of %q, or all of one of %q", result.Plan, r.forbidden, earlier)
		case options.Optimal != "" && result.Cost != best:
			return fmt.Errorf("after %q, %q costs %d, but the best %d", earlier, result.Plan, result.Cost, best)
		case !slices.Equal(shuffled, result.Plan):
			r.seen["free order"]++
		}
		earlier = append(earlier, result.Plan)
	}
	if best := r.oracle.Optimum(r.forbidden, earlier); complete && best >= 0 {
		return fmt.Errorf("after %q no plan is said to be left, but one costs %d", earlier, best)
	}
	return nil
}

// shuffle returns a random order that respects the dependencies.
func (r *replanning) shuffle(result strata.Result) (order []string) {
	for waiting := r.oracle.Perm(len(result.Plan)); len(waiting) > 0; {
		next := slices.IndexFunc(waiting, func(position int) bool {
			return !slices.ContainsFunc(result.Before, func(pair [2]int) bool { return pair[1] == position && slices.Contains(waiting, pair[0]) })
		})
		order, waiting = append(order, result.Plan[waiting[next]]), slices.Delete(waiting, next, next+1)
	}
	return order
}
