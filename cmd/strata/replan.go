package main

// This file is the replan command: one JSON request a line, and one reply a line.

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/cert"
	"github.com/strata-planner/strata/internal/input/source"
)

const longestRequest = 64 << 20

// searchFlags are those of the commands that choose their own searches.
type searchFlags struct {
	commonFlags
	threads int
	seed    uint64
}

func (f *searchFlags) register(command *cobra.Command) {
	f.commonFlags.register(command)
	registerSearchFlags(command, &f.threads, &f.seed)
}

func (f *searchFlags) options() (strata.Options, error) {
	options := strata.Options{Threads: f.threads, Seed: f.seed, MemoryBudget: searchBudget(f.limits)}
	if err := cmp.Or(checkThreads(f.threads), options.Check()); err != nil {
		return options, &exitError{exitUsage, err}
	}
	return options, nil
}

// A request has the keys of all operations, which requestKeys tells apart.
type request struct {
	Op        string       `json:"op"`
	TimeLimit *float64     `json:"time_limit"`
	Optimal   cert.Measure `json:"optimal"`
	Actions   *[]string    `json:"actions"`
	True      []string     `json:"true"`
	False     []string     `json:"false"`
	Goal      *string      `json:"goal"`
}

var requestKeys = map[string][]string{
	"plan": {"time_limit", "optimal"}, "execute": {"actions"}, "set": {"true", "false"}, "goal": {"goal"}, "forbid": {"actions"}, "state": nil,
	"explain": {"time_limit"},
}

// errorKinds names an error by the exit code that it would give another command.
var errorKinds = map[int]string{
	exitUsage: "usage", exitBadPDDL: "input", exitBadFile: "input", exitRejected: "input", exitUnsupported: "unsupported",
	exitOutOfMemory: statuses[exitOutOfMemory], exitInternal: "internal",
}

// A reply to "plan" or "explain" has the keys of that command too.
type reply struct {
	OK        bool            `json:"ok"`
	ID        json.RawMessage `json:"id,omitempty"`
	Error     string          `json:"error,omitempty"`
	ErrorKind string          `json:"error_kind,omitempty"`
	Atoms     *[]string       `json:"atoms,omitempty"`
	*report
	*explanationKeys
}

func newReplanCommand() *cobra.Command {
	var f searchFlags
	command := &cobra.Command{
		Use:   "replan TASK",
		Short: "Plan again as the state and the goal change, by JSON lines",
		Long: `Answer one JSON request a line on standard input with one reply a line:

  {"op":"plan"}                            also "time_limit" and "optimal"
  {"op":"execute","actions":["(go a b)"]}
  {"op":"set","true":["(at b)"],"false":["(at a)"]}
  {"op":"goal","goal":"(and (at c))"}
  {"op":"forbid","actions":["(go b c)"]}
  {"op":"state"}
  {"op":"explain"}                         also "time_limit"

` + taskHelp + "\nStandard input is for the requests, so no file can be \"-\".",
		Example: `  echo '{"op":"plan"}' | strata replan domain.pddl problem.pddl`,
		Args:    oneTask,
		RunE:    f.limited(f.replan),
	}
	f.register(command)
	return command
}

func (f *searchFlags) replan(ctx context.Context, args []string) error {
	options, err := f.options()
	if err != nil {
		return err
	} else if slices.Contains(args, source.Stdin) {
		return usageErrorf("standard input is for the requests, so the task needs a file")
	}
	task, err := f.load(ctx, args)
	if err != nil {
		return err
	}
	f.display.stop()
	replanner, input := strata.NewReplanner(task), bufio.NewReader(os.Stdin)
	for {
		line, tooLong, readErr := readLine(input)
		if line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\ufeff"))); len(line) > 0 || tooLong {
			var r reply
			if tooLong {
				r.end(usageErrorf("the request is longer than the limit of %d MiB", longestRequest>>20))
			} else {
				r = answer(ctx, replanner, options, line)
			}
			if ctx.Err() != nil {
				return ctx.Err()
			} else if err := json.NewEncoder(stdout).Encode(r); err != nil {
				return err
			}
		}
		if errors.Is(readErr, io.EOF) {
			return nil
		} else if readErr != nil {
			return &exitError{exitBadFile, fmt.Errorf("cannot read standard input: %w", readErr)}
		}
	}
}

// readLine passes over a line that is too long, without holding it.
func readLine(input *bufio.Reader) (line []byte, tooLong bool, err error) {
	for err = bufio.ErrBufferFull; errors.Is(err, bufio.ErrBufferFull); {
		var part []byte
		part, err = input.ReadSlice('\n')
		if tooLong = tooLong || len(line)+len(part) > longestRequest; tooLong {
			line = nil
		} else {
			line = append(line, part...)
		}
	}
	return line, tooLong, err
}

func answer(ctx context.Context, replanner *strata.Replanner, options strata.Options, line []byte) (r reply) {
	q, err := parseRequest(line, &r.ID)
	switch {
	case err != nil:
		err = &exitError{exitUsage, err}
	case q.Op == "plan":
		r.report, err = q.plan(ctx, replanner, options)
	case q.Op == "explain":
		r.report, r.explanationKeys, err = q.explain(ctx, replanner, options)
	case q.Op == "execute":
		err = replanner.Execute(ctx, *q.Actions)
	case q.Op == "set":
		err = replanner.Set(ctx, q.True, q.False)
	case q.Op == "goal":
		err = replanner.SetGoal(ctx, *q.Goal)
	case q.Op == "forbid":
		err = replanner.Forbid(ctx, *q.Actions)
	default:
		r.Atoms = new(replanner.Atoms())
	}
	r.end(err)
	return r
}

func (r *reply) end(err error) {
	if r.OK = err == nil; !r.OK {
		r.Error, r.ErrorKind = fmt.Sprintf("%.2000s", err), cmp.Or(errorKinds[exitCode(err)], errorKinds[exitInternal])
	}
}

// parseRequest gives the id even of a request that is wrong in other ways.
func parseRequest(line []byte, id *json.RawMessage) (q request, err error) {
	var keys map[string]json.RawMessage
	if err := json.Unmarshal(line, &keys); errors.As(err, new(*json.SyntaxError)) {
		return q, fmt.Errorf("the request is not JSON: %w", err)
	} else if keys == nil {
		return q, errors.New(`a request is an object, such as {"op":"plan"}`)
	}
	*id = keys["id"]
	if wrong, is := errors.AsType[*json.UnmarshalTypeError](json.Unmarshal(line, &q)); is {
		return q, fmt.Errorf("%q cannot hold a JSON %s", wrong.Field, wrong.Value)
	}
	allowed, known := requestKeys[q.Op]
	if !known {
		return q, fmt.Errorf(`unknown "op" %.40q; choose from %s`, q.Op, strings.Join(slices.Sorted(maps.Keys(requestKeys)), ", "))
	}
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		if key != "op" && key != "id" && !slices.Contains(allowed, key) {
			return q, fmt.Errorf("%q takes no key %.40q", q.Op, key)
		}
	}
	if q.Actions == nil && slices.Contains(allowed, "actions") || q.Goal == nil && q.Op == "goal" {
		return q, fmt.Errorf("%q needs the key %q", q.Op, allowed[0])
	}
	return q, nil
}

func (q request) withTimeLimit(ctx context.Context) (context.Context, context.CancelFunc, error) {
	if q.TimeLimit == nil {
		return ctx, func() {}, nil
	} else if *q.TimeLimit <= 0 {
		return nil, nil, usageErrorf(`"time_limit" must be a positive number of seconds`)
	}
	ctx, cancel := context.WithTimeout(ctx, time.Duration(min(*q.TimeLimit, math.MaxInt32)*float64(time.Second)))
	return ctx, cancel, nil
}

func (q request) plan(ctx context.Context, replanner *strata.Replanner, options strata.Options) (*report, error) {
	began := time.Now()
	ctx, cancel, err := q.withTimeLimit(ctx)
	if err != nil {
		return nil, err
	}
	defer cancel()
	options.Optimal = q.Optimal
	result, err := replanner.Plan(ctx, options)
	return newReplyReport(began, result, q.Optimal, err)
}

// newReplyReport takes the end of a request's time as an outcome.
func newReplyReport(began time.Time, result strata.Result, optimal cert.Measure, err error) (*report, error) {
	status := string(result.Status)
	if errors.Is(err, context.DeadlineExceeded) {
		status = statuses[exitOutOfTime]
	} else if err != nil {
		return nil, err
	}
	r := newReport(status, result, optimal)
	r.Seconds = seconds(time.Since(began))
	return &r, nil
}
