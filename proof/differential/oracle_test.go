// Package differential tests the Go code against the functions that the Coq
// proof is about. proof/check extracts those and runs these tests; without it
// they skip.
package differential

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/sas"
)

// An oracle is a running proof/oracle/oracle.ml.
type oracle struct {
	t        *testing.T
	requests io.Writer
	replies  *bufio.Reader
}

func startOracle(t *testing.T) *oracle {
	t.Helper()
	path := os.Getenv("STRATA_PROOF_ORACLE")
	if path == "" {
		t.Skip("proof/check runs this test")
	}
	command := exec.CommandContext(t.Context(), path)
	command.Stderr = os.Stderr
	o := &oracle{t, must(command.StdinPipe()), bufio.NewReader(must(command.StdoutPipe()))}
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = command.Wait() }) // the end of the context kills it
	return o
}

// ask returns the numbers of the reply, and false if it is "none".
func (o *oracle) ask(request string, task *sas.Task, arguments ...string) (numbers []int, some bool) {
	o.t.Helper()
	if _, err := fmt.Fprintln(o.requests, request, taskText(task), strings.Join(arguments, " ")); err != nil {
		o.t.Fatal(err)
	}
	line, err := o.replies.ReadString('\n')
	if err != nil {
		o.t.Fatalf("no reply to %s: %v", request, err)
	}
	if line == "none\n" {
		return nil, false
	}
	for word := range strings.FieldsSeq(line) {
		numbers = append(numbers, must(strconv.Atoi(word)))
	}
	return numbers, true
}

func (o *oracle) agrees(request string, task *sas.Task, arguments ...string) bool {
	o.t.Helper()
	_, some := o.ask(request, task, arguments...)
	return some
}

func (o *oracle) reference(task *sas.Task, horizon int) formula {
	o.t.Helper()
	numbers, _ := o.ask("reference", task, number(horizon))
	return splitClauses(numbers)
}

// bound returns the formula of a header, and false if its facts are refused.
func (o *oracle) bound(task *sas.Task, header cert.Header) (formula, bool) {
	o.t.Helper()
	numbers, some := o.ask(string(header.Claim.Semantics), task,
		factsText(header.Facts), number(header.Layers), number(header.Claim.Horizon))
	return splitClauses(numbers), some
}

func number[N ~int | ~int32](n N) string { return strconv.Itoa(int(n)) }

func numbers[N ~int | ~int32](items []N) string { return list(items, number) }

func list[T any](items []T, text func(T) string) string {
	words := []string{number(len(items))}
	for _, item := range items {
		words = append(words, text(item))
	}
	return join(words...)
}

func join(words ...string) string { return strings.Join(words, " ") }

func taskText(task *sas.Task) string {
	size := func(v sas.Variable) string { return number(len(v.Values)) }
	fact := func(f sas.Fact) string { return join(number(f.Var), number(f.Value)) }
	effect := func(e sas.Effect) string {
		return join(list(e.Conditions, fact), number(e.Var), number(e.Old), number(e.New))
	}
	operator := func(o sas.Operator) string { return join(list(o.Prevail, fact), list(o.Effects, effect)) }
	return join(list(task.Variables, size), numbers(task.Init), list(task.Goal, fact), list(task.Operators, operator))
}

func factsText(facts cert.Facts) string {
	return join(numbers(facts.Never), list(facts.Mutexes, numbers), numbers(facts.Omitted))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A tally counts outcomes, so that a test cannot pass by never meeting one.
type tally map[string]int

func (c tally) require(t *testing.T, least int, outcomes ...string) {
	t.Helper()
	t.Log(c)
	for _, outcome := range outcomes {
		if c[outcome] < least {
			t.Errorf("only %d cases of %q; want at least %d", c[outcome], outcome, least)
		}
	}
}
