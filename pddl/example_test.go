package pddl_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/strata-planner/strata/pddl"
)

var domain = pddl.File{Name: "domain.pddl", Text: []byte(`
(define (domain ferry)
  (:predicates (at ?port) (route ?from ?to))
  (:action sail :parameters (?from ?to)
    :precondition (and (at ?from) (route ?from ?to))
    :effect (and (not (at ?from)) (at ?to))))`)}

func Example() {
	problem := pddl.File{Name: "problem.pddl", Text: []byte(`
(define (problem crossing) (:domain ferry)
  (:objects oban mull iona)
  (:init (at oban) (route oban mull) (route mull iona))
  (:goal (at iona)))`)}

	ctx := context.Background()
	task, _, err := pddl.Parse(ctx, domain, problem)
	if err != nil {
		log.Fatal(err)
	}
	ground, err := task.Ground(ctx, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q\n", ground.Variables[0].Values)
	fmt.Println(task.Replay(ctx, []string{"sail oban mull", "sail mull iona"}))
	_, err = task.Replay(ctx, []string{"sail oban iona"})
	fmt.Println(err)
	// Output:
	// ["Atom at(oban)" "Atom at(mull)" "Atom at(iona)"]
	// 2 <nil>
	// step 1: (sail oban iona) needs (route oban iona), which is false
}

func ExampleParse() {
	problem := pddl.File{Name: "problem.pddl", Text: []byte(`(define (problem crossing)
  (:objects oban mull)
  (:goal (at mul)))`)}

	_, _, err := pddl.Parse(context.Background(), domain, problem)
	fmt.Println(errors.Is(err, pddl.ErrInvalid))
	fmt.Println(err)
	// Output:
	// true
	// problem.pddl:3:14: unknown object "mul"
	//     3 |   (:goal (at mul)))
	//       |              ^^^ did you mean "mull"?
}
