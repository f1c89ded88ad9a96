package sas_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/strata-planner/strata/sas"
)

func ExampleTask_Replay() {
	const shut, open = 0, 1
	task := &sas.Task{
		Variables: []sas.Variable{{Name: "door", AxiomLayer: sas.NotDerived, Values: []string{"shut", "open"}}},
		Init:      []sas.Value{shut},
		Goal:      []sas.Fact{{Var: 0, Value: open}},
		Operators: []sas.Operator{{Name: "push", Effects: []sas.Effect{{Var: 0, Old: shut, New: open}}}},
	}
	if err := task.Validate(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(task.Replay(sas.Plan{0}))
	fmt.Println(task.Replay(sas.Plan{0, 0}))
	// Output:
	// 1 <nil>
	// 0 step 2: (push) needs door = shut, but it is open
}

func ExampleRead() {
	_, err := sas.Read("old.sas", strings.NewReader("begin_version\n2\nend_version\n"))
	fmt.Println(err)
	// Output:
	// old.sas:2:1: this is format version 2; only version 3 can be read
}
